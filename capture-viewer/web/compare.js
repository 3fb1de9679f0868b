// The differences between two jobs, or between a job and a paste, by command and by dots.
import { get, jobPath, url } from "./api.js";
import { badge, failure, fill, h, loading } from "./dom.js";
import { count } from "./format.js";

/** Spaces within quoted text are drawn as dots, so that they can be counted. */
function withSpaces(/** @type {string} */ meaning) {
  const [, before, quoted, after] = /^(.*?)(“.*”)(.*)$/s.exec(meaning) ?? [];
  if (!quoted) return meaning;
  return [before, h("span", { class: "quoted" }, quoted.split(/( +)/).map(marked)), after];
}

/** @param {string} part */
const marked = (part) => (part.startsWith(" ") ? h("span", { class: "spaces", title: count(part.length, "space") }, part) : part);

/** @type {(caption: Child, source: string, description: string) => HTMLElement} */
const picture = (caption, source, description) =>
  h("figure", {}, h("figcaption", {}, caption), h("img", { src: source, alt: description }));

/**
 * @param {Comparison} comparison
 * @param {string} left A job's id.
 * @param {string | { png: string, address: string }} right Another's, or the workbench's picture and address.
 * @returns {Child}
 */
export function comparisonOf({ commands, differentDots, notes, png }, left, right) {
  /** @param {string} id A browser keeps a page's pictures by their address, so a reread changes that. */
  const job = (id) => ({
    mark: id,
    paper: picture(`Job ${id}`, url(`/api${jobPath(id)}/png`, { _: notes.join(" ") }), `The paper of job ${id}`),
    address: `${jobPath(id)}/inspect`,
  });
  const first = job(left);
  const second =
    typeof right === "string" ? job(right) : { mark: "yours", paper: picture("Yours", right.png, "Your paper"), address: right.address };

  /** @param {Comparison["commands"][0]} row */
  function difference({ change, offset, name, meaning, count: same }) {
    if (change === "same") return h("li", { class: "same" }, `${count(same, "command")} the same`);
    const side = change === "removed" ? first : second;
    const address = new URL(side.address, location.href);
    address.searchParams.set("at", String(offset));
    return h(
      "li",
      { class: change },
      h(
        "a",
        { href: address.pathname + address.search },
        h("span", { class: "offset" }, `${side === first ? "−" : "+"} ${side.mark}`),
        h("span", { class: "name" }, name),
        h("span", {}, withSpaces(meaning)),
      ),
    );
  }

  const changed = commands.filter((row) => row.change !== "same").length;
  return [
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
        h("h2", {}, "By dots ", differentDots ? badge(`${count(differentDots, "dot")} differ`, "warn") : badge("Identical", "good")),
        h(
          "div",
          { class: "pictures" },
          first.paper,
          picture("Differences in red", `data:image/png;base64,${png}`, "Both papers, with the dots that differ in red"),
          second.paper,
        ),
      ),
    ),
  ];
}

/** @type {(signal: AbortSignal, left: string, right: string) => View} */
export function compareView(signal, left, right) {
  const body = h("div", { class: "stage" }, loading());
  get(`/api${jobPath(left)}/compare/${encodeURIComponent(right)}`, signal).then(
    (comparison) => fill(body, comparisonOf(comparison, left, right)),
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
