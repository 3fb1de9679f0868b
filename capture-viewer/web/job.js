// One job: its paper, its facts, and what can be done with it.
import { get, go, jobPath, mayOperate, url } from "./api.js";
import { copiesNote, reprintButtons } from "./copies.js";
import { action, badge, dialog, facts, failure, field, fill, h, loading } from "./dom.js";
import { figuresPanel, markableText } from "./figures.js";
import { dateTime, flags, rereadAs, size, zone } from "./format.js";
import { hintRemedy, inPageWords } from "./hints.js";
import { paperView } from "./paper.js";
import { offerToPrint } from "./print.js";
import { askReread, askUndo } from "./reread.js";
import { currentSearch } from "./search.js";

/** @type {Record<string, string>} */
const ENDINGS = {
  cut: "a cut",
  close: "the connection closing",
  idle: "a pause",
  size: "the size limit; it goes on in the next job",
  cleared: "the printer being cleared",
  shutdown: "the service stopping",
  interrupted: "a crash or power cut",
};

/** @type {(diagnostic: Diagnostic, place: Child, remedy?: Child) => HTMLElement} */
export const diagnosticItem = (diagnostic, place, remedy) =>
  h(
    "li",
    { class: "diagnostic" },
    h("p", {}, place, " ", diagnostic.message),
    h("p", { class: "hint" }, h("b", {}, "The printer: "), diagnostic.printer, h("br"), h("b", {}, "To fix: "), diagnostic.fix),
    remedy,
  );

/** @type {(job: Job, route: string, more?: Record<string, string>) => string} */
const fileOf = (job, route, more = {}) => url(`/api${jobPath(job.id)}/${route}`, { ...more, asCaptured: job.asCaptured ? "true" : null });

/**
 * Says which reading is shown, if the job has more than one.
 * @type {(job: Job, show: (asCaptured: boolean) => void) => Child}
 */
function readingNote(job, show) {
  /** @type {(text: string, ...buttons: Child[]) => HTMLElement} */
  const note = (text, ...buttons) => h("div", { class: "note reading" }, h("p", {}, text), h("div", { class: "row" }, buttons));
  if (job.asCaptured)
    return note(
      "This is the text that was read at capture, which the hash chain proves. The paper is drawn without any reread.",
      h("button", { onclick: () => show(false) }, "Show today's reading"),
    );
  const showCaptured = h("button", { onclick: () => show(true) }, "Show as captured");
  if (!job.reread) return job.revised && note("This version reads the job differently from the one that captured it.", showCaptured);
  return note(
    `Reread ${rereadAs(job.reread)} by ${job.reread.user} on ${dateTime(job.reread.time)}. Its bytes and hashes are unchanged.`,
    showCaptured,
    mayOperate() && h("button", { onclick: () => askUndo(job) }, "Undo…"),
  );
}

/** @param {string} id */
export function askComparison(id) {
  const other = h("input", { required: true, value: id.replace(/\d+$/, (number) => String(Math.max(1, Number(number) - 1))) });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    box.close();
    go(`${jobPath(id)}/compare/${encodeURIComponent(other.value.trim().replace(/^#/, ""))}`);
  };
  const box = dialog(`Compare job ${id}`, h("form", { onsubmit }, field("With job", other), h("button", { class: "primary" }, "Compare")));
  other.select();
}

/** @type {(job: Job, print: (() => Promise<void>) | null, onReprinted: () => void) => HTMLElement} */
const toolbar = (job, print, onReprinted) =>
  h(
    "header",
    { class: "toolbar" },
    h("a", { class: "button back", href: url("/", currentSearch()) }, "‹ List"),
    h("h1", {}, `Job ${job.id}`),
    flags(job).map(({ text, tone }) => badge(text, tone)),
    h("span", { class: "gap" }),
    h(
      "div",
      { class: "row actions" },
      print && action("Print", print, { class: "primary", title: "Print it from this browser, at true size" }),
      mayOperate() && job.kind === "receipt" && reprintButtons(job, onReprinted),
      !job.withheld && h("a", { class: "button", href: `${jobPath(job.id)}/inspect` }, "Inspect"),
    ),
  );

/** @param {Job} job */
function files(job) {
  /** @type {(text: string, href: string) => HTMLElement} */
  const download = (text, href) => h("a", { class: "button", href, download: true, title: `Download as ${text}` }, text);
  /** @type {(text: string, route: string) => HTMLElement} */
  const reading = (text, route) => download(text, fileOf(job, route, { download: "true" }));
  /** @type {(text: string, route: string) => Child} */
  const bytes = (text, route) => !job.withheld && download(text, `/api${jobPath(job.id)}/${route}`);
  return [
    h("h2", {}, "Download"),
    h(
      "div",
      { class: "group", role: "group", "aria-label": "Download" },
      reading("PNG", "png"),
      reading("PDF", "pdf"),
      reading("Text", "text"),
      bytes("Raw", "raw"),
      bytes("pcapng", "pcapng"),
    ),
    !job.withheld && h("p", {}, h("button", { onclick: () => askComparison(job.id) }, "Compare")),
  ];
}

/** @type {(job: Job, figures: Child, copies: Child, text: HTMLElement, show: (asCaptured: boolean) => void) => HTMLElement} */
const about = (job, figures, copies, text, show) =>
  h(
    "aside",
    { "aria-label": "About this job" },
    job.fault && h("p", { class: "note bad", role: "alert" }, job.fault),
    figures,
    copies,
    readingNote(job, show),
    job.textNote && h("p", { class: "note" }, job.textNote),
    job.text && h("details", { open: true }, h("summary", {}, job.textSource === "ocr" ? "OCR text" : "Text"), text),
    h("h2", {}, "Capture"),
    facts([
      ["Time", [dateTime(job.time), h("span", { class: "hint" }, ` ${zone()}`)]],
      ["Site", job.site],
      ["Printer", job.printer && `${job.printer} (${job.profile})`],
      ["Sender", `${job.sender}, by ${job.transport}`],
      ["Ended by", ENDINGS[job.end]],
      ["Format", job.format],
      ["Size", size(job.length)],
    ]),
    job.unproved.includes("unforwarded") &&
      h(
        "p",
        { class: "note" },
        job.unforwarded ? "The real printer is not known to have got this job." : "The real printer got this job.",
        " The hash chain does not cover that.",
      ),
    job.withheld && h("p", { class: "note" }, "A card number is masked here, and the bytes are withheld. The stored bytes still hold it."),
    job.unprinted && [h("h2", {}, "Sent but not printed"), h("pre", { tabindex: 0 }, job.unprinted)],
    job.diagnostics.length > 0 && [
      h("h2", {}, "Diagnostics"),
      h(
        "ul",
        {},
        job.diagnostics.map((diagnostic) =>
          diagnosticItem(
            inPageWords(diagnostic),
            h("a", { href: `${jobPath(job.id)}/inspect?at=${diagnostic.offset}` }, `Byte ${diagnostic.offset}`),
            hintRemedy(job, diagnostic),
          ),
        ),
      ),
    ],
    files(job),
    h(
      "details",
      {},
      h("summary", {}, "Hashes"),
      facts([
        ["SHA-256", h("code", {}, job.sha256)],
        ["Chain hash", h("code", {}, job.hash)],
      ]),
    ),
    mayOperate() &&
      !job.asCaptured &&
      !["prune", "salvage"].includes(job.kind) &&
      h("p", {}, h("button", { class: "link", onclick: () => askReread(job) }, "Wrong code page or model?")),
  );

/** @type {(id: string, signal: AbortSignal, onChanged: (job: Job) => void) => HTMLElement} */
export function jobDetail(id, signal, onChanged) {
  const element = h("div", { class: "job" }, loading());
  async function load(asCaptured = false) {
    try {
      /** @type {Job} */
      const job = await get(url(`/api${jobPath(id)}`, { asCaptured: asCaptured ? "true" : null }), signal);
      // A browser keeps a page's pictures by their address, so each reread gets its own.
      const picture = fileOf(job, "png", { _: String(job.reread?.entry ?? "") });
      // Figures belong to today's reading.
      const hasFigures = job.kind === "receipt" && !asCaptured;
      const description = `The paper of job ${job.id}`;
      const [drawn, traced] = await Promise.allSettled([
        get(fileOf(job, "paper", { q: currentSearch().q }), signal),
        hasFigures && get(`/api${jobPath(job.id)}/figures`, signal),
      ]);
      signal.throwIfAborted();
      const paper = drawn.status === "fulfilled" ? paperView(picture, drawn.value, description) : null;
      const sheet = drawn.status === "fulfilled" ? paper?.element : failure(drawn.reason);
      const print = paper && drawn.status === "fulfilled" ? offerToPrint(paper.element, paper.image, drawn.value) : null;
      const text = markableText(job.text);
      const figures =
        traced.status === "fulfilled" ? hasFigures && figuresPanel(job, traced.value, paper, text, showTaught) : failure(traced.reason);
      const aside = about(job, figures, copiesNote(job, signal), text.element, load);
      fill(element, toolbar(job, print, showReprinted), h("div", { class: "body" }, sheet, aside));
      return job;
    } catch (error) {
      fill(element, failure(error, () => load(asCaptured)), h("a", { class: "button back", href: "/" }, "‹ List"));
    }
  }
  async function showReprinted() {
    const job = await load();
    if (job) onChanged(job);
  }
  async function showTaught() {
    await load();
    /** @type {HTMLElement | null} */ (element.querySelector(".figures"))?.focus();
  }
  load();
  return element;
}
