// Teaching where a printer's receipts have their total or number, and forgetting that.
import { jobPath, mayOperate, send, url } from "./api.js";
import { action, dialog, field, fill, h, reason, select, toast } from "./dom.js";
import { count, dateTime } from "./format.js";

/** @type {Record<string, string>} */
const OUTCOMES = { "no-match": "rule not found", ambiguous: "rule ambiguous" };

/** @param {LayoutRule} rule */
const whereIs = ({ label, side, position, of }) =>
  `${side === "above" ? "below" : "beside"} “${label}”${of > 1 ? ` (value ${position} of ${of})` : ""}`;

/** @param {PreviewedJob} job */
function previewRow(job) {
  /** @param {PreviewedJob["before"]} figure */
  const cell = ({ value, type }) => [value ?? "unknown", job.before.type !== job.after.type && h("small", {}, type ?? "type unknown")];
  return h(
    "tr",
    { class: job.changes && "changes" },
    h("th", { scope: "row" }, h("a", { href: jobPath(job.id), target: "_blank", title: dateTime(job.time) }, job.id)),
    h("td", {}, cell(job.before)),
    h("td", { class: job.becomesUnknown && "bad" }, cell(job.after), OUTCOMES[job.rule] && h("small", {}, OUTCOMES[job.rule])),
  );
}

/**
 * What a lesson would do to the printer's latest receipts.
 * @param {Lesson} lesson
 */
async function preview(lesson) {
  /** @type {{ jobs: PreviewedJob[] }} */
  const { jobs } = await send("POST", "/api/layouts/preview", JSON.stringify(lesson));
  const changed = jobs.filter((job) => job.changes).length;
  const lost = jobs.filter((job) => job.becomesUnknown).length;
  const heads = ["Job", "Before", "After"].map((name) => h("th", { scope: "col" }, name));
  return {
    summary: `Of the latest ${count(jobs.length, "receipt")}, ${changed} would change${lost ? `, ${lost} of them to unknown` : ""}.`,
    table: h(
      "div",
      { class: "preview", tabindex: 0, role: "group", "aria-label": "Preview" },
      h("table", {}, h("thead", {}, h("tr", {}, heads)), h("tbody", {}, jobs.map(previewRow))),
    ),
  };
}

/**
 * The form in which one of a receipt's values is chosen, previewed and saved.
 * @param {Job} job
 * @param {"total" | "number"} figure
 * @param {Candidate[]} candidates
 * @param {{ point: (candidate: Candidate) => void, saved: () => void, cancel: () => void }} panel What the form asks of its panel.
 */
export function teacher(job, figure, candidates, { point, saved, cancel }) {
  /** @type {[string, string][]} */
  const choices = candidates.map((candidate, index) => [String(index), `${candidate.text} ${whereIs(candidate.rule)}`]);
  const list = select({ onchange: showChosen }, [["", "Choose…"], ...choices], "");
  const status = h("p", { role: "status" }, !candidates.length && `This receipt has no labelled value that could be its ${figure}.`);
  const results = h("div");
  const chosen = () => (list.value === "" ? null : candidates[Number(list.value)]);
  const save = action(
    "Save for this printer",
    async () => {
      await send("POST", "/api/layouts", JSON.stringify({ printer: job.printer, figure, rule: chosen()?.rule }));
      toast(`Printer “${job.printer}” is taught its ${figure}.`);
      saved();
    },
    { class: "primary", disabled: true },
  );

  async function showChosen() {
    const candidate = chosen();
    save.disabled = true;
    fill(results);
    fill(status, candidate && "Trying it…");
    if (!candidate) return;
    point(candidate);
    try {
      const { summary, table } = await preview({ printer: job.printer, figure, rule: candidate.rule });
      if (candidate !== chosen()) return;
      fill(status, summary);
      fill(results, table);
      save.disabled = false;
    } catch (error) {
      if (candidate === chosen()) fill(status, h("span", { class: "bad" }, reason(error)));
    }
  }

  const onPaper = candidates.some((candidate) => candidate.boxes.length);
  return {
    element: h(
      "div",
      { class: "teacher", onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && cancel() },
      h("h2", {}, `Teach the ${figure}`),
      onPaper && h("p", {}, `Click the ${figure} on the paper, or choose it here.`),
      field(`The ${figure} is`, list),
      status,
      results,
      h("p", { class: "hint" }, `It will apply to all jobs of printer “${job.printer}”, old and new. The journal records it.`),
      h("div", { class: "row" }, save, h("button", { onclick: cancel }, "Cancel")),
    ),
    focus: () => list.focus(),

    /** @param {Candidate} candidate */
    choose(candidate) {
      list.value = String(candidates.indexOf(candidate));
      showChosen();
    },
  };
}

/**
 * @param {TaughtRule} taught
 * @param {() => void} forgotten
 */
async function askToForget({ printer, figure, rule }, forgotten) {
  const { summary, table } = await preview({ printer, figure, rule: null });
  const forget = async () => {
    await send("DELETE", url("/api/layouts", { printer, figure }));
    box.close();
    toast(`The rule for the ${figure} is forgotten.`);
    forgotten();
  };
  const box = dialog(
    `Forget the rule for the ${figure}`,
    h("p", {}, `Printer “${printer}” will no longer look for it ${whereIs(rule)}. ${summary}`),
    table,
    action("Forget", forget, { class: "primary" }),
  );
}

/** @type {(rules: TaughtRule[], forgotten: () => void) => HTMLElement[]} */
export const taughtRules = (rules, forgotten) =>
  rules.map((taught) =>
    h(
      "p",
      { class: "taught hint" },
      `This printer's ${taught.figure} is ${whereIs(taught.rule)}. Taught${taught.user ? ` by ${taught.user}` : ""}`,
      ` on ${dateTime(taught.time)}. `,
      mayOperate() &&
        action("Forget…", () => askToForget(taught, forgotten), { class: "link", "aria-label": `Forget the ${taught.figure}'s rule` }),
    ),
  );
