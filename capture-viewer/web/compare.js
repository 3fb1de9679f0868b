// Two jobs' differences, by command and by dots.
import { get, jobPath, url } from "./api.js";
import { badge, failure, fill, h, loading } from "./dom.js";
import { count } from "./format.js";

/** @type {(signal: AbortSignal, left: string, right: string) => View} */
export function compareView(signal, left, right) {
  const body = h("div", { class: "stage" }, loading());

  /** @param {Comparison["commands"][0]} row */
  const difference = ({ change, offset, name, meaning, count: same }) =>
    change === "same"
      ? h("li", { class: "same" }, `${count(same, "command")} the same`)
      : h(
          "li",
          { class: change },
          h(
            "a",
            { href: `${jobPath(change === "removed" ? left : right)}/inspect?at=${offset}` },
            h("span", { class: "offset" }, `${change === "removed" ? `− ${left}` : `+ ${right}`}`),
            h("span", { class: "name" }, name),
            h("span", {}, meaning),
          ),
        );

  /** @type {(caption: Child, source: string, description: string) => HTMLElement} */
  const picture = (caption, source, description) =>
    h("figure", {}, h("figcaption", {}, caption), h("img", { src: source, alt: description }));

  get(`/api${jobPath(left)}/compare/${encodeURIComponent(right)}`, signal).then(
    (/** @type {Comparison} */ { commands, differentDots, notes, png }) => {
      const changed = commands.filter((row) => row.change !== "same").length;
      // A browser keeps a page's pictures by their address, so a reread changes that.
      const paperOf = /** @param {string} id */ (id) => url(`/api${jobPath(id)}/png`, { reread: notes.join(" ") });
      fill(
        body,
        notes.map((note) => h("p", { class: "note" }, note)),
        h(
          "div",
          { class: "comparison" },
          h(
            "section",
            {},
            h("h2", {}, "By command ", badge(changed ? count(changed, "difference") : "Identical", changed ? "warn" : "good")),
            h("ul", { class: "differences" }, commands.map(difference)),
          ),
          h(
            "section",
            {},
            h(
              "h2",
              {},
              "By dots ",
              badge(differentDots ? `${count(differentDots, "dot")} differ` : "Identical", differentDots ? "warn" : "good"),
            ),
            h(
              "div",
              { class: "pictures" },
              picture(`Job ${left}`, paperOf(left), `The paper of job ${left}`),
              picture("Differences in red", `data:image/png;base64,${png}`, "Both papers, with the dots that differ in red"),
              picture(`Job ${right}`, paperOf(right), `The paper of job ${right}`),
            ),
          ),
        ),
      );
    },
    (error) => fill(body, failure(error)),
  );

  const link = /** @param {string} id */ (id) => h("a", { href: jobPath(id) }, `job ${id}`);
  return {
    element: h(
      "div",
      { class: "inspector" },
      h("header", { class: "toolbar" }, h("h1", {}, "Comparing ", link(left), " with ", link(right))),
      body,
    ),
  };
}
