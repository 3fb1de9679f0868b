// What happened to the service, day by day, with its outages marked.
import { get, go, parameters, service, url } from "./api.js";
import { action, badge, failure, field, fill, h, loading, select } from "./dom.js";
import { count, dateTime, zone } from "./format.js";

/**
 * @typedef {{ sequence: number, time: string, kind: string, sentence: string }} Entry
 * @typedef {{ from: string, to: string | null, cause: string, printer: string | null, uncertain: boolean }} Outage
 * @typedef {{ entries: Entry[], outages: Outage[], next: string | null, warnings: string[], begins: string | null }} JournalPage
 */

/** @type {Record<string, string>} */
const TONES = { start: "good", online: "good", crash: "bad", offline: "bad", stop: "warn", clock: "warn", settings: "in", reread: "in" };

/** @type {Record<string, string>} */
export const CAUSES = {
  stop: "The service was stopped",
  crash: "The service was down after a crash or power cut",
  jump: "The clock jumped ahead, or the machine slept",
  pause: "The service stood still",
  disk: "could not store jobs",
  error: "had an error",
  cover: "had its cover open",
  paper: "was out of paper",
  feed: "had its FEED button held",
  forward: "could not reach the real printer",
  port: "had a port that could not be served",
  flapping: "kept going offline and online",
};

/** @type {[string, number][]} */
const UNITS = [
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
];

/** @type {(from: string, to: string) => string} */
function duration(from, to) {
  const seconds = (Date.parse(to) - Date.parse(from)) / 1000;
  const at = UNITS.findIndex(([, length]) => seconds >= length);
  if (at < 0) return "under a second";
  const [[unit, length], smaller] = UNITS.slice(at);
  const rest = smaller ? Math.floor((seconds % length) / smaller[1]) : 0;
  return count(Math.floor(seconds / length), unit) + (rest ? ` ${count(rest, smaller[0])}` : "");
}

/** @param {Outage} outage */
function outageRow({ from, to, cause, printer, uncertain }) {
  const words = CAUSES[cause] ?? `was offline (${cause})`;
  return h(
    "li",
    { class: `outage ${cause === "stop" || cause === "jump" ? "mild" : ""}` },
    h("strong", {}, printer ? `Printer ${printer} ${words}` : words, to ? `: ${duration(from, to)}` : ""),
    h("span", {}, to ? `${dateTime(from)} to ${dateTime(to)}` : `Since ${dateTime(from)}, with no end on record`),
    uncertain && badge("uncertain", "warn"),
  );
}

/** @param {Entry} entry */
const entryRow = (entry) =>
  h(
    "li",
    { class: "entry" },
    h("time", { class: "mono", datetime: entry.time }, dateTime(entry.time).slice(11)),
    h("span", {}, badge(entry.kind, TONES[entry.kind])),
    h("span", { class: "sentence" }, entry.sentence),
  );

/** Entries keep the journal's order, so a day comes twice if the clock went back over midnight. @param {Entry[]} entries */
function days(entries) {
  /** @type {{ day: string, rows: HTMLElement[] }[]} */
  const groups = [];
  for (const entry of entries) {
    const day = dateTime(entry.time).slice(0, 10);
    if (groups[groups.length - 1]?.day !== day) groups.push({ day, rows: [] });
    groups[groups.length - 1].rows.push(entryRow(entry));
  }
  /** @param {string} day */
  const weekday = (day) => new Date(day).toLocaleDateString("en", { weekday: "long", timeZone: "UTC" });
  return groups.map(({ day, rows }) => [h("h2", {}, `${weekday(day)} ${day}`), h("ul", { class: "day" }, rows)]);
}

const FIRST_OUTAGES = 5;

/** @param {Outage[]} outages */
function outageList(outages) {
  if (!outages.length) return h("p", { class: "note" }, "No outage is on record for this time.");
  const older = outages.slice(FIRST_OUTAGES);
  return [
    h("h2", {}, count(outages.length, "outage")),
    h("ul", {}, outages.slice(0, FIRST_OUTAGES).map(outageRow)),
    older.length > 0 && h("details", {}, h("summary", {}, count(older.length, "earlier outage")), h("ul", {}, older.map(outageRow))),
  ];
}

/** @param {string | null} begins */
const beginning = (begins) =>
  begins
    ? `The journal begins at ${dateTime(begins)}, and knows nothing of earlier outages.`
    : "There is no journal here, so nothing is known of outages.";

/** @param {AbortSignal} signal */
export function journalView(signal) {
  const sites = service.info.chains.flatMap((chain) => chain.site ?? []);
  const { from, to, site = sites[0] } = parameters();
  const body = h("div", { class: "journal" }, loading());

  /** @type {(earlier: Entry[], cursor: string | null) => Promise<void>} */
  async function load(earlier, cursor) {
    /** @type {JournalPage} */
    const page = await get(url("/api/journal", { from, to, site, cursor, tz: zone() }), signal);
    const entries = [...earlier, ...page.entries];
    fill(
      body,
      page.warnings.map((warning) => h("p", { class: "note bad" }, warning)),
      outageList(page.outages),
      h("p", { class: "hint" }, beginning(page.begins)),
      entries.length ? days(entries) : h("p", { class: "state" }, "The journal has no entries for this time."),
      page.next && action("Show older entries", () => load(entries, page.next)),
    );
  }
  const start = () => void load([], null).catch((error) => fill(body, failure(error, start)));
  start();

  const inputs = {
    site: select({}, sites, site),
    from: h("input", { type: "date", value: from }),
    to: h("input", { type: "date", value: to }),
  };
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    go(url("/journal", { site: inputs.site.value, from: inputs.from.value, to: inputs.to.value }));
  };
  return {
    element: h(
      "div",
      {},
      h(
        "form",
        { class: "toolbar", onsubmit },
        h("h1", {}, "Journal"),
        h("span", { class: "hint" }, `Times in ${zone()}`),
        h("span", { class: "gap" }),
        sites.length > 0 && field("Site", inputs.site),
        field("From", inputs.from),
        field("To", inputs.to),
        h("button", {}, "Show"),
      ),
      body,
    ),
  };
}
