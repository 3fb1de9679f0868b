// A printer's stored logos, and adding one.
import { mayOperate, send, url } from "./api.js";
import { dialog, field, fill, h, reason, toast } from "./dom.js";
import { printerPath } from "./settings.js";

/** @type {(printer: string, logo: string) => string} */
const logoPath = (printer, logo) => `${printerPath(printer)}/logos/${encodeURIComponent(logo)}`;

/** @type {(printer: string, stored: string[], done: (printer: Printer) => void) => void} */
function askLogo(printer, stored, done) {
  const file = h("input", { type: "file", accept: ".png,.bmp,image/png,image/bmp", required: true });
  const replaces = h("p", { role: "status" });
  const warn = () => fill(replaces, stored.includes(name.value.trim()) && `This replaces the stored logo ${name.value.trim()}.`);
  const name = h("input", { value: "1", required: true, oninput: warn });
  const refusal = h("p", { class: "bad", role: "alert" });

  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    try {
      done(await send("PUT", logoPath(printer, name.value.trim()), file.files?.[0]));
      box.close();
      toast("The logo is stored.");
    } catch (error) {
      fill(refusal, reason(error));
    }
  }

  const box = dialog(
    `Upload a logo to ${printer}`,
    h(
      "form",
      { onsubmit },
      field("Picture (PNG or BMP)", file),
      field("Number or key", name),
      h("p", { class: "hint" }, "What the till asks for: a number from 1 to 255, most often 1, or a key of two characters."),
      replaces,
      refusal,
      h("button", { class: "primary" }, "Store the logo"),
    ),
  );
  warn();
}

/** @param {string} printer */
export function logoShelf(printer) {
  const pictures = h("div", { class: "logos" });
  /** @type {string[] | undefined} */
  let shown;

  /** @param {string[]} names */
  function draw(names) {
    shown = names;
    // A browser keeps a page's pictures by their address, and a logo may have been replaced.
    const source = (/** @type {string} */ name) => url(logoPath(printer, name), { _: String(Date.now()) });
    fill(
      pictures,
      names.map((name) => h("figure", {}, h("img", { src: source(name), alt: `Logo ${name}` }), h("figcaption", {}, name))),
      !names.length && h("p", { class: "hint" }, "None. A till may send its own."),
    );
  }

  const upload = () => askLogo(printer, shown ?? [], ({ logos }) => draw(logos));
  return {
    element: [h("h2", {}, "Stored logos"), pictures, mayOperate() && h("p", {}, h("button", { onclick: upload }, "Upload a logo…"))],
    /** @param {string[]} names */
    update: (names) => void (shown?.join() === names.join() || draw(names)),
  };
}
