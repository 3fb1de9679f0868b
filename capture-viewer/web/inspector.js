// The inspector: a stored job, or a file or paste that is never stored.
import { get, go, jobPath, parameters, request, send, service, url } from "./api.js";
import { failure, field, fill, h, loading, select } from "./dom.js";
import { rereadAs } from "./format.js";
import { askComparison } from "./job.js";
import { panes } from "./panes.js";

/** @type {{ content: Blob, name: string } | undefined} */
let upload;

/** @type {(content: Blob, name: string) => void} */
export function inspectUpload(content, name) {
  upload = { content, name };
  go(url("/inspect", { upload: "1", format: name.endsWith(".hex") ? "hex" : null }));
}

function chooser() {
  const text = h("textarea", { rows: 7, placeholder: "1B 40 48 65 6C 6C 6F 0A 1D 56 00", spellcheck: "false", required: true });
  const file = h("input", { type: "file", onchange: () => file.files?.[0] && inspectUpload(file.files[0], file.files[0].name) });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    inspectUpload(new Blob([text.value]), "Pasted bytes");
  };
  return h(
    "form",
    { class: "card chooser", onsubmit },
    h("h1", {}, "Inspect a stream"),
    h(
      "p",
      {},
      "Drop a file anywhere on the page, choose one, or paste hex. Nothing is stored. To inspect a captured job, open it under Receipts.",
    ),
    field("File", file),
    field("Hex, an xxd or hexdump listing, or a string with \\x escapes", text),
    h("button", { class: "primary" }, "Inspect"),
  );
}

/** @type {(id: string, reading: Record<string, string>, signal: AbortSignal) => Promise<{ listing: Listing, bytes: Uint8Array, png: string, note?: string | null }>} */
async function read(id, reading, signal) {
  if (id) {
    const path = `/api${jobPath(id)}`;
    const [listing, raw] = await Promise.all([get(url(`${path}/commands`, reading), signal), request(`${path}/raw`, { signal })]);
    // A browser keeps a page's pictures by their address, so each reread gets its own.
    const png = url(`${path}/png`, { ...reading, reread: String(listing.reread?.entry ?? "") });
    return { listing, bytes: new Uint8Array(await raw.arrayBuffer()), png };
  }
  /** @type {Inspection} */
  const result = await send("POST", url("/api/inspect", reading), upload?.content);
  const raw = atob(result.raw);
  return {
    listing: result.listing,
    bytes: new Uint8Array(raw.length).map((_, i) => raw.charCodeAt(i)),
    png: `data:image/png;base64,${result.png}`,
    note: result.note,
  };
}

/** @type {(signal: AbortSignal, id: string) => View} */
export function inspectorView(signal, id) {
  if (!id && !(upload && parameters().upload)) return { element: chooser() };
  const body = h("div", { class: "stage" });
  let latest = 0;
  let addressTimer = 0;

  /** @param {Record<string, string>} changes */
  const remember = (changes) => history.replaceState(null, "", url(location.pathname, { ...parameters(), ...changes }));

  /** @param {number} offset Browsers limit how often the address may change. */
  const onSelect = (offset) => {
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => signal.aborted || remember({ at: offset ? String(offset) : "" }), 150);
  };

  async function load() {
    const { profile, codePage, format, at } = parameters();
    const own = ++latest;
    fill(body, loading());
    try {
      const { listing, bytes, png, note } = await read(id, { profile, codePage, format }, signal);
      if (own === latest)
        fill(
          body,
          note && h("p", { class: "note" }, note.replace(/ Use --.*/, " “Read as” changes that.")),
          listing.reread && h("p", { class: "note" }, `This job is reread ${rereadAs(listing.reread)}.`),
          panes(listing, bytes, png, Number(at) || 0, onSelect),
        );
    } catch (error) {
      if (own === latest) fill(body, failure(error, load));
    }
  }

  /** @type {(label: string, name: string, usual: string, choices: string[]) => HTMLElement} */
  const choice = (label, name, usual, choices) => {
    const control = select({}, [["", usual], ...choices], parameters()[name]);
    control.addEventListener("change", () => {
      remember({ [name]: control.value });
      load();
    });
    return field(label, control);
  };

  load();
  return {
    element: h(
      "div",
      { class: "inspector" },
      h(
        "header",
        { class: "toolbar" },
        h("h1", {}, id ? h("a", { href: jobPath(id) }, `Job ${id}`) : upload?.name),
        h("span", { class: "gap" }),
        !id && choice("Read as", "format", "Detect", ["hex", "binary"]),
        choice("Profile", "profile", id ? "The job's" : "Default", service.info.profiles),
        choice("Code page", "codePage", id ? "The job's" : "Default", service.info.codePages),
        id && h("button", { onclick: () => askComparison(id) }, "Compare"),
      ),
      body,
    ),
  };
}
