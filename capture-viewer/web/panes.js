// The inspector's three linked panes: bytes, commands and paper. A selection in one shows in all.
import { facts, fill, h } from "./dom.js";
import { count, hex } from "./format.js";
import { inPageWords } from "./hints.js";
import { diagnosticItem } from "./job.js";
import { copyButtons } from "./literals.js";
import { paperView } from "./paper.js";
import { arrivals, interleave, moment, replyRow } from "./replies.js";
import { virtualList } from "./virtual-list.js";

const ROW_BYTES = 16;

/** @param {Record<string, any>} s */
function settingFacts(s) {
  const styles = [
    [s.bold || s.doubleStrike, "bold"],
    [s.underlineDots, "underlined"],
    [s.reverse, "white on black"],
    [s.rotated, "turned"],
    [s.upsideDown, "upside down"],
    [s.red, "red"],
    [s.wideLine, "wide line"],
    [s.userCharacters, "user-defined"],
    [s.deselected, "deselected"],
  ];
  const multiByte = s.utf8 ? "utf-8" : s.shiftJis ? "shift-jis" : s.multiByteOn && s.multiByte;
  return facts([
    ["Font", [`${"ABC"[s.font]}, ${s.widthScale} × ${s.heightScale}`, ...styles.filter(([on]) => on).map(([, name]) => name)].join(", ")],
    ["Text", `${s.codePage}${multiByte ? ` and ${multiByte}` : ""}, national set ${s.nationalSet}`],
    ["Layout", `${s.justification}, margin ${s.leftMarginDots}, width ${s.areaWidthDots} dots`],
    ["Spacing", `lines ${s.lineSpacingDots}, characters ${s.characterSpacingDots} dots`],
    ["Units", `1/${s.unitsPerInchX} × 1/${s.unitsPerInchY} inch`],
    ["Tabs", s.tabStopsDots && (s.tabStopsDots.join(", ") || "none")],
    ["Barcodes", `${s.barcodeHeightDots} tall, module ${s.barcodeModuleDots} dots`],
  ]);
}

/**
 * @param {Inspected} inspected
 * @param {number} start The byte to select first.
 * @param {(offset: number) => void} onSelect
 */
export function panes({ listing, bytes, png, events }, start, onSelect) {
  const { commands, diagnostics } = listing;
  if (!commands.length) return h("p", { class: "state" }, "The till sent no bytes.");
  const { rows, rowOfCommand } = interleave(commands, events);
  const arrived = arrivals(events);
  let cursor = 0;
  let chosen = 0;
  /** The byte that a selection with Shift grows from. */
  let anchor = 0;
  /** The selected bytes, up to but not including `to`. */
  let range = { from: 0, to: 0 };

  /** @param {number} offset */
  function commandAt(offset) {
    let low = 0;
    for (let high = commands.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      [low, high] = commands[middle].offset <= offset ? [middle, high] : [low, middle - 1];
    }
    return low;
  }

  const troubled = new Set(diagnostics.map((diagnostic) => commandAt(diagnostic.offset)));

  /** @param {number} index */
  function byteRow(index) {
    const from = index * ROW_BYTES;
    const own = [...bytes.subarray(from, from + ROW_BYTES)];
    /** @param {(byte: number) => string} show */
    const cells = (show) =>
      own.map((byte, i) => {
        const command = commandAt(from + i);
        const classes = [
          from + i >= range.from && from + i < range.to && "chosen",
          from + i === cursor && "cursor",
          commands[command].name !== "text" && "code",
          troubled.has(command) && "troubled",
        ];
        return h("span", { class: classes.filter(Boolean).join(" "), "data-at": from + i }, show(byte));
      });
    return h(
      "div",
      { class: "row" },
      h("span", { class: "offset" }, hex(from, 6)),
      h(
        "span",
        { class: "pairs" },
        cells((byte) => hex(byte, 2)),
      ),
      h(
        "span",
        { class: "ascii", "aria-hidden": "true" },
        cells((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·")),
      ),
    );
  }

  /** @param {number} index */
  function commandRow(index) {
    const { offset, length, name, meaning } = commands[index];
    return h(
      "div",
      {
        class: troubled.has(index) ? "row troubled" : "row",
        role: "option",
        id: `command-${index}`,
        "aria-selected": String(offset < range.to && offset + length > range.from),
        "data-at": offset,
        title: meaning,
      },
      h("span", { class: "offset" }, offset),
      h("span", { class: name === "text" ? "name" : "name code" }, name),
      h("span", { class: "meaning" }, meaning),
      moment(arrived.get(offset)),
    );
  }

  /** @param {number} index */
  function listRow(index) {
    const row = rows[index];
    return "command" in row ? commandRow(row.command) : replyRow(row.reply);
  }

  /** @param {MouseEvent | KeyboardEvent} event With Shift, a selection grows by bytes in their pane and by commands in theirs. */
  function growth(event) {
    if (!event.shiftKey) return undefined;
    return event.currentTarget === byteList.element ? "bytes" : "commands";
  }

  /** @param {MouseEvent} event */
  const onclick = (event) => {
    const at = /** @type {Element} */ (event.target).closest("[data-at]")?.getAttribute("data-at");
    if (at) select(Number(at), growth(event));
  };
  /** @type {(targets: () => Record<string, number | undefined>) => (event: KeyboardEvent) => void} */
  const keys = (targets) => (event) => {
    const target = /** @type {Record<string, number | undefined>} */ ({ Home: 0, End: bytes.length - 1, ...targets() })[event.key];
    if (event.key === "a" && (event.ctrlKey || event.metaKey)) selectAll();
    else if (target !== undefined) select(target, growth(event));
    else return;
    event.preventDefault();
  };

  const byteList = virtualList(Math.ceil(bytes.length / ROW_BYTES), byteRow, {
    class: "bytes",
    role: "group",
    "aria-label": "Bytes",
    onclick,
    onkeydown: keys(() => ({ ArrowLeft: cursor - 1, ArrowRight: cursor + 1, ArrowUp: cursor - ROW_BYTES, ArrowDown: cursor + ROW_BYTES })),
  });
  const commandList = virtualList(rows.length, listRow, {
    class: "commands",
    role: "listbox",
    "aria-label": "Commands",
    "aria-multiselectable": "true",
    onclick,
    onkeydown: keys(() => ({ ArrowUp: commands[chosen - 1]?.offset, ArrowDown: commands[chosen + 1]?.offset })),
  });
  const paper = paperView(png, listing.paper, "The paper", (x, y) => {
    const area = /** @type {(command: ListedCommand) => number} */ ({ box }) => (box ? box.width * box.height : 0);
    const under = commands.filter(({ box }) => box && x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height);
    if (under.length) select(under.reduce((a, b) => (area(b) <= area(a) ? b : a)).offset);
  });
  const described = h("div", { "aria-live": "polite" });
  const extent = h("span", { title: "Shift and a click or an arrow selects more" });
  const selection = h(
    "div",
    { class: "selection" },
    h(
      "div",
      { class: "copying" },
      extent,
      copyButtons(() => bytes.subarray(range.from, range.to)),
      h("button", { class: "link", onclick: selectAll }, "Select all"),
    ),
    described,
  );

  function selectAll() {
    anchor = bytes.length - 1;
    select(0, "commands");
  }

  /** @type {(first: number, last: number) => { from: number, to: number }} */
  function wholeCommands(first, last) {
    const { offset, length } = commands[commandAt(last)];
    return { from: commands[commandAt(first)].offset, to: offset + length };
  }

  /**
   * @param {number} offset
   * @param {"bytes" | "commands"} [growsBy] Absent to start a new selection.
   */
  function select(offset, growsBy) {
    cursor = Math.max(0, Math.min(bytes.length - 1, offset));
    chosen = commandAt(cursor);
    if (!growsBy) anchor = cursor;
    const first = Math.min(anchor, cursor);
    const last = Math.max(anchor, cursor);
    range = growsBy === "bytes" ? { from: first, to: last + 1 } : wholeCommands(first, last);
    fill(extent, `Copy ${count(range.to - range.from, "byte")} as`);
    const command = commands[chosen];
    byteList.reveal(Math.floor(cursor / ROW_BYTES));
    commandList.reveal(rowOfCommand[chosen]);
    commandList.element.setAttribute("aria-activedescendant", `command-${chosen}`);
    // A command that draws nothing is shown as a line where the paper stood.
    const before = commands.findLast(({ box }, index) => box && index < chosen)?.box;
    paper.highlight(command.box ?? { x: 0, y: before ? before.y + before.height : 0, width: listing.paper.width, height: 0 });
    fill(
      described,
      h("h2", {}, `${command.name} at byte ${command.offset}, ${count(command.length, "byte")}`),
      h("p", {}, command.meaning),
      settingFacts(listing.settings[command.settings]),
    );
    onSelect(cursor);
  }

  requestAnimationFrame(() => select(start));
  const found = diagnostics.map((diagnostic) =>
    diagnosticItem(
      inPageWords(diagnostic),
      h("button", { class: "link", onclick: () => select(diagnostic.offset) }, `Byte ${diagnostic.offset}`),
    ),
  );
  return h(
    "div",
    { class: "panes" },
    byteList.element,
    commandList.element,
    paper.element,
    selection,
    h("div", { class: "findings" }, h("h2", {}, found.length ? count(found.length, "diagnostic") : "No diagnostics"), h("ul", {}, found)),
  );
}
