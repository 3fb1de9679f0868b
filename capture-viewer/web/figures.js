// A job's figures in its side panel, each leading to its place on the paper.
import { mayOperate } from "./api.js";
import { badge, facts, fill, h } from "./dom.js";
import { taughtRules, teacher } from "./teach.js";

/** @type {Record<string, string>} */
const RULE_NOTES = { matched: "taught", "no-match": "taught rule not found", ambiguous: "taught rule ambiguous" };

/**
 * The job's text, in which a place can be marked.
 * @param {string} text
 */
export function markableText(text) {
  const element = h("pre", { tabindex: 0 }, text);
  return {
    element,

    /** @param {TextPlace} place */
    mark({ line, start, length }) {
      const from = text.split("\n", line).reduce((sum, row) => sum + row.length + 1, start);
      const marked = h("mark", {}, text.slice(from, from + length));
      fill(element, text.slice(0, from), marked, text.slice(from + length));
      return marked;
    },
  };
}

/**
 * @param {Job} job
 * @param {TracedFigures} figures
 * @param {ReturnType<typeof import("./paper.js").paperView> | null} paper Null if it cannot be drawn.
 * @param {ReturnType<typeof markableText>} text
 * @param {() => void} reload Called when a rule has been saved or forgotten.
 */
export function figuresPanel(job, figures, paper, text, reload) {
  const element = h("section", { class: "figures", "aria-label": "Figures", tabindex: -1 });

  /** @param {Traced} traced */
  function point({ place, boxes }) {
    const marked = place && text.mark(place);
    paper?.point(boxes);
    if (!boxes.length) marked?.scrollIntoView({ block: "nearest" });
  }

  /** @type {(name: string, figure: TracedFigure) => [string, Child]} */
  function row(name, figure) {
    const known = figure.place
      ? h("button", { class: "link", title: "Show where it is printed", onclick: () => point(figure) }, figure.value)
      : figure.value;
    const ruleNote = RULE_NOTES[figure.rule];
    return [
      name,
      [
        figure.value === null ? h("span", { class: "hint" }, "unknown") : known,
        figure.value !== null && figures.fromOcr && [" ", badge("from OCR", "warn")],
        ruleNote && [" ", badge(ruleNote, figure.rule === "matched" ? "in" : "warn")],
      ],
    ];
  }

  /** @param {"total" | "number"} figure */
  function teachButton(figure) {
    function cancel() {
      paper?.offer([]);
      show();
      /** @type {HTMLElement} */ (element.querySelector(`[data-teach=${figure}]`)).focus();
    }
    function onclick() {
      const candidates = figures.candidates.filter((candidate) => candidate.figure === figure);
      const lesson = teacher(job, figure, candidates, { point, saved: reload, cancel });
      fill(element, lesson.element);
      paper?.offer(candidates.flatMap((candidate) => candidate.boxes.map((box) => ({ box, pick: () => lesson.choose(candidate) }))));
      lesson.focus();
    }
    return h("button", { "data-teach": figure, onclick }, `Teach the ${figure}…`);
  }

  const show = () =>
    fill(
      element,
      h("h2", {}, "Figures"),
      facts([row("Type", figures.type), row("Total", figures.total), row("Number", figures.number), row("Printed date", figures.date)]),
      job.truncated && h("p", { class: "hint" }, "The job is cut short, so its total is not read."),
      taughtRules(figures.rules, reload),
      mayOperate() && h("div", { class: "row" }, teachButton("total"), teachButton("number")),
    );
  return show();
}
