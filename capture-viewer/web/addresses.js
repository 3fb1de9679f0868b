// Addresses that a printer listens on, and the ones that a till must be given to reach them.

export const LOOPBACK = "127.0.0.1";
export const ANY = "0.0.0.0";

/** @param {string} host */
export const isLoopback = (host) => /^(127\.|localhost$|\[?::1\]?$)/i.test(host);

/** @param {string} host */
export const isAny = (host) => [ANY, "*", "::", "[::]"].includes(host);

/**
 * Reads ADDRESS:PORT, an address alone, or a port alone, as the service does.
 * @type {(text: string, usualPort?: number) => { host: string, port: string }}
 */
export function splitAddress(text, usualPort) {
  if (/^:?\d+$/.test(text)) return { host: LOOPBACK, port: text.replace(":", "") };
  const both = /^(\[.*\]|[^:]*):(\d+)$/.exec(text);
  if (both) return { host: both[1], port: both[2] };
  const isBareIPv6 = text.includes(":") && !text.startsWith("[");
  return { host: isBareIPv6 ? `[${text}]` : text, port: String(usualPort ?? "") };
}

/**
 * What another machine types to reach a listener; none if it cannot.
 * @param {string} host Where it listens.
 * @param {string[]} own The service's machine's addresses.
 */
export function hostsFromElsewhere(host, own) {
  if (isLoopback(host)) return [];
  if (!isAny(host)) return [host];
  // The address that this page was opened at is known to work from another machine.
  return own.toSorted((a, b) => Number(b === location.hostname) - Number(a === location.hostname));
}

/** @param {string} host Where it listens. */
export const hostFromHere = (host) => (isAny(host) ? LOOPBACK : host);

/**
 * The usual port, or the next that no printer has.
 * @type {(usualPort: number, printers: Printer[]) => number}
 */
export function unusedPort(usualPort, printers) {
  const taken = new Set(printers.flatMap((printer) => printer.ports).map(({ address }) => Number(splitAddress(address).port)));
  let port = usualPort;
  while (taken.has(port)) port++;
  return port;
}
