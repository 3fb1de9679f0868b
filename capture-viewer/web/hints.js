// Diagnostics that suggest a setting: their words in the page, and the buttons that act on them.
import { mayOperate } from "./api.js";
import { action, field, fill, h, reason, select } from "./dom.js";
import { askReread } from "./reread.js";
import { BAUD_RATES, changeSettings, loadSettings, settingsOf, whyFixed, withoutFlags } from "./settings.js";
import { showTillGuide } from "./till-guide.js";

/** The stored wording is the command line's. @type {[RegExp, string][]} */
const PAGE_WORDS = [
  [/ Try --code-page [\w-]+\./, ""],
  [/Try --profile ([\w-]+)\./, "The model $1 has that paper."],
  [/ Set --profile [\w-]+\./, ""],
  [/the address of --epos/, "the printer's ePOS-Print port"],
  [/--baud, --parity and --data-bits/, "the baud rate, parity and data bits"],
  [/--baud/, "baud rate"],
  [/the starting page with --code-page/, "the printer's code page"],
  [/the profile of (.*), with --profile/, "the model with $1"],
];

/** @param {Diagnostic} diagnostic */
const isHint = (diagnostic) => diagnostic.code.endsWith("-hint");

/** @type {(diagnostic: Diagnostic) => Diagnostic} */
export function inPageWords(diagnostic) {
  if (!isHint(diagnostic)) return diagnostic;
  /** @param {string} text */
  const reword = (text) => PAGE_WORDS.reduce((words, [flag, plain]) => words.replace(flag, plain), text);
  return { ...diagnostic, message: reword(diagnostic.message), fix: reword(diagnostic.fix) };
}

/**
 * Fills an element once the job's printer's settings are known, or with the reason why that key cannot be changed here.
 * @type {(job: Job, key: string, make: (printer: PrinterSettings, fixed?: string) => Child) => HTMLElement}
 */
function withSettings(job, key, make) {
  const element = h("div", { role: "status" });
  /** @param {Settings} all */
  function show(all) {
    const printer = settingsOf(all, job.printer);
    fill(element, printer ? make(printer, whyFixed(all, printer, [key])) : remark(`There is no printer named “${job.printer}” now.`));
  }
  loadSettings().then(show, (error) => fill(element, remark(reason(error))));
  return element;
}

/** @param {string} text */
const remark = (text) => h("p", {}, text);

/** @type {(error: unknown) => HTMLElement} */
const refusal = (error) => h("span", { class: "bad" }, withoutFlags(reason(error)));

/** @type {(job: Job, key: "codePage" | "profile", value: string) => Child} */
function readingRemedy(job, key, value) {
  const reread = () => askReread(job, { [key]: value });
  const inUse = `Printer “${job.printer}” now uses ${value} for new jobs.`;
  const setting = withSettings(job, key, (printer, fixed) => {
    if (printer.settings[key].value === value) return remark(inUse);
    if (fixed) return remark(`Printer “${job.printer}” cannot be set to ${value} here. ${fixed}`);
    const outcome = h("p");
    async function apply() {
      try {
        await changeSettings(job.printer, { [key]: value });
      } catch (error) {
        return void fill(outcome, refusal(error));
      }
      fill(setting, remark(inUse));
      askReread(job, { [key]: value }, `${inUse} The jobs that it has stored can be read that way too.`);
    }
    return [action(`Set the printer to ${value}`, apply, { class: "primary" }), outcome];
  });
  return [setting, h("button", { onclick: reread }, `Reread as ${value}…`)];
}

/** @param {Job} job */
const speedRemedy = (job) =>
  withSettings(job, "baud", ({ settings }, fixed) => {
    if (!settings.serial.value && !settings.pty?.value)
      return remark(`Printer “${job.printer}” has no serial port. Set the speed on the adapter that the till is wired to.`);
    if (fixed) return remark(`The printer is at ${settings.baud.value} baud. ${fixed}`);
    const current = String(settings.baud.value);
    const rate = select({}, [...new Set([...BAUD_RATES, current])], current);
    const outcome = h("p", {}, `The printer is at ${current} baud.`);
    const apply = () =>
      changeSettings(job.printer, { baud: Number(rate.value) }).then(
        () => fill(outcome, `The printer is now at ${rate.value} baud. Print again: bytes read at the wrong speed cannot be reread.`),
        (error) => fill(outcome, refusal(error)),
      );
    return [field("The till's baud rate", rate), action("Set the printer to this rate", apply, { class: "primary" }), outcome];
  });

/** @type {(job: Job, diagnostic: Diagnostic) => Child} */
function buttonsFor(job, { code, message }) {
  if (code === "baud-hint") return speedRemedy(job);
  const codePage = /--code-page ([\w-]+)/.exec(message)?.[1];
  if (codePage) return readingRemedy(job, "codePage", codePage);
  const profile = /--profile ([\w-]+)/.exec(message)?.[1];
  if (profile) return readingRemedy(job, "profile", profile);
  return message.includes("--epos") && h("button", { onclick: () => showTillGuide(job.printer) }, "Connect a till…");
}

/** @type {(job: Job, diagnostic: Diagnostic) => Child} */
export const hintRemedy = (job, diagnostic) =>
  isHint(diagnostic) && mayOperate() && !job.asCaptured && h("div", { class: "remedy" }, buttonsFor(job, diagnostic));
