// A job's reprints, and the original of a copy.
import { get, jobPath, send, url } from "./api.js";
import { action, fill, h, reason, toast } from "./dom.js";
import { dateTime } from "./format.js";

/** @param {string[]} ids */
const links = (ids) => ids.map((id, at) => [at > 0 && ", ", h("a", { href: jobPath(id) }, `job ${id}`)]);

/** @param {Reprint} reprint */
function reprintItem({ time, user, copies, forwarded, marked, missed }) {
  const sent = missed ? "Ordered printed as a missed job" : "Ordered again on the real printer";
  const what = forwarded ? sent : ["Reprinted", copies.length > 0 && " as ", links(copies)];
  return h("p", {}, what, marked && ", marked COPY,", ` on ${dateTime(time)}`, user && ` by ${user}`, ".");
}

/**
 * Version 1.0 recorded no links, so these are told by the bytes alone.
 * @type {(job: Job, found: { originals: string[], copies: string[], complete: boolean }) => Child}
 */
function unlinked(job, { originals, copies, complete }) {
  const more = complete ? "" : " There may be others.";
  if (originals.length) return ["A copy whose original was not recorded. Its bytes match ", links(originals), `.${more}`];
  if (copies.length) return ["Its bytes match the reprint in ", links(copies), `, whose original was not recorded.${more}`];
  return job.transport === "reprint" && "A copy whose original was not recorded, and was not found by its bytes.";
}

/** @type {(job: Job, signal: AbortSignal) => HTMLElement} */
export function copiesNote(job, signal) {
  const element = h("div", { class: "note copies" }, job.copyOf && h("p", {}, "A copy of ", links([job.copyOf]), "."));
  element.append(...job.reprints.map(reprintItem));
  element.hidden = !element.childElementCount;
  /** @param {Child} words */
  const add = (words) => {
    if (!words) return;
    element.append(fill(h("p"), words));
    element.hidden = false;
  };
  if (job.kind === "receipt" && !job.copyOf)
    get(`/api${jobPath(job.id)}/unlinked-copies`, signal).then(
      (found) => add(unlinked(job, found)),
      (error) => add(`Older reprints could not be looked for. ${reason(error)}`),
    );
  return element;
}

/** @type {(job: Job, onDone: () => void) => HTMLElement} */
export function reprintButtons(job, onDone) {
  /** @param {boolean} mark */
  async function reprint(mark) {
    const result = await send("POST", url(`/api${jobPath(job.id)}/reprint`, { mark: mark ? "true" : null }));
    if (result.forwarded) toast("Sent to the real printer.");
    else toast(result.jobs.length ? `Printed again as job ${result.jobs[0].id}.` : "This job has nothing to print.");
    onDone();
  }
  return h(
    "span",
    { class: "group", role: "group", "aria-label": "On the receipt printer" },
    action("Reprint", () => reprint(false), { title: "Print it again on the receipt printer. The drawer stays shut" }),
    action("as COPY", () => reprint(true), { title: "Reprint it with COPY at the top" }),
  );
}
