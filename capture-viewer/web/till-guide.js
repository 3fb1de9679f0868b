// Asks how a till connects, makes the setting that it needs, and shows what to type into it.
import { get, service } from "./api.js";
import { ANY, LOOPBACK, hostFromHere, hostsFromElsewhere, isLoopback, splitAddress, unusedPort } from "./addresses.js";
import { action, dialog, facts, failure, field, fill, h, loading, reason, select } from "./dom.js";
import { BAUD_RATES, changeSettings, loadSettings, settingsOf, whyFixed, withoutFlags } from "./settings.js";

/**
 * One printer as it is now.
 * @typedef {object} Situation
 * @property {Settings} all
 * @property {PrinterSettings} own
 * @property {Printer} printer
 * @property {() => Promise<void>} reload
 */
/** @typedef {{ transport: "tcp" | "epos", usualPort: number, name: string }} Door */

/** @type {Door} */
const RAW = { transport: "tcp", usualPort: 9100, name: "raw printing" };
/** @type {Door} */
const EPOS = { transport: "epos", usualPort: 8008, name: "ePOS-Print" };

/** @param {string | number} text */
const typed = (text) => h("code", { class: "typed" }, text);

/**
 * A button that makes a setting, or else the reason why it cannot be made here.
 * @type {(now: Situation, text: string, changes: () => Record<string, unknown>) => Child}
 */
function offer(now, text, changes) {
  const fixed = whyFixed(now.all, now.own, Object.keys(changes()));
  if (fixed) return h("p", { class: "note" }, fixed);
  const refusal = h("p", { class: "bad", role: "alert" });
  const apply = () =>
    changeSettings(now.own.name, changes()).then(now.reload, (error) => fill(refusal, withoutFlags(reason(error))));
  return [action(text, apply, { class: "primary" }), refusal];
}

/**
 * Shows the instructions if the till can reach the port, and otherwise what would let it.
 * @param {Situation} now
 * @param {Door} door
 * @param {"here" | "elsewhere"} where The till.
 * @param {(host: string, port: string) => Child} instructions
 * @returns {Child}
 */
function throughPort(now, door, where, instructions) {
  const open = now.printer.ports.find((port) => port.transport === door.transport);
  if (!open) {
    const address = `${where === "here" ? LOOPBACK : ANY}:${unusedPort(door.usualPort, service.printers)}`;
    return [
      h("p", {}, `This printer has ${door.name} turned off.`, where === "elsewhere" && " Turning it on lets the network print."),
      offer(now, `Turn on ${door.name}`, () => ({ [door.transport]: address })),
    ];
  }
  if (open.fault) return h("p", { class: "note bad" }, withoutFlags(open.fault));
  const { host, port } = splitAddress(open.address);
  const allowed = now.own.settings.allow.value ?? [];
  const limits = [
    allowed.length > 0 && h("p", {}, `Only tills at ${allowed.join(", ")} are allowed.`),
    open.note && h("p", { class: "hint" }, withoutFlags(open.note)),
  ];
  if (where === "here") return [instructions(hostFromHere(host), port), limits];
  if (isLoopback(host))
    return [
      h("p", {}, `Only this computer can use ${door.name} now. Opening it lets machines on the network print too.`),
      offer(now, `Open ${door.name} to the network`, () => ({ [door.transport]: `${ANY}:${port}` })),
    ];
  const [first, ...others] = hostsFromElsewhere(host, now.all.addresses);
  if (!first) return h("p", { class: "note bad" }, "This computer has no network address. Connect it to the till's network first.");
  return [
    instructions(first, port),
    others.length > 0 && h("p", {}, `This computer is also at ${others.join(" and ")}. Use the address that is on the till's network.`),
    limits,
    h("p", { class: "hint" }, "Have the router keep this address for this computer. A firewall here must admit the port."),
  ];
}

/** @param {Situation} now */
const model = (now) => (now.printer.profile.startsWith("generic-") ? "Epson-compatible (ESC/POS)" : now.printer.profile);

/** @type {(now: Situation, where: "here" | "elsewhere") => Child} */
const rawPrinting = (now, where) =>
  throughPort(now, RAW, where, (host, port) => [
    h("p", {}, "In the till's printer settings, add a network printer:"),
    facts([
      ["IP address", typed(host)],
      ["Port", typed(port)],
      ["Protocol", "Raw (TCP)"],
      ["Model", model(now)],
    ]),
  ]);

/** @param {Situation} now */
function serialCable(now) {
  /** @param {string} key */
  const value = (key) => now.own.settings[key].value;
  const ports = [...new Set([value("serial"), ...now.all.serialPorts].filter(Boolean))];
  const port = select({}, ports, value("serial"));
  const baud = select({}, [...new Set([...BAUD_RATES, String(value("baud"))])], String(value("baud")));
  const changes = () => ({ serial: port.value, ...(Number(baud.value) === value("baud") ? {} : { baud: Number(baud.value) }) });
  const isSet = Boolean(value("serial") || value("pty"));
  const fault = now.printer.ports.find((open) => open.fault && open.address.includes(value("serial")))?.fault;
  const canChoose = ports.length > 0 && !whyFixed(now.all, now.own, ["serial"]);
  return [
    canChoose && h("div", { class: "filters" }, field("This computer's port", port), field("Baud rate", baud)),
    ports.length > 0 && offer(now, "Listen on this port", changes),
    !ports.length && [
      h("p", {}, "This computer has no serial port. Plug in a USB adapter, or install a pair of virtual COM ports such as com0com."),
      action("Look again", now.reload),
    ],
    fault && h("p", { class: "note bad" }, withoutFlags(fault)),
    isSet && [
      h("p", {}, "In the till's printer settings, add a serial printer:"),
      facts([
        ["Port", value("serial") ? `The one that is linked to ${value("serial")}: by a null-modem cable, or as a virtual pair` : null],
        ["Port on this computer", value("pty") && typed(value("pty"))],
        ["Baud rate", typed(value("baud"))],
        ["Data bits", typed(value("dataBits"))],
        ["Parity", typed(value("parity"))],
        ["Stop bits", typed(value("stopBits"))],
        ["Flow control", typed(value("flow"))],
        ["Model", model(now)],
      ]),
    ],
  ];
}

/** @param {Situation} now */
function windowsQueue(now) {
  /** @type {(host: string, port: string) => Child} */
  const steps = (host, port) =>
    h(
      "ol",
      {},
      h("li", {}, "In Windows' “Printers & scanners”, add a printer manually, by IP address, as a TCP/IP device."),
      h("li", {}, "Type the address ", typed(host), " and untick “Query the printer”."),
      h("li", {}, "Choose Custom, then Settings: protocol Raw, port ", typed(port), ", and “SNMP Status Enabled” unticked."),
      h("li", {}, "Choose the driver “Generic / Text Only”, or the printer maker's if the till prints pages."),
      h("li", {}, "In the till, choose that printer."),
    );
  return [
    h("h2", {}, "If the till is on this computer"),
    throughPort(now, RAW, "here", steps),
    h("details", {}, h("summary", {}, "If it is on another"), throughPort(now, RAW, "elsewhere", steps)),
  ];
}

/** @param {Situation} now */
function tabletOrBrowser(now) {
  /** @type {(host: string, port: string) => Child} */
  const browser = (host, port) => [
    h("p", {}, "In the till's settings, add an Epson ePOS printer:"),
    facts([
      ["IP address", typed(["80", "443"].includes(port) ? host : `${host}:${port}`)],
      ["Device ID", typed("local_printer")],
    ]),
  ];
  /** @type {(host: string, port: string) => Child} */
  const app = (host, port) => [
    facts([
      ["IP address", typed(host)],
      ["Port", typed(port)],
      ["Model", model(now)],
    ]),
    discovery(now, port),
  ];
  return [
    h("h2", {}, "A till in a browser, such as Odoo"),
    throughPort(now, EPOS, "elsewhere", browser),
    h("h2", {}, "An app on a tablet"),
    throughPort(now, RAW, "elsewhere", app),
  ];
}

/** @type {(now: Situation, rawPort: string) => Child} */
function discovery(now, rawPort) {
  if (Number(rawPort) !== RAW.usualPort)
    return h("p", {}, `An app that searches for printers prints only to port ${RAW.usualPort}, so type this one in.`);
  if (now.own.settings.discovery.value) return h("p", {}, "The printer also answers the app's search for printers.");
  return [h("p", {}, "Some apps only search for printers."), offer(now, "Answer searches", () => ({ discovery: true }))];
}

/** @type {[string, string, (now: Situation) => Child][]} */
const WAYS = [
  ["This computer", "The till's program runs where VirtualPrinter does", (now) => rawPrinting(now, "here")],
  ["The network", "The till is another machine", (now) => rawPrinting(now, "elsewhere")],
  ["A serial cable or virtual COM port", "The till asks for a port and a baud rate", serialCable],
  ["A Windows queue", "The till picks from Windows' printers", windowsQueue],
  ["A tablet or browser", "An app, or a till such as Odoo", tabletOrBrowser],
];

/** @param {string[]} names The printers to choose from. */
export function tillGuide(names) {
  const answer = h("div", { class: "answer", "aria-live": "polite", tabindex: -1, hidden: true });
  const chosen = select({ onchange: () => reload() }, names, names[0]);
  /** @type {((now: Situation) => Child) | undefined} */
  let way;
  let latest = 0;

  async function reload() {
    if (!way) return;
    const own = ++latest;
    const hadFocus = answer.contains(document.activeElement);
    answer.hidden = false;
    fill(answer, loading());
    try {
      const [all, { printers }] = await Promise.all([loadSettings(), get("/api/printers")]);
      if (own !== latest) return;
      service.printers = printers;
      const settings = settingsOf(all, chosen.value);
      const printer = service.printers.find(({ name }) => name === chosen.value);
      if (!settings || !printer) throw new Error(`There is no printer named “${chosen.value}” any more.`);
      fill(answer, way({ all, own: settings, printer, reload }));
    } catch (error) {
      if (own === latest) fill(answer, failure(error, reload));
    }
    if (hadFocus) answer.focus();
    answer.scrollIntoView({ block: "nearest" });
  }

  const ways = WAYS.map(([title, detail, show]) => {
    function onchange() {
      way = show;
      reload();
    }
    return h("label", { class: "choice" }, h("input", { type: "radio", name: "way", onchange }), h("strong", {}, title), detail);
  });
  return h(
    "div",
    { class: "guide" },
    names.length > 1 && field("Printer", chosen),
    h("fieldset", { class: "ways" }, h("legend", {}, "How does the till connect?"), ways),
    answer,
  );
}

/** @param {string} name */
export const showTillGuide = (name) => dialog(`Connect a till to ${name}`, tillGuide([name])).classList.add("wide");
