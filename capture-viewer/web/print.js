// Printing the open receipt alone and at true size, whichever way the browser is asked to print.
import { h } from "./dom.js";

const MM_PER_INCH = 25.4;
const PIXELS_PER_INCH = 96;

// A page ends only between strips. A strip ends at a blank row, so that no line or symbol is cut in two.
const SHORTEST_STRIP_MM = 25;
const LONGEST_STRIP_MM = 120;

// A printer's driver may let a strip cover the last rows of the one above, so an edge wants this many blank rows on each side.
const CLEAR_ROWS = [4, 1];

/** @type {{ holder: HTMLElement, image: HTMLImageElement, paper: Paper } | undefined} */
let open;

/** @type {(image: HTMLImageElement, top: number, height: number) => CanvasRenderingContext2D} */
function rowsOf(image, top, height) {
  const canvas = h("canvas", { width: image.naturalWidth, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  context.drawImage(image, 0, -top);
  return context;
}

/** @type {(image: HTMLImageElement, top: number, shortest: number, longest: number) => number} */
function stripHeight(image, top, shortest, longest) {
  const WHITE = 0xffffffff;
  const width = image.naturalWidth;
  const dots = new Uint32Array(rowsOf(image, top, longest).getImageData(0, 0, width, longest).data.buffer);
  /** @type {(y: number, clear: number) => boolean} */
  const isGap = (y, clear) => dots.subarray((y - clear) * width, (y + clear) * width).every((dot) => dot === WHITE);
  for (const clear of CLEAR_ROWS) for (let y = shortest; y + clear <= longest; y++) if (isGap(y, clear)) return y;
  return longest;
}

/** @type {(image: HTMLImageElement, paper: Paper, sheet: Box) => HTMLElement} */
function sheetOnPaper(image, paper, sheet) {
  const rowsPerMm = paper.rowsPerInch / MM_PER_INCH;
  const bottom = sheet.y + sheet.height;
  const element = h("section");
  // A browser sets a picture on whole pixels. Rounding each edge, and not each height, keeps the whole length true.
  /** @type {(dots: number, perInch: number) => number} */
  const pixels = (dots, perInch) => Math.round((dots / perInch) * PIXELS_PER_INCH);
  for (let top = sheet.y; top < bottom; ) {
    const longest = Math.min(bottom - top, Math.round(LONGEST_STRIP_MM * rowsPerMm));
    const height = stripHeight(image, top, Math.round(SHORTEST_STRIP_MM * rowsPerMm), longest);
    const { canvas } = rowsOf(image, top, height);
    canvas.style.width = `${pixels(paper.width, paper.dpi)}px`;
    canvas.style.height = `${Math.max(1, pixels(top + height, paper.rowsPerInch) - pixels(top, paper.rowsPerInch))}px`;
    element.append(canvas);
    top += height;
  }
  return element;
}

const removePrintout = () => document.getElementById("printout")?.remove();

addEventListener("afterprint", removePrintout);
addEventListener("beforeprint", () => {
  removePrintout();
  if (!open?.holder.checkVisibility()) return;
  const { image, paper } = open;
  const sheets =
    image.complete && image.naturalWidth
      ? paper.sheets.map((sheet) => sheetOnPaper(image, paper, sheet))
      : h("p", {}, "The receipt had not loaded. Print it again when it is on the screen.");
  document.body.append(h("div", { id: "printout" }, sheets));
});

/**
 * Makes this picture what the browser prints, for as long as its holder is shown.
 * @type {(holder: HTMLElement, image: HTMLImageElement, paper: Paper) => () => Promise<void>} What it returns prints now.
 */
export function offerToPrint(holder, image, paper) {
  open = { holder, image, paper };
  return () => image.decode().then(() => print());
}
