// The event stream. Views listen for "job", "ocr", "reread", "layout", "state" and "traffic", and for "resumed" after a gap.

const events = new EventTarget();
/** @type {EventSource | undefined} */
let source;

/** @type {(names: string[], listener: (data: any) => void, signal?: AbortSignal) => void} */
export function listen(names, listener, signal) {
  for (const name of names) events.addEventListener(name, (event) => listener(/** @type {CustomEvent} */ (event).detail), { signal });
}

/** @type {(name: string, detail?: unknown) => void} */
const announce = (name, detail) => void events.dispatchEvent(new CustomEvent(name, { detail }));

export function disconnect() {
  source?.close();
  source = undefined;
}

export function connect() {
  disconnect();
  const own = (source = new EventSource("/api/events"));
  for (const name of ["job", "ocr", "reread", "layout", "state", "traffic"])
    own.addEventListener(name, (event) => announce(name, JSON.parse(event.data)));
  own.addEventListener("open", () => {
    announce("connection", true);
    announce("resumed");
  });
  own.addEventListener("error", () => {
    announce("connection", false);
    // The browser retries a broken stream by itself, but not a refused one.
    if (own.readyState === EventSource.CLOSED) setTimeout(() => source === own && connect(), 3000);
  });
}

// A browser allows six connections to one host, so hidden tabs give theirs up.
document.addEventListener("visibilitychange", () => {
  if (document.hidden) source?.close();
  else if (source) connect();
});
