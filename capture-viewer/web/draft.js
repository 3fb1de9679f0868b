// What the inspector is working on. It stays in this tab's storage, so it outlives a reload but not the tab.

const KEY = "draft";

/** Browsers store about five million characters for a site. */
const LARGEST_KEPT = 3_000_000;

/** @typedef {{ name: string, content: Blob, text?: string }} Draft A paste has its text; a file has none. */

/** @type {Draft | undefined} */
let current;
let isKept = true;

/** @param {string} base64 */
export function fromBase64(base64) {
  const raw = atob(base64);
  return new Uint8Array(raw.length).map((_, i) => raw.charCodeAt(i));
}

/** @type {(content: Blob) => Promise<string>} */
const toBase64 = (content) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(content);
  });

/** @type {(text: string) => Draft} */
const pasted = (text) => ({ name: "Pasted bytes", content: new Blob([text]), text });

/** @param {{ text: string } | { name: string, base64: string }} stored */
function keep(stored) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(stored));
    isKept = true;
  } catch {
    // The storage is full. An older draft must not come back in this one's place.
    sessionStorage.removeItem(KEY);
    isKept = false;
  }
}

export function draft() {
  const stored = current ? null : JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  if (stored) current = "text" in stored ? pasted(stored.text) : { name: stored.name, content: new Blob([fromBase64(stored.base64)]) };
  return current;
}

export const outlivesReload = () => isKept;

export function forgetDraft() {
  current = undefined;
  isKept = true;
  sessionStorage.removeItem(KEY);
}

/** @param {string} text */
export function draftText(text) {
  current = pasted(text);
  keep({ text });
}

/** @param {File} file */
export async function draftFile(file) {
  forgetDraft();
  const own = { name: file.name, content: file };
  current = own;
  isKept = false;
  if (file.size > LARGEST_KEPT) return;
  const base64 = await toBase64(file);
  if (current === own) keep({ name: file.name, base64 });
}
