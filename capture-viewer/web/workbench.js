// The inspector for a paste or a file, which the service never stores. The paper follows each edit.
import { go, jobPath, parameters, remember, request, service, url } from "./api.js";
import { comparisonOf } from "./compare.js";
import { coalesce, dialog, failure, field, fill, h, loading, reason, toast } from "./dom.js";
import { draft, draftFile, draftText, fromBase64, outlivesReload } from "./draft.js";
import { size } from "./format.js";
import { choice, drawAsChoices, editButton, selectionInAddress } from "./inspector.js";
import { panes } from "./panes.js";

const TYPING_PAUSE = 200;

/** @param {File} file */
export async function inspectFile(file) {
  try {
    await draftFile(file);
    go(url("/inspect", { format: file.name.endsWith(".hex") ? "hex" : null }));
  } catch (error) {
    toast(`${file.name} cannot be read. ${reason(error)}`, "bad");
  }
}

/** @param {string} base64 */
const pictureAt = (base64) => `data:image/png;base64,${base64}`;

const welcome = () =>
  h(
    "div",
    { class: "state" },
    h("h2", {}, "Paste bytes above, or drop a file anywhere on the page"),
    h("p", {}, "Hex, a dump, a list or a string from source code, a binary file, or a pcap or pcapng capture."),
    h("p", {}, "The service stores nothing. To inspect a captured job, open it under Receipts."),
  );

/** @type {(content: Blob, name: string) => void} */
function save(content, name) {
  const address = URL.createObjectURL(content);
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** @param {Inspection} result */
const downloads = ({ raw, png, text }) =>
  h(
    "span",
    { class: "group", role: "group", "aria-label": "Download" },
    h("button", { title: "Download as PNG", onclick: () => save(new Blob([fromBase64(png)]), "stream.png") }, "PNG"),
    h("button", { title: "Download as text", onclick: () => save(new Blob([text]), "stream.txt") }, "Text"),
    h("button", { title: "Download the bytes", onclick: () => save(new Blob([fromBase64(raw)]), "stream.bin") }, "Raw"),
  );

/** The service's advice names flags, for which this page has controls. */
const inPageWords = (/** @type {string} */ text) =>
  text
    .replace(/--(?:as )?(hex|binary)\b|--as ([\w-]+)/g, "“Read as: $1$2”")
    .replace(/--as\b/g, "“Read as”")
    .replace(/--stream( N)?/g, "“Stream”");

/** @param {AbortSignal} signal */
export function workbenchView(signal) {
  const title = h("h1");
  const readAs = choice("Read as", "as", "Detect", service.info.forms, () => change({ format: "" }));
  const actions = h("span", { class: "controls" });
  const streamChoice = h("div", { class: "streams" });
  const body = h("div", { class: "stage" }, draft() ? loading() : welcome());
  const editor = h("textarea", { rows: 4, placeholder: "1B 40 48 65 6C 6C 6F 0A 1D 56 00", spellcheck: "false", oninput: edited });
  const file = h("input", { type: "file", onchange: () => file.files?.[0] && inspectFile(file.files[0]) });
  const onSelect = selectionInAddress(signal);
  let latest = 0;

  /** @type {(path: string, query?: Record<string, string>) => Promise<any>} */
  const post = async (path, query) => (await request(url(path, query), { method: "POST", body: draft()?.content, signal })).json();

  const drawSoon = coalesce(draw, TYPING_PAUSE);
  function load() {
    latest++;
    drawSoon();
  }

  /** @param {Record<string, string>} changes */
  function change(changes) {
    remember(changes);
    load();
  }

  function edited() {
    const wasFile = draft() && draft()?.text === undefined;
    draftText(editor.value);
    // How one input was to be read says nothing of the next.
    if (wasFile || !editor.value) remember({ as: "", format: "", stream: "", at: "" });
    fill(streamChoice);
    load();
  }

  function askComparison() {
    const other = h("input", { required: true, value: parameters().with ?? "latest" });
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      box.close();
      change({ with: other.value.trim().replace(/^#/, "") });
    };
    const form = h("form", { onsubmit }, field("With job", other), h("button", { class: "primary" }, "Compare"));
    const box = dialog("Compare with a job", form);
    other.select();
  }

  /** @param {Inspection} result */
  const howRead = ({ howRead: sentence, note, otherForms }) =>
    h(
      "p",
      { class: note ? "note how-read doubtful" : "note how-read" },
      [sentence, note && inPageWords(note), !outlivesReload() && "This is too large to keep across a reload."].filter(Boolean).join(" "),
      otherForms.map((form) => h("button", { class: "link", onclick: () => change({ as: form, format: "" }) }, `Read as ${form}`)),
    );

  /** @param {Inspection} result */
  async function content(result) {
    const { format, as, stream, at, with: other } = parameters();
    const { listing, raw, png, events } = result;
    if (!other) return panes({ listing, bytes: fromBase64(raw), png: pictureAt(png), events }, Number(at) || 0, onSelect);
    try {
      /** @type {UploadComparison} */
      const { job, comparison, png: own } = await post(`/api${jobPath(other)}/compare`, { format, as, stream });
      return comparisonOf(comparison, job, { png: pictureAt(own), address: url("/inspect", { ...parameters(), with: "" }) });
    } catch (error) {
      return failure(error, load);
    }
  }

  async function draw() {
    const own = latest;
    const { profile, codePage, format, as, stream, with: other } = parameters();
    const isBlank = !draft() || draft()?.text === "";
    fill(title, isBlank ? "Inspect a stream" : draft()?.name);
    /** @type {HTMLSelectElement} */ (readAs.querySelector("select")).value = as ?? format ?? "";
    if (isBlank) {
      fill(actions);
      fill(body, welcome());
      return;
    }
    try {
      /** @type {Inspection} */
      const result = await post("/api/inspect", { profile, codePage, format, as, stream });
      const shown = await content(result);
      if (own !== latest) return;
      fill(body, howRead(result), shown);
      fill(
        actions,
        downloads(result),
        draft()?.text === undefined && editButton(fromBase64(result.raw), { profile, codePage }),
        other ? h("button", { onclick: () => change({ with: "" }) }, "Stop comparing") : h("button", { onclick: askComparison }, "Compare"),
      );
    } catch (error) {
      if (own !== latest) return;
      fill(actions);
      fill(body, failure(inPageWords(reason(error)), load));
    }
  }

  async function offerStreams() {
    const own = draft();
    // Whatever is wrong with the file, inspecting it says so.
    /** @type {{ streams: CapturedStream[] }} */
    const { streams } = await post("/api/inspect/streams").catch(() => ({ streams: [] }));
    if (own !== draft() || !streams.length) return;
    /** @type {[string, string][]} */
    const choices = streams.map(({ number, description }) => [String(number), description]);
    fill(streamChoice, choice("Stream", "stream", `Detect, among ${streams.length}`, choices, () => change({ at: "" })));
  }

  const opened = draft();
  editor.value = opened?.text ?? "";
  if (opened && opened.text === undefined) {
    editor.rows = 1;
    editor.placeholder = `Showing ${opened.name}, ${size(opened.content.size)}. A paste here takes its place.`;
    offerStreams();
  }
  load();
  return {
    element: h(
      "div",
      { class: "inspector workbench" },
      h("header", { class: "toolbar" }, title, h("span", { class: "gap" }), readAs, drawAsChoices("Default", load), actions),
      h("div", { class: "editor" }, field("Paste", editor), field("File", file), streamChoice),
      body,
    ),
  };
}
