// What tills sent and were answered, as it happens.
import { get, go, jobPath, parameters, remember, service, url } from "./api.js";
import { badge, coalesce, failure, field, fill, h, loading, select } from "./dom.js";
import { clock, count, dateTime, zone } from "./format.js";
import { listen } from "./live.js";

const MOST_ROWS = 500;

/** @type {Record<string, [string, string]>} */
const KINDS = {
  open: ["connect", ""],
  in: ["till → printer", "in"],
  out: ["printer → till", "good"],
  note: ["no reply", "warn"],
  close: ["close", ""],
  refused: ["refused", "bad"],
};

/** @param {string} id */
const jobLink = (id) => [h("a", { href: `${jobPath(id)}/inspect` }, `Job ${id}`), " "];

/** @param {Traffic} entry */
const row = (entry) =>
  h(
    "tr",
    {},
    h("td", { class: "mono", title: dateTime(entry.time) }, clock(entry.time)),
    h(
      "td",
      {},
      entry.sender,
      h("span", { class: "hint" }, ` ${entry.transport}${service.printers.length > 1 ? ` to ${entry.printer}` : ""}`),
    ),
    h("td", {}, badge(...KINDS[entry.kind])),
    h(
      "td",
      { class: "meaning" },
      entry.meaning,
      " ",
      entry.job && jobLink(entry.job),
      entry.lastJob && ["to ", jobLink(entry.lastJob)],
      entry.count > 1 && badge(`× ${entry.count.toLocaleString("en")}, last at ${clock(entry.last).slice(0, 8)}`),
    ),
    h("td", { class: "mono hex" }, entry.hex, entry.hex.length < entry.length * 3 - 1 && entry.hex && " …"),
  );

/** @param {Traffic} entry Whether it is of the kind in the address, and holds all of its words. */
function matches(entry) {
  const { kind, q = "" } = parameters();
  const text = [entry.sender, entry.transport, entry.meaning, entry.hex, entry.job && `job ${entry.job}`].join(" ").toLowerCase();
  const words = q.toLowerCase().split(/\s+/);
  return (!kind || entry.kind === kind) && words.every((word) => text.includes(word));
}

/** @param {Traffic[]} entries */
const table = (entries) =>
  h(
    "table",
    { class: "traffic" },
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        [`Time (${zone()})`, "Till", "Event", "Meaning", "Bytes"].map((title) => h("th", { scope: "col" }, title)),
      ),
    ),
    h("tbody", {}, entries.slice(-MOST_ROWS).map(row)),
  );

const noTill = () =>
  h(
    "div",
    { class: "state" },
    h("h2", {}, "No till has connected since the service started"),
    h(
      "p",
      {},
      "Check the address and port in the till, and that a firewall admits it. The command “vprinter doctor” looks for the usual causes.",
    ),
  );

/** @param {AbortSignal} signal */
export function trafficView(signal) {
  const body = h("div", { class: "stage scroll", tabindex: 0, role: "group", "aria-label": "Traffic, oldest first" }, loading());
  const paused = h("input", { type: "checkbox" });

  /** @type {Traffic[]} */
  let traffic = [];

  function draw() {
    const follows = body.scrollTop + body.clientHeight >= body.scrollHeight - 40;
    const shown = traffic.filter(matches);
    if (shown.length) fill(body, table(shown));
    else if (traffic.length) fill(body, h("p", { class: "state" }, `None of the last ${count(traffic.length, "event")} matches.`));
    else fill(body, noTill());
    if (follows) body.scrollTop = body.scrollHeight;
  }

  /** @param {Record<string, string>} changes */
  function filter(changes) {
    remember(changes);
    draw();
  }

  const load = coalesce(async () => {
    if (paused.checked) return;
    try {
      traffic = (await get(url("/api/traffic", { printer: parameters().printer }), signal)).traffic;
      draw();
    } catch (error) {
      fill(body, failure(error, load));
    }
  }, 400);

  const printer = select(
    { onchange: () => go(url("/traffic", { ...parameters(), printer: printer.value })) },
    [["", "All printers"], ...service.printers.map(({ name }) => name)],
    parameters().printer,
  );
  const kind = select(
    { onchange: () => filter({ kind: kind.value }) },
    [["", "All events"], ...Object.entries(KINDS).map(([name, [label]]) => /** @type {[string, string]} */ ([name, label]))],
    parameters().kind,
  );
  const words = h("input", {
    type: "search",
    placeholder: "Till, meaning or hex",
    value: parameters().q,
    oninput: () => filter({ q: words.value }),
  });
  paused.addEventListener("change", load);
  listen(["traffic", "job", "resumed"], load, signal);
  load();
  return {
    element: h(
      "div",
      { class: "inspector" },
      h(
        "header",
        { class: "toolbar" },
        h("h1", {}, "Traffic"),
        h("span", { class: "hint" }, `The last ${count(MOST_ROWS, "event")}; repeated polls are counted`),
        h("span", { class: "gap" }),
        service.printers.length > 1 && field("Printer", printer),
        field("Filter", words),
        field("Event", kind),
        h("label", { class: "switch" }, paused, "Pause"),
      ),
      body,
    ),
  };
}
