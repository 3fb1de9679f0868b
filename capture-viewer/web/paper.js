// A receipt drawn as paper, with its marks and highlights.
import { fill, h } from "./dom.js";

const ZOOMS = [0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8];

/** @type {Record<string, string>} */
const MARKS = { "full-cut": "cut", "partial-cut": "partial cut", pulse: "drawer", beep: "beep" };

/**
 * @param {string} source The PNG's address.
 * @param {Paper} paper
 * @param {string} description
 * @param {(x: number, y: number) => void} [onPick] Told which dot was clicked.
 */
export function paperView(source, paper, description, onPick) {
  /** @type {(element: HTMLElement, box: Box) => HTMLElement} */
  const place = (element, { x, y, width, height }) => {
    const percent = /** @type {(part: number, whole: number) => string} */ (part, whole) => `${(100 * part) / whole}%`;
    Object.assign(element.style, {
      left: percent(x, paper.width),
      top: percent(y, paper.height),
      width: percent(width, paper.width),
      height: percent(height, paper.height),
    });
    return element;
  };

  const marks = [...Map.groupBy(paper.marks, (mark) => mark.y)].map(([y, here]) =>
    place(
      h(
        "div",
        { class: here.some((mark) => mark.kind.endsWith("cut")) ? "mark cut" : "mark" },
        h("span", {}, [...new Set(here.map((mark) => MARKS[mark.kind]))].join(" · ")),
      ),
      { x: 0, y, width: paper.width, height: 0 },
    ),
  );
  const hits = paper.hits.map((box) => place(h("div", { class: "hit" }), box));
  const picked = h("div", { class: "picked", hidden: true });
  const pointed = h("div");
  const offered = h("div");
  const image = h("img", { src: source, alt: description, width: paper.width, height: paper.height, draggable: "false" });
  const dots = h("div", { class: onPick ? "dots pickable" : "dots" }, image, marks, hits, picked, pointed, offered);
  const sheet = h("div", { class: "sheet" }, dots);
  const level = h("button", { class: "quiet", title: "Fit to the window", onclick: () => setZoom(0) });
  let zoom = 0;

  /** @param {number} wanted Screen pixels a dot; 0 fits the window. */
  function setZoom(wanted) {
    zoom = wanted;
    sheet.classList.toggle("fitted", !zoom);
    sheet.classList.toggle("enlarged", zoom >= 1);
    dots.style.width = `${paper.width * (zoom || 1)}px`;
    fill(level, zoom ? `${zoom * 100}%` : "Fit");
  }

  const scale = () => image.clientWidth / paper.width;
  const zoomIn = () => setZoom(ZOOMS.find((step) => step > scale() + 0.01) ?? 8);
  const zoomOut = () => setZoom(ZOOMS.findLast((step) => step < scale() - 0.01) ?? 0.5);
  dots.addEventListener("click", (event) => {
    const corner = image.getBoundingClientRect();
    onPick?.((event.clientX - corner.left) / scale(), (event.clientY - corner.top) / scale());
  });
  setZoom(0);
  if (hits.length) image.addEventListener("load", () => hits[0].scrollIntoView({ block: "nearest" }));

  const table = h("div", { class: "table", tabindex: 0, role: "group", "aria-label": "Paper" }, sheet);
  return {
    image,
    element: h(
      "div",
      { class: "paper" },
      table,
      h(
        "div",
        { class: "zoom", role: "group", "aria-label": "Zoom" },
        h("button", { class: "quiet", "aria-label": "Zoom out", onclick: zoomOut }, "−"),
        level,
        h("button", { class: "quiet", "aria-label": "Zoom in", onclick: zoomIn }, "+"),
      ),
    ),

    /** @param {Box[]} boxes Marked in place of those before, and brought into view. */
    point(boxes) {
      fill(
        pointed,
        boxes.map((box) => place(h("div", { class: "pointed" }), box)),
      );
      pointed.firstElementChild?.scrollIntoView({ block: "nearest", inline: "nearest" });
    },

    /** @param {{ box: Box, pick: () => void }[]} choices The places that can be clicked from now on. */
    offer(choices) {
      fill(pointed);
      fill(
        offered,
        choices.map(({ box, pick }) => place(h("div", { class: "offered", onclick: pick }), box)),
      );
    },

    /** @param {Box} box */
    highlight(box) {
      picked.hidden = false;
      const [own, frame] = [place(picked, box).getBoundingClientRect(), table.getBoundingClientRect()];
      if (own.bottom < frame.top || own.top > frame.bottom - 20) table.scrollTop += own.top - frame.top - frame.height / 3;
    },
  };
}
