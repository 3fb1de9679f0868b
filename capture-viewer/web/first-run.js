// What an empty archive shows in place of receipts.
import { get, mayOperate, send, service } from "./api.js";
import { isAny, isLoopback, splitAddress } from "./addresses.js";
import { doctorButton } from "./doctor.js";
import { action, coalesce, fill, h } from "./dom.js";
import { listen } from "./live.js";
import { printerPath } from "./settings.js";
import { tillGuide } from "./till-guide.js";

/** @param {Printer["ports"][0]} open */
function portInWords({ transport, address }) {
  const { host, port } = splitAddress(address);
  if (isAny(host)) return `${transport} port ${port} (the network)`;
  return `${transport} ${address}${isLoopback(host) ? " (this computer only)" : ""}`;
}

/** @param {Printer[]} printers */
function progress(printers) {
  // An open serial port counts as a connection, with a till or without.
  const sending = printers.flatMap((printer) => printer.connections).find((connection) => connection.bytes > 0);
  if (sending) return `${sending.sender} has sent something, but no whole receipt yet.`;
  if (printers.some((printer) => printer.counters.refused_connections > 0)) return "A connection was refused. Traffic says why.";
  const ports = printers.flatMap((printer) => printer.ports).filter((port) => !port.fault);
  return ports.length ? `Listening on ${ports.map(portInWords).join(", ")}.` : "No port is open.";
}

/** @param {AbortSignal} signal */
export function firstRun(signal) {
  if (!service.printers.length) return h("div", { class: "state" }, h("h1", {}, "There are no jobs here"));
  const status = h("p", { class: "hint", role: "status" }, progress(service.printers));
  const refresh = coalesce(async () => fill(status, progress((await get("/api/printers", signal)).printers)), 500);
  listen(["state", "traffic", "resumed"], refresh, signal);
  const sample = () => send("POST", `${printerPath(service.printers[0].name)}/sample`);
  return h(
    "div",
    { class: "card first-run" },
    mayOperate() && [h("h1", {}, "Connect a till"), tillGuide(service.printers.map((printer) => printer.name))],
    h(
      "div",
      { class: "waiting" },
      h(mayOperate() ? "h2" : "h1", {}, "Waiting for the first receipt"),
      h("p", {}, "Print one on the till, and it opens here. ", h("a", { href: "/traffic" }, "Traffic"), " shows every connection."),
      status,
      mayOperate() && h("div", { class: "row" }, action("Print a sample", sample), doctorButton()),
    ),
  );
}
