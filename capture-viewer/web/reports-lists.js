// A report's findings: numbers, outages, refunds, voids and drawer openings. Each opens its jobs.
import { jobPath, url } from "./api.js";
import { badge, h } from "./dom.js";
import { dateTime } from "./format.js";
import { CAUSES } from "./journal.js";

/**
 * @typedef {{ id: string, time: string, site: string | null, printer: string, sender: string, type: string | null,
 *   number: string | null, total: string | null, ocr: boolean }} ListedJob
 * @typedef {{ first: string, last: string, count: number, before: ListedJob, after: ListedJob, note: string }} Gap
 * @typedef {{ number: string, first: ListedJob, again: ListedJob, duplicate: boolean }} Repeat
 * @typedef {{ from: string, to: string | null, cause: string, site: string | null, printer: string | null, uncertain: boolean }} Outage
 * @typedef {{ refunds: ListedJob[], voids: ListedJob[], noSales: ListedJob[], missing: Gap[], repeated: Repeat[], outages: Outage[],
 *   restarts: { before: ListedJob, after: ListedJob }[], damaged: { id: string, fault: string }[],
 *   found: Record<string, number> }} Findings
 */

const FIRST_ROWS = 31;

/**
 * A long table begins with its first rows.
 * @template T
 * @param {T[]} items
 * @param {[title: string, cell: (item: T) => Child, kind?: string][]} columns
 */
export function table(items, columns) {
  /** @param {T} item */
  const row = (item) =>
    h(
      "tr",
      {},
      columns.map(([, cell, kind]) => h("td", { class: kind }, cell(item))),
    );
  const body = h("tbody", {}, items.slice(0, FIRST_ROWS).map(row));
  const showAll = () => {
    for (const item of items.slice(FIRST_ROWS)) body.append(row(item));
    more.remove();
  };
  const more = h("button", { type: "button", onclick: showAll }, `Show all ${items.length.toLocaleString("en")}`);
  const titles = columns.map(([title, , kind]) => h("th", { class: kind, scope: "col" }, title));
  return [
    h("div", { class: "grid", tabindex: 0 }, h("table", {}, h("thead", {}, h("tr", {}, titles)), body)),
    items.length > FIRST_ROWS && more,
  ];
}

/** @param {(string | null | undefined)[]} names */
export const place = (...names) => names.filter(Boolean).join(" · ");

/** @param {ListedJob} job */
const till = (job) => place(job.site, job.printer, job.sender);

/** @type {(text: Child, ...jobs: ListedJob[]) => HTMLElement} */
const opens = (text, ...jobs) => h("a", { href: url(jobPath(jobs[0].id), { ids: jobs.map((job) => job.id).join(",") }) }, text);

/** @param {ListedJob} job */
const amount = (job) => [job.ocr && [badge("OCR"), " "], opens(job.total ?? "unread", job)];

/** @param {ListedJob[]} jobs */
const jobTable = (jobs) =>
  table(jobs, [
    ["Number", (job) => opens(job.number ?? "unread", job)],
    ["Total", amount, "figure"],
    ["Time", (job) => dateTime(job.time)],
    ["Till", till],
  ]);

/** @param {Gap[]} gaps */
const gapTable = (gaps) =>
  table(gaps, [
    ["Numbers", (gap) => opens(gap.count > 1 ? `${gap.first} to ${gap.last}` : gap.first, gap.before, gap.after)],
    ["Count", (gap) => gap.count, "figure"],
    ["Till", (gap) => till(gap.after)],
    ["Between", (gap) => [opens(dateTime(gap.before.time), gap.before), " and ", opens(dateTime(gap.after.time), gap.after)]],
    ["Note", (gap) => gap.note, "words"],
  ]);

/** @param {Repeat[]} repeats */
const repeatTable = (repeats) =>
  table(repeats, [
    ["Number", (repeat) => opens(repeat.number, repeat.again, repeat.first)],
    ["First", (repeat) => amount(repeat.first), "figure"],
    ["Again", (repeat) => amount(repeat.again), "figure"],
    ["Time", (repeat) => dateTime(repeat.again.time)],
    ["Till", (repeat) => till(repeat.again)],
    ["Note", (repeat) => (repeat.duplicate ? "A duplicate, counted once." : "Both are counted."), "words"],
  ]);

/** @param {Outage} outage */
const journalOf = ({ site, from, to }) => url("/journal", { site, from: dateTime(from).slice(0, 10), to: to && dateTime(to).slice(0, 10) });

/** @param {Outage} outage */
function causeOf({ cause, printer }) {
  const words = CAUSES[cause] ?? `was offline (${cause})`;
  return printer ? `Printer ${printer} ${words}` : words;
}

/** @param {Outage[]} outages */
const outageTable = (outages) =>
  table(outages, [
    ["From", (outage) => h("a", { href: journalOf(outage) }, dateTime(outage.from))],
    ["To", (outage) => (outage.to ? dateTime(outage.to) : "no end on record")],
    ["Cause", (outage) => [place(outage.site, causeOf(outage)), " ", outage.uncertain && badge("uncertain", "warn")], "words"],
  ]);

/** @param {ListedJob[]} openings */
const openingTable = (openings) =>
  table(openings, [
    ["Time", (job) => opens(dateTime(job.time), job)],
    ["Till", till],
    ["Paper", (job) => job.type ?? "none"],
  ]);

/** @param {Findings["restarts"]} restarts */
const restartTable = (restarts) =>
  table(restarts, [
    ["Numbers", ({ before, after }) => opens(`${before.number}, then ${after.number}`, after, before)],
    ["Time", ({ after }) => dateTime(after.time)],
    ["Till", ({ after }) => till(after)],
  ]);

/** @param {Findings["damaged"]} jobs */
const damageTable = (jobs) => table(jobs, [["Fault", (job) => `Job ${job.id} ${job.fault}.`, "words"]]);

/** @param {Findings} report */
export function findings(report) {
  /** @type {<T>(id: string, title: string, items: T[], draw: (items: T[]) => Child, found?: number) => HTMLElement} */
  const section = (id, title, items, draw, found = report.found[id]) =>
    h(
      "section",
      { id },
      h("h2", {}, `${title}: ${found ? found.toLocaleString("en") : "none found"}`),
      items.length < report.found[id] && h("p", { class: "hint" }, `Only ${items.length} rows are listed. Choose a shorter range.`),
      items.length > 0 && draw(items),
    );
  return [
    report.damaged.length > 0 && section("damaged", "Damaged jobs, left out", report.damaged, damageTable),
    section("missing", "Missing numbers", report.missing, gapTable, report.found.missingNumbers),
    section("repeated", "Repeated numbers", report.repeated, repeatTable),
    section("outages", "Outages", report.outages, outageTable),
    section("refunds", "Refunds", report.refunds, jobTable),
    section("voids", "Voids, neither added nor subtracted", report.voids, jobTable),
    section("noSales", "No-sale drawer openings", report.noSales, openingTable),
    section("restarts", "Counter restarts", report.restarts, restartTable),
  ];
}
