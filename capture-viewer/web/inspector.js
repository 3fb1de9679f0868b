// The inspector for a stored job, and the controls that it shares with the workbench.
import { get, go, jobPath, parameters, remember, request, service, url } from "./api.js";
import { failure, field, fill, h, loading, reason, select } from "./dom.js";
import { draftText } from "./draft.js";
import { rereadAs } from "./format.js";
import { askComparison } from "./job.js";
import { asHex } from "./literals.js";
import { panes } from "./panes.js";
import { asOneRound } from "./replies.js";

/** A text box grows slow beyond this many bytes as hex. */
const LARGEST_EDITED = 500_000;

/**
 * A list whose choice is kept in the address.
 * @type {(label: string, name: string, usual: string, choices: (string | [string, string])[], changed: () => void) => HTMLElement}
 */
export function choice(label, name, usual, choices, changed) {
  const control = select({}, [["", usual], ...choices], parameters()[name]);
  control.addEventListener("change", () => {
    remember({ [name]: control.value });
    changed();
  });
  return field(label, control);
}

/** @type {(usual: string, changed: () => void) => Child} */
export const drawAsChoices = (usual, changed) => [
  choice("Profile", "profile", usual, service.info.profiles, changed),
  choice("Code page", "codePage", usual, service.info.codePages, changed),
];

/**
 * Keeps the selected byte in the address, after a pause, since browsers limit how often that may change.
 * @type {(signal: AbortSignal) => (offset: number) => void}
 */
export function selectionInAddress(signal) {
  let timer = 0;
  return (offset) => {
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || remember({ at: offset ? String(offset) : "" }), 150);
  };
}

/** @type {(bytes: Uint8Array, drawAs: Record<string, string>) => Child} */
export function editButton(bytes, drawAs) {
  const onclick = () => {
    draftText(asHex(bytes));
    go(url("/inspect", { ...drawAs, as: "hex" }));
  };
  return bytes.length <= LARGEST_EDITED && h("button", { onclick }, "Edit a copy");
}

/** @type {(id: string, drawAs: Record<string, string>, signal: AbortSignal) => Promise<Inspected & { note?: string }>} */
async function read(id, drawAs, signal) {
  const path = `/api${jobPath(id)}`;
  const [listing, raw, { before = [], events, note }] = await Promise.all([
    get(url(`${path}/commands`, drawAs), signal),
    request(`${path}/raw`, { signal }),
    get(`${path}/conversation`, signal).catch((error) => ({ events: [], note: `The replies cannot be shown. ${reason(error)}` })),
  ]);
  // A browser keeps a page's pictures by their address, so each reread gets its own.
  const png = url(`${path}/png`, { ...drawAs, _: String(listing.reread?.entry ?? "") });
  return { listing, bytes: new Uint8Array(await raw.arrayBuffer()), png, events: [...before, ...events.map(asOneRound)], note };
}

/** @type {(signal: AbortSignal, id: string) => View} */
export function inspectorView(signal, id) {
  const body = h("div", { class: "stage" });
  const actions = h("span", { class: "controls" });
  const onSelect = selectionInAddress(signal);
  let latest = 0;

  async function load() {
    const { profile, codePage, at } = parameters();
    const own = ++latest;
    fill(body, loading());
    try {
      const job = await read(id, { profile, codePage }, signal);
      if (own !== latest) return;
      const { reread, profile: used } = job.listing;
      fill(
        body,
        job.note && h("p", { class: "note" }, job.note),
        reread && h("p", { class: "note" }, `This job is reread ${rereadAs(reread)}.`),
        panes(job, Number(at) || 0, onSelect),
      );
      fill(
        actions,
        h("a", { class: "button", href: `/api${jobPath(id)}/pcapng`, download: true, title: "Download for Wireshark" }, "pcapng"),
        editButton(job.bytes, { profile: service.info.profiles.includes(used) ? used : "", codePage: codePage ?? reread?.codePage }),
      );
    } catch (error) {
      if (own === latest) fill(body, failure(error, load));
    }
  }

  load();
  return {
    element: h(
      "div",
      { class: "inspector" },
      h(
        "header",
        { class: "toolbar" },
        h("h1", {}, h("a", { href: jobPath(id) }, `Job ${id}`)),
        h("span", { class: "gap" }),
        drawAsChoices("The job's", load),
        actions,
        h("button", { onclick: () => askComparison(id) }, "Compare"),
      ),
      body,
    ),
  };
}
