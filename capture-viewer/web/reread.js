// Saying that jobs were really in another code page or from another model, and taking that back.
import { send, service, url } from "./api.js";
import { dialog, field, fill, h, reason, select, toast } from "./dom.js";
import { count, dateTime, rereadAs } from "./format.js";

/**
 * Shows how many jobs the choices take before anything is changed.
 * @param {Job} job The job that the range starts out as.
 * @param {HTMLElement[]} readingFields None, to undo.
 * @param {string} [lead] What led here.
 */
function ask(job, readingFields, lead) {
  const isUndo = readingFields.length === 0;
  const verb = isUndo ? "Undo for" : "Reread";
  const day = dateTime(job.time).slice(0, 10);
  const scope = select(
    {},
    [
      ["job", `Job ${job.id} alone`],
      ["dates", `Of printer “${job.printer}”, by date`],
    ],
    "job",
  );
  const from = h("input", { type: "date", value: day });
  const to = h("input", { type: "date", value: day });
  const dates = h("div", { class: "filters" }, field("From", from), field("To", to));
  const datesPlace = h("div", { hidden: true }, dates);
  const status = h("p", { role: "status" });
  const confirm = h("button", { class: "primary", disabled: true }, verb);
  const form = h(
    "form",
    {},
    lead && h("p", { class: "note" }, lead),
    h("div", { class: "filters" }, readingFields),
    field("Jobs", scope),
    datesPlace,
    status,
    h("p", { class: "hint" }, "Search, pictures and exports follow. Bytes and hashes stay as they are, and the journal records it."),
    confirm,
  );

  /** The request that was counted, held to the jobs that it found. @type {Record<string, string>} */
  let counted = {};
  let latest = 0;

  /** @returns {Record<string, string>} */
  function choices() {
    const reading = isUndo ? { undo: "true" } : /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
    if (scope.value === "job") return { ...reading, first: job.id, last: job.id };
    return { ...reading, printer: job.printer, from: from.value, to: to.value };
  }

  async function preview() {
    const own = ++latest;
    const request = choices();
    datesPlace.hidden = scope.value === "job";
    confirm.disabled = true;
    fill(confirm, isUndo ? "Undo" : verb);
    if (!isUndo && !request.codePage && !request.profile) return void fill(status, "Choose a code page or a profile.");
    fill(status, "Counting…");
    try {
      /** @type {RereadResult} */
      const plan = await send("POST", url("/api/reread", { ...request, dryRun: "true" }));
      if (own !== latest) return;
      counted = { ...request, last: String(plan.last) };
      confirm.disabled = plan.jobs === 0;
      fill(confirm, `${verb} ${count(plan.jobs, "job")}`);
      fill(
        status,
        `${count(plan.jobs, "job")} will be read ${isUndo ? "as captured again" : rereadAs(plan)}.`,
        !isUndo && plan.replaced > 0 && ` That replaces an earlier reread of ${count(plan.replaced, "job")}.`,
        plan.warnings.map((warning) => h("span", { class: "bad" }, ` ${warning}`)),
      );
    } catch (error) {
      if (own === latest) fill(status, h("span", { class: "bad" }, reason(error)));
    }
  }

  form.addEventListener("change", preview);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    confirm.disabled = true;
    try {
      /** @type {RereadResult} */
      const done = await send("POST", url("/api/reread", counted));
      box.close();
      toast(isUndo ? `Undid the reread of ${count(done.jobs, "job")}.` : `Reread ${count(done.jobs, "job")} ${rereadAs(done)}.`);
    } catch (error) {
      confirm.disabled = false;
      fill(status, h("span", { class: "bad" }, reason(error)));
    }
  });
  const box = dialog(isUndo ? "Undo a reread" : "Reread", form);
  preview();
}

/** @type {(job: Job, suggested?: { codePage?: string, profile?: string }, lead?: string) => void} */
export function askReread(job, suggested = {}, lead = "") {
  const { codePage, profile } = { ...job.reread, ...suggested };
  const { codePages, profiles } = service.info;
  const fields = [
    field("Code page", select({ name: "codePage" }, [["", "The profile's"], ...codePages], codePage ?? "")),
    field("Profile", select({ name: "profile" }, [["", "As captured"], ...profiles], profile ?? "")),
  ];
  ask(job, fields, lead);
}

/** @param {Job} job */
export const askUndo = (job) => ask(job, []);
