// Each day's total as a bar that opens the day's receipts.
import { h } from "./dom.js";
import { count } from "./format.js";

const DAY = 86_400_000;

/**
 * @param {import("./reports.js").Sum[]} days Oldest first.
 * @param {(day: import("./reports.js").Sum) => string} addressOf
 */
export function chart(days, addressOf) {
  const totals = days.map((day) => Number(day.total));
  const top = Math.max(0, ...totals);
  const bottom = Math.min(0, ...totals);
  if (top === bottom) return null;
  const first = days[0].date ?? "";
  const last = days[days.length - 1].date ?? "";
  /** @param {string} date */
  const slotOf = (date) => (Date.parse(date) - Date.parse(first)) / DAY;
  const slots = slotOf(last) + 1;
  /** @param {number} share */
  const percent = (share) => `${share * 100}%`;

  const bars = days.map((day, at) => {
    const label = `${day.date}: ${day.total} from ${count(day.receipts, "receipt")}, ${day.unread} unread, ${day.ocr} by OCR`;
    const bar = h("span", { class: `bar ${day.unread ? "unsure" : ""} ${totals[at] < 0 ? "below" : ""}` });
    bar.style.top = percent((top - Math.max(0, totals[at])) / (top - bottom));
    bar.style.height = percent(Math.abs(totals[at]) / (top - bottom));

    // The table below has the same links for the keyboard.
    const slot = h("a", { href: addressOf(day), title: label, "aria-label": label, tabindex: -1 }, bar);
    slot.style.left = percent(slotOf(day.date ?? "") / slots);
    slot.style.width = percent(1 / slots);
    return slot;
  });
  const axis = h("span", { class: "axis" });
  axis.style.top = percent(top / (top - bottom));
  /** @param {number} amount */
  const tick = (amount) => h("span", {}, days[totals.indexOf(amount)]?.total ?? "0");
  return h(
    "figure",
    { class: "chart", "aria-label": "Each day's total" },
    h("div", { class: "scale hint" }, tick(top), tick(bottom)),
    h("div", { class: "plot" }, axis, bars),
    h(
      "figcaption",
      { class: "hint" },
      h("span", {}, first),
      days.some((day) => day.unread) && h("span", { class: "legend" }, "Striped: has unread receipts"),
      last !== first && h("span", {}, last),
    ),
  );
}
