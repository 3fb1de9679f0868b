// Each printer's panel.
import { get, mayOperate, send, service } from "./api.js";
import { doctorButton } from "./doctor.js";
import { action, badge, coalesce, dialog, facts, fill, h, reason, toast } from "./dom.js";
import { count, dateTime, size } from "./format.js";
import { listen } from "./live.js";
import { logoShelf } from "./logos.js";
import { missedJobs } from "./missed.js";
import { addPrinter, editPrinter } from "./settings-form.js";
import { printerPath, withoutFlags } from "./settings.js";
import { showTillGuide } from "./till-guide.js";

/** @type {[string, string, [string | boolean, string][]][]} */
const SWITCHES = [
  [
    "paper",
    "Paper",
    [
      ["ok", "OK"],
      ["near-end", "Near end"],
      ["out", "Out"],
    ],
  ],
  [
    "cover",
    "Cover",
    [
      ["closed", "Closed"],
      ["open", "Open"],
    ],
  ],
  [
    "drawer",
    "Drawer",
    [
      ["closed", "Closed"],
      ["open", "Open"],
    ],
  ],
  [
    "error",
    "Error",
    [
      ["none", "None"],
      ["cutter", "Cutter"],
      ["overheat", "Overheat"],
      ["unrecoverable", "Unrecoverable"],
    ],
  ],
  [
    "hexDump",
    "Hex dump",
    [
      [false, "Off"],
      [true, "On"],
    ],
  ],
];

/** @param {Printer} printer */
const details = (printer) =>
  facts([
    [
      "Ports",
      printer.ports.map((port) =>
        h(
          "div",
          {},
          badge(port.transport),
          " ",
          h("code", {}, port.address),
          port.fault && h("p", { class: "bad" }, port.fault),
          port.note && h("p", {}, withoutFlags(port.note)),
        ),
      ),
    ],
    [
      "Passes on to",
      printer.forward && [h("code", {}, printer.forward.address), printer.forward.fault && h("p", { class: "bad" }, printer.forward.fault)],
    ],
    [
      "Connections",
      printer.connections.length
        ? printer.connections
            .slice(0, 20)
            .map((open) => h("div", {}, `${open.sender}, ${size(open.bytes)} since ${dateTime(open.since).slice(11)}`))
        : "None open",
    ],
    ["Held", printer.heldBytes > 0 && `${size(printer.heldBytes)}, to print when it is online`],
    [
      "Since start",
      [
        count(printer.counters.jobs, "job"),
        count(printer.counters.cuts, "cut"),
        count(printer.counters.drawer_pulses, "drawer pulse"),
        count(printer.counters.beeps, "beep"),
      ].join(", "),
    ],
  ]);

/**
 * The controls are made once and only updated, so that the keyboard's place survives every change.
 * @param {Printer} first
 * @param {() => void} refresh
 */
function panel(first, refresh) {
  const path = printerPath(first.name);
  const status = h("span", { role: "status" });
  const model = h("span", { class: "hint" });
  const lights = h("div", { class: "lights" });
  const about = h("div");
  const logos = logoShelf(first.name);
  const switches = SWITCHES.map(([key, title, choices]) =>
    h(
      "fieldset",
      { disabled: !mayOperate() },
      h("legend", {}, title),
      h(
        "div",
        { class: "segments" },
        choices.map(([value, text]) => {
          const onchange = () => change(key, value);
          return h(
            "label",
            {},
            h("input", { type: "radio", name: `${first.name}-${key}`, value: String(value), "data-key": key, onchange }),
            h("span", {}, text),
          );
        }),
      ),
    ),
  );
  /** @type {(button: string, done?: string) => Promise<void>} */
  const press = (button, done) => send("POST", `${path}/${button}`).then(() => void (done && toast(done)));
  const askReset = () => {
    const box = dialog(
      `Reset ${first.name}`,
      h("p", {}, "This clears the printer's settings, faults and stored logos. Jobs are kept."),
      action("Reset the printer", () => press("factory-reset", "The printer is reset.").then(() => box.close()), { class: "primary" }),
    );
  };
  const feed = action("FEED", () => press("feed"), { class: "feed" });
  const element = h(
    "section",
    { class: "card panel", "aria-label": `Printer ${first.name}` },
    h(
      "header",
      {},
      h("h1", {}, first.name),
      model,
      status,
      h("span", { class: "gap" }),
      mayOperate() &&
        h(
          "div",
          { class: "row" },
          h("button", { onclick: () => showTillGuide(first.name) }, "Connect a till"),
          action("Settings", () => editPrinter(first.name, refresh)),
        ),
    ),
    missedJobs(first.name),
    h("div", { class: "face" }, lights, feed),
    h("div", { class: "columns" }, h("div", {}, switches), h("div", {}, about, logos.element)),
    mayOperate() &&
      h(
        "div",
        { class: "row" },
        action("Self-test", () => press("self-test", "The self-test page is under Receipts.")),
        action("Print a sample", () => press("sample", "The sample is under Receipts.")),
        h("button", { onclick: askReset }, "Factory reset"),
      ),
  );
  let known = first;
  let changesUnderWay = 0;
  let changedAt = -1;

  /** @type {(key: string, value: string | boolean) => Promise<void>} */
  async function change(key, value) {
    changesUnderWay++;
    const printer = await send("PATCH", `${path}/state`, JSON.stringify({ [key]: value })).catch((error) => {
      toast(reason(error), "bad");
      return known;
    });
    changesUnderWay--;
    changedAt = performance.now();
    update(printer);
    refresh();
  }

  /**
   * An answer from before the user's last change would flip its switch back, and is dropped.
   * @param {Printer} printer
   */
  function update(printer, askedAt = Infinity) {
    if (askedAt < changedAt) return;
    known = printer;
    fill(model, printer.profile);
    fill(status, badge(printer.status, printer.online ? "good" : "bad"));
    fill(
      lights,
      Object.entries(printer.lights).map(([name, state]) =>
        h("span", { role: "img", "aria-label": `${name} light: ${state}` }, h("i", { class: `light ${state}`, "data-name": name }), name),
      ),
    );
    fill(about, details(printer));
    feed.disabled = !mayOperate() || !printer.feedEnabled;
    feed.title = printer.feedEnabled ? "" : "The till has switched this button off";
    if (!changesUnderWay)
      for (const radio of element.querySelectorAll("input")) radio.checked = String(printer.state[radio.dataset.key ?? ""]) === radio.value;
    logos.update(printer.logos);
  }

  update(first);
  return { element, update };
}

/** @param {AbortSignal} signal */
export function printersView(signal) {
  /** @type {Map<string, ReturnType<typeof panel>>} */
  const panels = new Map();
  const list = h("div");
  const refresh = coalesce(async () => {
    const askedAt = performance.now();
    service.printers = (await get("/api/printers", signal)).printers;
    show(askedAt);
  }, 150);

  /**
   * Panels come and go with their printers, and the others are left in place.
   * @param {number} [askedAt]
   */
  function show(askedAt) {
    for (const [name, { element }] of panels) {
      if (service.printers.some((printer) => printer.name === name)) continue;
      element.remove();
      panels.delete(name);
    }
    for (const printer of service.printers) {
      const own = panels.get(printer.name) ?? panel(printer, refresh);
      panels.set(printer.name, own);
      if (!own.element.parentNode) list.append(own.element);
      own.update(printer, askedAt);
    }
  }

  listen(["state", "traffic", "job", "resumed"], refresh, signal);
  show();
  refresh();
  if (!panels.size) return { element: h("p", { class: "state" }, "This viewer has no printers.") };
  const add = action("Add a printer", () => addPrinter(refresh));
  return { element: h("div", { class: "panels" }, mayOperate() && h("div", { class: "row" }, doctorButton(), add), list) };
}
