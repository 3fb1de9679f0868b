// Bytes as source code. The service reads each form back to the same bytes.
import { action, dialog, h, toast } from "./dom.js";
import { count, hex } from "./format.js";

const LINE_BYTES = 16;

/** @type {(bytes: Uint8Array, spell: (byte: number) => string, between: string) => string[]} */
const lines = (bytes, spell, between) =>
  Array.from({ length: Math.ceil(bytes.length / LINE_BYTES) }, (_, line) =>
    Array.from(bytes.subarray(line * LINE_BYTES, (line + 1) * LINE_BYTES), spell).join(between),
  );

/** @param {number} byte */
const prefixed = (byte) => `0x${hex(byte, 2)}`;

/** @type {(bytes: Uint8Array, open: string, close: string) => string} */
function list(bytes, open, close) {
  const rows = lines(bytes, prefixed, ", ");
  return rows.length > 1 ? `${open}\n    ${rows.join(",\n    ")}\n${close}` : `${open}${rows.join("")}${close}`;
}

/** @param {Uint8Array} bytes */
export const asHex = (bytes) => lines(bytes, (byte) => hex(byte, 2), " ").join("\n");

/** @type {Record<string, (bytes: Uint8Array) => string>} */
const FORMS = {
  // Bare pairs that hold no command, such as 54 65 61, would be read back as a receipt's text.
  Hex: (bytes) => lines(bytes, prefixed, " ").join("\n"),
  "C#": (bytes) => list(bytes, "new byte[] {", "}"),
  Python: (bytes) => list(bytes, "bytes([", "])"),
  JavaScript: (bytes) => list(bytes, "new Uint8Array([", "])"),
};

/** @type {(bytes: Uint8Array, form: string) => Promise<void>} */
async function copy(bytes, form) {
  const text = FORMS[form](bytes);
  try {
    await navigator.clipboard.writeText(text);
    toast(`Copied ${count(bytes.length, "byte")} as ${form}.`);
  } catch {
    // A page that came by plain HTTP from another machine has no clipboard.
    const box = h("textarea", { class: "literal", rows: 10, readonly: true, "aria-label": form }, text);
    dialog(`Copy as ${form}`, h("p", {}, "The browser does not let this page copy. Press Ctrl+C."), box);
    box.focus();
    box.select();
  }
}

/** @param {() => Uint8Array} selected */
export const copyButtons = (selected) =>
  h(
    "span",
    { class: "group", role: "group", "aria-label": "Copy as" },
    Object.keys(FORMS).map((form) => action(form, () => copy(selected(), form), { title: `Copy the selection as ${form}` })),
  );
