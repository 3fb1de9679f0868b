// The settings that the page offers, in groups, and the control of each.
import { ANY, LOOPBACK, splitAddress } from "./addresses.js";
import { fill, h } from "./dom.js";
import { BAUD_RATES } from "./settings.js";

/**
 * @typedef {object} Control
 * @property {HTMLElement} input What the label names.
 * @property {HTMLElement} [extra] What stands beside it.
 * @property {() => unknown} read The value, as the config file would have it.
 * @property {(value: any) => void} show
 */
/** @typedef {{ key: string, label: string, control: Control, help?: string }} Offered */

export const OFF = "off";
const UNSET = "unset";

/**
 * A list that also takes in a value that it does not offer, such as a serial port that is unplugged.
 * @type {(choices: (string | [string, string])[], parse?: (text: string) => unknown) => Control}
 */
function choice(choices, parse = String) {
  const pairs = choices.map((one) => (typeof one === "string" ? [one, one] : one));
  const input = h("select");
  /** @param {unknown} value */
  function show(value) {
    const text = String(value ?? pairs[0][0]);
    const listed = pairs.some(([known]) => known === text) ? pairs : [...pairs, [text, text]];
    fill(
      input,
      listed.map(([known, label]) => h("option", { value: known }, label)),
    );
    input.value = text;
  }
  return { input, show, read: () => parse(input.value) };
}

/** @type {(placeholder: string) => Control} */
export function text(placeholder) {
  const input = h("input", { placeholder, autocomplete: "off", autocapitalize: "off" });
  return { input, read: () => input.value.trim(), show: (value) => (input.value = value ?? "") };
}

/** @type {(placeholder: string) => Control} */
function list(placeholder) {
  const { input, read, show } = text(placeholder);
  const entries = () => String(read()).match(/[^\s,]+/g) ?? [];
  return { input, read: entries, show: (value) => show(value?.join(", ")) };
}

/** @returns {Control} */
function seconds() {
  const input = h("input", { type: "number", step: "any", min: 0, required: true });
  return { input, read: () => input.valueAsNumber, show: (value) => (input.value = value) };
}

/** @returns {Control} */
const onOrOff = () =>
  choice(
    [
      ["false", "Off"],
      ["true", "On"],
    ],
    (value) => value === "true",
  );

/**
 * Who can connect, and the port's number.
 * @param {string} name
 * @param {number} usualPort
 * @param {string[]} own This computer's addresses.
 * @param {string} [unset] What it does when it is not set, if that is not to stay off.
 * @returns {Control}
 */
function listener(name, usualPort, own, unset) {
  /** @type {[string, string][]} */
  const leading = unset ? [[UNSET, unset]] : [];
  const reach = choice([
    ...leading,
    [OFF, "Off"],
    [LOOPBACK, "This computer only"],
    [ANY, "The network"],
    ...own.map((address) => /** @type {[string, string]} */ ([address, `The network, at ${address} only`])),
  ]);
  const port = h("input", { type: "number", min: 0, max: 65535, required: true, "aria-label": `${name} port number`, class: "port" });
  const followReach = () => (port.disabled = reach.read() === OFF || reach.read() === UNSET);
  reach.input.addEventListener("change", followReach);
  /** @param {string | null} value */
  function show(value) {
    const address = splitAddress(value ?? (unset ? UNSET : OFF), usualPort);
    reach.show(address.host);
    port.value = address.port;
    followReach();
  }
  function read() {
    if (reach.read() === UNSET) return null;
    return reach.read() === OFF ? OFF : `${reach.read()}:${port.value}`;
  }
  return { input: reach.input, extra: port, show, read };
}

/** @param {Settings} all */
const serialPort = (all) => ({
  control: choice([[OFF, "None"], ...all.serialPorts]),
  help: all.serialPorts.length ? undefined : "This computer has no serial port just now.",
});

/** @type {(control: Control) => Control} */
const offIfEmpty = (control) => ({ ...control, read: () => control.read() || OFF });

/** @type {(all: Settings) => { title: string, isFolded?: boolean, settings: Offered[] }[]} */
export const settingGroups = (all) => [
  {
    title: "Printer",
    settings: [
      { key: "profile", label: "Model", control: choice([...new Set(["generic-80", ...all.profiles])]) },
      { key: "codePage", label: "Code page", control: choice([[OFF, "The model's"], ...all.codePages]) },
    ],
  },
  {
    title: "Network",
    settings: [
      { key: "tcp", label: "Raw printing", control: listener("Raw", 9100, all.addresses), help: "What most tills use." },
      { key: "allow", label: "Allowed tills", control: list("Everyone"), help: "Addresses or networks, such as 192.168.0.0/24." },
    ],
  },
  {
    title: "Serial port",
    isFolded: true,
    settings: [
      { key: "serial", label: "Port", ...serialPort(all) },
      { key: "baud", label: "Baud rate", control: choice(BAUD_RATES, Number) },
      { key: "dataBits", label: "Data bits", control: choice(["8", "7"], Number) },
      { key: "parity", label: "Parity", control: choice(["none", "odd", "even"]) },
      { key: "stopBits", label: "Stop bits", control: choice(["1", "2"], Number) },
      { key: "flow", label: "Flow control", control: choice(["rts-cts", "dtr-dsr", "xon-xoff", "none"]) },
    ],
  },
  {
    title: "Tablets, browsers and spoolers",
    isFolded: true,
    settings: [
      { key: "epos", label: "ePOS-Print", control: listener("ePOS", 8008, all.addresses), help: "For tills that run in a browser." },
      { key: "eposOrigins", label: "Allowed sites", control: list("Any site"), help: "Such as https://shop.example.com." },
      { key: "discovery", label: "Discovery", control: onOrOff(), help: "Answers tablets that search for a printer." },
      { key: "snmp", label: "SNMP status", control: listener("SNMP", 161, all.addresses), help: "Windows and CUPS ask only on 161." },
      { key: "lpd", label: "LPD", control: listener("LPD", 515, all.addresses) },
      {
        key: "status",
        label: "Star status port",
        control: listener("Status", 9101, all.addresses, "Automatic"),
        help: "Automatic is 9101, for a Star model whose raw port is 9100.",
      },
    ],
  },
  {
    title: "Pass-through to a real printer",
    isFolded: true,
    settings: [
      { key: "forward", label: "Real printer", control: offIfEmpty(text("None")), help: "192.168.0.50, or serial://COM1?baud=19200." },
    ],
  },
  {
    title: "Timing",
    isFolded: true,
    settings: [
      { key: "idle", label: "Seconds of silence that end a job", control: seconds() },
      { key: "drawerSeconds", label: "Seconds that the drawer stays open", control: seconds() },
      { key: "pace", label: "Print at the model's speed", control: onOrOff() },
    ],
  },
];
