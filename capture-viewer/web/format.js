// Values in words.
import { service } from "./api.js";

/** @type {Map<string, Intl.DateTimeFormat>} */
const formats = new Map();

/** The zone that times are shown in, by the service's name for it. It is never the browser's. */
export const zone = () => service.info.timeZone;

/** @param {string} iso */
export function dateTime(iso) {
  // For a zone that has no name which a browser knows, the service gives its offsets.
  const time = Date.parse(iso);
  const minutes = service.info.timeZoneOffsets?.filter(({ from }) => Date.parse(from) <= time).pop()?.minutes ?? 0;
  const timeZone = service.info.ianaTimeZone ?? "UTC";

  // Swedish writes dates as ISO 8601 does.
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "medium", timeZone });
  formats.set(timeZone, format);
  return format.format(time + minutes * 60_000);
}

/** @param {string} iso */
export const clock = (iso) => `${dateTime(iso).slice(11)}.${String(new Date(iso).getMilliseconds()).padStart(3, "0")}`;

/** @type {(n: number, thing: string) => string} */
export const count = (n, thing) => `${n.toLocaleString("en")} ${thing}${n === 1 ? "" : "s"}`;

/** @param {number} bytes */
export const size = (bytes) =>
  bytes < 10_000 ? count(bytes, "byte") : bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

/** @type {(value: number, digits: number) => string} */
export const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, "0");

/** @type {(reread: { profile: string | null, codePage: string | null }) => string} */
export const rereadAs = ({ profile, codePage }) => `as ${[profile, codePage].filter(Boolean).join(" in ")}`;

/** @param {Job} job */
export function lines(job) {
  const readable = job.text
    .slice(0, 4000)
    .split("\n")
    .map((line) => line.replace(/[\s\u2500-\u259f]+/g, " ").trim())
    .filter((line) => /[\p{L}\p{N}]/u.test(line));
  if (job.kind === "foreign") return [`Unknown language: ${job.format}`];
  if (job.kind === "prune") return ["Older jobs were pruned"];
  if (job.kind === "salvage") return ["Jobs were lost to damage"];
  if (job.kind === "event") return [job.pulses ? "Drawer opened" : job.beeps ? "Beep" : "Nothing printed"];
  return readable.length ? readable : [job.textSource === "none" ? "Picture" : "No text"];
}

/**
 * What an auditor should notice about a job, each with its tone.
 * @param {Job} job
 */
export function flags(job) {
  const copies = job.reprints.flatMap((reprint) => reprint.copies);
  const named = copies.length > 3 ? count(copies.length, "job") : copies.join(", ");
  /** @type {[unknown, string, string][]} */
  const all = [
    [job.fault, "damaged", "bad"],
    [job.textSource === "bytes" && job.unproved.includes("text"), "unproved", "warn"],
    [job.transport === "reprint" || !!job.copyOf, job.copyOf ? `copy of ${job.copyOf}` : "copy", ""],
    [job.reprints.length, copies.length ? `reprinted as ${named}` : "reprint ordered", ""],
    [job.reread, "reread", ""],
    [job.pulses, "drawer", ""],
    [job.textSource === "ocr", "OCR", ""],
    [job.card, "card number", "warn"],
    [job.diagnostics.length, count(job.diagnostics.length, "diagnostic"), "warn"],
    [job.unprinted, "unprinted text", "warn"],
    [job.truncated, "truncated", "bad"],
    [job.interrupted, "interrupted", "bad"],
    [job.unforwarded, "unforwarded", "bad"],
  ];
  return all.filter(([holds]) => holds).map(([, text, tone]) => ({ text, tone }));
}
