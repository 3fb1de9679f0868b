// Reading and changing printers' settings. The forms, the first run and the hints all go through here.
import { get, send } from "./api.js";

export const BAUD_RATES = ["1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200"];

/** @param {string} name */
export const printerPath = (name) => `/api/printers/${encodeURIComponent(name)}`;

/** @type {(signal?: AbortSignal) => Promise<Settings>} */
export const loadSettings = (signal) => get("/api/settings", signal);

/** @type {(all: Settings, name: string) => PrinterSettings | undefined} */
export const settingsOf = (all, name) => all.printers.find((printer) => printer.name === name);

/** @type {(name: string, changes: Record<string, unknown>) => Promise<PrinterSettings>} */
export const changeSettings = (name, changes) => send("PATCH", `${printerPath(name)}/settings`, JSON.stringify(changes));

/**
 * Why the page cannot change these keys, if it cannot.
 * @type {(all: Settings, printer: PrinterSettings, keys: string[]) => string | undefined}
 */
export function whyFixed(all, printer, keys) {
  if (!all.editable) return all.whyNot ?? "Settings cannot be changed in the viewer.";
  const fixed = keys.map((key) => printer.settings[key]).find((setting) => !setting.editable);
  if (!fixed) return undefined;
  if (fixed.flag) return `The service was started with ${fixed.flag}, which fixes this setting.`;
  return "This setting can be changed only in the config file.";
}

/**
 * A refusal or note without the key that it begins with or the flags that it recommends, since the page has fields for those.
 * @param {string} message
 */
export const withoutFlags = (message) =>
  message
    .replace(/^[a-z][A-Za-z]*: (.)/, (_, first) => first.toUpperCase())
    .replace(/ with (--)?(tcp|lpd|epos|snmp|status|serial)\b/g, "")
    .replace("with --epos-origin", "under “Allowed sites” in the printer's settings")
    .replace(/Give [a-z-]+ one/, "Choose one");
