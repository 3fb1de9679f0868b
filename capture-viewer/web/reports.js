// What the tills took, by day and printer. Every figure opens its receipts.
import { get, go, parameters, service, url } from "./api.js";
import { failure, field, fill, h, loading, select } from "./dom.js";
import { count, dateTime, zone } from "./format.js";
import { chart } from "./reports-chart.js";
import { findings, place, table } from "./reports-lists.js";

/**
 * @typedef {{ count: number, total: string, unread: number, ocr: number }} Subtotal
 * @typedef {{ date?: string, site?: string, printer?: string, receipts: number, total: string, unread: number, ocr: number,
 *   sales: Subtotal, refunds: Subtotal, voids: Subtotal, noSales: number, unreadOpenings: number, duplicates: number,
 *   foreign: number }} Sum
 * @typedef {import("./reports-lists.js").Findings &
 *   { overall: Sum, days: Sum[], printers: Sum[], takings: Sum[], warnings: string[], rules: string[] }} Report
 */

/** The search for the jobs behind each figure. */
const SEARCHES = {
  receipts: "type:sale OR type:refund OR type:unknown",
  total: "type:sale OR type:refund",
  unread: "type:sale OR type:refund OR type:unknown total:unknown OR type:unknown",
  sales: "type:sale",
  refunds: "type:refund",
  voids: "type:void",
};

/** More would make too long an address. */
const MOST_IDS = 100;

/** @type {(report: Report, asked: Record<string, string | undefined>) => Child} */
function draw(report, asked) {
  const { overall } = report;

  /** A range that begins or ends within a day holds only part of it. @param {Sum} sum */
  function scopeOf({ date, site = asked.site, printer = asked.printer }) {
    const from = !date || (asked.from && date === report.days[0].date && asked.from.includes(":")) ? asked.from : date;
    const to = !date || (asked.to && date === report.days[report.days.length - 1].date && asked.to.includes(":")) ? asked.to : date;
    return { from, to, site, printer };
  }
  /** @type {(sum: Sum, figure: keyof typeof SEARCHES) => string} */
  const address = (sum, figure) => url("/", { q: SEARCHES[figure], ...scopeOf(sum) });
  /** @type {(sum: Sum, figure: keyof typeof SEARCHES, text: Child, jobs: number) => Child} */
  const link = (sum, figure, text, jobs) => (jobs ? h("a", { href: address(sum, figure) }, text) : h("span", { class: "nil" }, text));

  /** @param {Sum} sum */
  function noSales(sum) {
    if (!sum.noSales) return h("span", { class: "nil" }, 0);
    const own = report.noSales.filter(
      (job) =>
        (!sum.date || dateTime(job.time).startsWith(sum.date)) &&
        (!sum.printer || (job.printer === sum.printer && job.site === (sum.site ?? null))),
    );
    const hasAll = own.length === sum.noSales && own.length <= MOST_IDS;
    const search = hasAll ? { ids: own.map((job) => job.id).join(",") } : { ...scopeOf(sum), pulse: "true", q: "-type:sale -type:refund" };
    return h("a", { href: url("/", search) }, sum.noSales);
  }

  /** @type {(title: string, sums: Sum[], name: (sum: Sum) => Child) => Child} */
  const sumTable = (title, sums, name) =>
    table(sums, [
      [title, name],
      ["Total", (sum) => h("strong", {}, link(sum, "total", sum.total, sum.receipts - sum.unread)), "figure"],
      ["Receipts", (sum) => link(sum, "receipts", sum.receipts, sum.receipts), "figure"],
      ["Unread", (sum) => link(sum, "unread", sum.unread, sum.unread), "figure doubt"],
      ["By OCR", (sum) => link(sum, "total", sum.ocr, sum.ocr), "figure"],
      ["Sales", (sum) => link(sum, "sales", sum.sales.total, sum.sales.count), "figure"],
      ["Refunds", (sum) => link(sum, "refunds", sum.refunds.total, sum.refunds.count), "figure"],
      ["Voids", (sum) => link(sum, "voids", sum.voids.count, sum.voids.count), "figure"],
      ["No-sales", noSales, "figure"],
    ]);
  /** @type {(title: string, figure: Child, about: Child) => HTMLElement} */
  const tile = (title, figure, about) => h("li", {}, title, h("strong", {}, figure), h("span", { class: "hint" }, about));
  /** @type {(title: string, figure: "sales" | "refunds" | "voids") => HTMLElement} */
  const typeTile = (title, figure) => {
    const part = overall[figure];
    const about = `${count(part.count, "receipt")}, ${part.unread} unread, ${part.ocr}\u00a0by\u00a0OCR`;
    return tile(title, link(overall, figure, part.total, part.count), about);
  };
  /** @param {Sum} sum */
  const printerLink = ({ site, printer }) => h("a", { href: url("/reports", { ...asked, site, printer }) }, place(site, printer));

  const duplicates = h("a", { href: "#repeated" }, count(overall.duplicates, "duplicate"));
  const foreign = h("a", { href: url("/", { ...asked, kind: "foreign" }) }, count(overall.foreign, "job"));
  const takings = [
    h(
      "ul",
      { class: "tiles" },
      tile("Sales less refunds", link(overall, "total", overall.total, overall.receipts - overall.unread), [
        `${count(overall.receipts, "receipt")}, `,
        h("span", { class: "doubt" }, link(overall, "unread", `${overall.unread} unread`, overall.unread)),
        `, ${overall.ocr}\u00a0by\u00a0OCR`,
      ]),
      typeTile("Sales", "sales"),
      typeTile("Refunds", "refunds"),
      typeTile("Voids, in no total", "voids"),
      tile("No-sales", noSales(overall), `${count(overall.unreadOpenings, "more opening")} with an unread job`),
    ),
    overall.duplicates > 0 && h("p", { class: "hint" }, "Not counted, though a search shows them: ", duplicates),
    overall.foreign > 0 && h("p", { class: "hint" }, "Among the unread, in a language that the printer does not know: ", foreign),
    chart(report.days, (day) => address(day, "receipts")),
    h(
      "section",
      { id: "days" },
      h("h2", {}, "By day, newest first"),
      sumTable("Day", [...report.days].reverse(), (sum) => sum.date),
    ),
    h("section", { id: "printers" }, h("h2", {}, "By printer"), sumTable("Printer", report.printers, printerLink)),
    report.printers.length > 1 &&
      h(
        "details",
        {},
        h("summary", {}, "By day and printer"),
        sumTable("Day and printer", [...report.takings].reverse(), (sum) => place(sum.date, sum.site, sum.printer)),
      ),
  ];
  return [
    report.warnings.map((warning) => h("p", { class: "note bad" }, warning)),
    report.days.length ? takings : h("p", { class: "state" }, "No job was captured in this time."),
    findings(report),
    h("h2", {}, "How it counts"),
    report.rules.map((rule) => h("p", { class: "hint" }, rule)),
  ];
}

/** @param {AbortSignal} signal */
export function reportsView(signal) {
  const sites = service.info.chains.flatMap((chain) => chain.site ?? []);
  const { from, to, site, printer } = parameters();
  const asked = { from, to, site, printer };
  const shownSearch = location.search;
  const body = h("div", { class: "report" }, loading());
  /** @param {string[]} names */
  const printerOptions = (names) =>
    ["", ...new Set(names)].map((name) => h("option", { value: name, selected: name === printer }, name || "All printers"));
  const inputs = {
    site: select({}, [["", "All sites"], ...sites], site ?? ""),
    printer: h("select", {}, printerOptions(printer ? [printer] : [])),
    from: h("input", { type: "date", value: from }),
    to: h("input", { type: "date", value: to }),
  };

  async function load() {
    /** @type {Report} */
    const report = await get(url("/api/report", asked), signal);
    const names = [printer, ...service.printers.map(({ name }) => name), ...report.printers.map((sum) => sum.printer)];
    fill(inputs.printer, printerOptions(names.flatMap((name) => name ?? []).sort()));
    fill(body, draw(report, asked));
  }
  const start = () => void load().catch((error) => fill(body, failure(error, start)));
  start();

  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    go(url("/reports", Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, input.value]))));
  };
  /** @param {string} format */
  const download = (format) =>
    h("a", { class: "button", href: url("/api/report/export", { ...asked, format }), download: true }, format.toUpperCase());
  return {
    // Going to a section of the page needs no new report.
    navigate: () => location.search === shownSearch && location.hash !== "",
    element: h(
      "div",
      {},
      h(
        "form",
        { class: "toolbar", onsubmit },
        h("h1", {}, "Reports"),
        h("span", { class: "hint" }, `Days in ${zone()}`),
        h("span", { class: "gap" }),
        sites.length > 0 && field("Site", inputs.site),
        field("Printer", inputs.printer),
        field("From", inputs.from),
        field("To", inputs.to),
        h("button", {}, "Show"),
        h("span", { class: "group" }, download("csv"), download("pdf")),
      ),
      body,
    ),
  };
}
