// The receipts that a real printer missed, and printing them.
import { get, mayOperate, send, service, url } from "./api.js";
import { action, coalesce, field, fill, h, reason, select, toast } from "./dom.js";
import { count, dateTime } from "./format.js";

const LOOK_EVERY_MS = 2000;

/** @typedef {{ sequence: number, time: string }} MissedJob */

/**
 * It keeps itself up to date while it is on the page, and is hidden while nothing is missed.
 * @param {string} name The printer's.
 */
export function missedJobs(name) {
  const path = `/api/printers/${encodeURIComponent(name)}/missed`;
  const offer = h("div");
  const outcome = h("p", { class: "bad", role: "alert" });
  const element = h("div", { class: "note missed", hidden: true }, offer, outcome);
  let shown = "";
  let newestSeen = Infinity;

  /** @type {(jobs: MissedJob[], from: number) => Promise<void>} */
  async function printFrom(jobs, from) {
    fill(outcome);
    try {
      if (from > 0) await send("POST", url(`${path}/leave-out`, { last: String(jobs[from - 1].sequence) }));
      if (from < jobs.length) {
        const range = { first: String(jobs[from].sequence), last: String(jobs[jobs.length - 1].sequence) };
        const printed = await send("POST", url(`${path}/print`, range));
        toast(`The real printer got ${count(printed.jobs.length, "missed job")}.`);
      }
    } catch (error) {
      fill(outcome, reason(error));
    }
    refresh();
  }

  /** @param {MissedJob[]} jobs */
  function controls(jobs) {
    /** @type {[string, string][]} */
    const starts = jobs.map((job) => [String(job.sequence), `Job ${job.sequence}, ${dateTime(job.time)}`]);
    const start = select({}, [...starts, ["none", "None of them"]], offer.querySelector("select")?.value ?? null);
    const button = action("", () => printFrom(jobs, start.selectedIndex), { class: "primary" });
    const nameButton = () => {
      const older = start.selectedIndex;
      const printing = `Print ${count(jobs.length - older, "missed job")}${older ? `, leave out ${older}` : ""}`;
      fill(button, older < jobs.length ? printing : `Leave out ${count(older, "job")}`);
    };
    start.addEventListener("change", nameButton);
    nameButton();
    return [
      field("Print from", start),
      button,
      h("p", { class: "hint" }, "They print in order, and the drawer stays shut. Jobs that are left out are not offered again."),
    ];
  }

  /** @type {(jobs: MissedJob[], printing: boolean) => void} */
  function show(jobs, printing) {
    element.hidden = !jobs.length;
    const key = `${printing} ${jobs.map((job) => job.sequence).join()}`;
    if (key === shown) return;
    shown = key;
    if (!jobs.length) return void [offer, outcome].forEach((part) => fill(part));
    const list = h("a", { href: url("/", { printer: name, unforwarded: "true" }) }, count(jobs.length, "job"));
    fill(
      offer,
      h("p", { role: "status" }, "The real printer is not known to have got ", list, ` since ${dateTime(jobs[0].time)}.`),
      printing ? h("p", {}, "Printing them now…") : mayOperate() && controls(jobs),
    );
  }

  const refresh = coalesce(async () => {
    if (!service.printers.find((printer) => printer.name === name)?.forward) return show([], false);
    /** @type {{ jobs: MissedJob[], printing: boolean }} */
    const { jobs, printing } = await get(path);
    // Every job is marked for a moment on its way, so a new one is shown only if it is still marked at the next look.
    show(
      jobs.filter((job) => job.sequence <= newestSeen),
      printing,
    );
    newestSeen = jobs.at(-1)?.sequence ?? 0;
  }, 100);
  const timer = setInterval(() => (element.isConnected ? document.hidden || refresh() : clearInterval(timer)), LOOK_EVERY_MS);
  refresh();
  return element;
}
