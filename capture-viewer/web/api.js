// Talking to the service, and what the page knows of it.

export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** The service's description of itself. The shell loads it before any view. */
export const service = { info: /** @type {Info} */ ({}), printers: /** @type {Printer[]} */ ([]) };

export const mayOperate = () => service.info.role !== "auditor" && !service.info.readOnly;

/** @type {(path: string, parameters?: Record<string, string | null | undefined>) => string} */
export function url(path, parameters = {}) {
  const query = new URLSearchParams(/** @type {string[][]} */ (Object.entries(parameters).filter(([, value]) => value)));
  return query.size ? `${path}?${query}` : path;
}

/** @param {string} id */
export const jobPath = (id) => `/jobs/${encodeURIComponent(id)}`;

/** @type {(address: string, options?: RequestInit) => Promise<Response>} */
export async function request(address, options = {}) {
  const response = await fetch(address, { ...options, headers: { "X-Viewer": "1" } }).catch((error) => {
    throw options.signal?.aborted ? error : new ApiError("The service cannot be reached.", 0);
  });
  if (response.ok) return response;
  if (response.status === 401 && address !== "/api/login") dispatchEvent(new Event("logged-out"));
  const problem = await response.json().catch(() => ({}));
  throw new ApiError(problem.detail ?? `The service answered ${response.status}.`, response.status);
}

/** @type {(address: string, signal?: AbortSignal) => Promise<any>} */
export const get = async (address, signal) => (await request(address, { signal })).json();

/** @type {(method: string, address: string, body?: BodyInit) => Promise<any>} */
export const send = async (method, address, body) => (await request(address, { method, body })).json();

/** @type {(address: string, options?: { replace?: boolean }) => void} */
export function go(address, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
}

export const parameters = () => Object.fromEntries(new URLSearchParams(location.search));

/** @param {Record<string, string>} changes To the address's parameters, made without showing the view again. */
export const remember = (changes) => history.replaceState(null, "", url(location.pathname, { ...parameters(), ...changes }));
