// The line above the list: how many jobs match, and how many receipts were left out for their unknown total.
import { get, url } from "./api.js";
import { fill, h, reason } from "./dom.js";
import { count } from "./format.js";
import { currentSearch } from "./search.js";

/** Counting again for new jobs waits this many times as long as the last count took, so that it never keeps the service busy. */
const REST_FACTOR = 10;

/**
 * Adds up the parts of a count, and tells each sum on the way.
 * @type {(search: Record<string, string>, signal: AbortSignal, show: (sum: number, exact: boolean) => void) => Promise<void>}
 */
async function addUp(search, signal, show) {
  let sum = 0;
  let cursor = null;
  do {
    /** @type {JobCount} */
    const part = await get(url("/api/jobs/count", { ...search, cursor }), signal);
    sum += part.count;
    cursor = part.next;
    show(sum, !cursor);
  } while (cursor);
}

/** @type {(n: number, exact: boolean, thing: string) => string} */
const inWords = (n, exact, thing) => (exact ? count(n, thing) : `At least ${count(n, thing)}`);

export function matchCount() {
  const matches = h("p", {});
  const leftOut = h("p", {});
  let counting = new AbortController();
  let lastTookMs = 0;
  let exactCount = 0;

  /** @type {(n: number, exact: boolean) => void} */
  function showMatches(n, exact) {
    const { unread, ids, ...rest } = currentSearch();
    fill(
      matches,
      inWords(n, exact, unread ? "receipt" : "job"),
      unread && [" left out because the total is unknown. ", h("a", { href: url("/", { ...rest, ids }) }, "Show the matches")],
      ids && !unread && [" of those chosen by a link. ", h("a", { href: url("/", rest) }, "Search all jobs")],
    );
  }

  /** @type {(n: number, exact: boolean) => void} */
  function showLeftOut(n, exact) {
    const link = h("a", { href: url("/", { ...currentSearch(), unread: "true" }) }, "Show");
    fill(leftOut, n > 0 && [`${inWords(n, exact, "receipt")} left out because the total is unknown. `, link]);
  }

  /** @type {(first: JobPage, listed: number, signal: AbortSignal) => Promise<void>} */
  async function countAll(first, listed, signal) {
    const search = currentSearch();
    const began = performance.now();
    try {
      if (first.next)
        await addUp(search, signal, (sum, exact) => {
          if (exact) exactCount = sum;
          showMatches(exact ? sum : Math.max(sum, listed), exact);
        });
      if (first.comparesTotal) await addUp({ ...search, unread: "true" }, signal, showLeftOut);
      lastTookMs = performance.now() - began;
    } catch (error) {
      if (!signal.aborted) fill(leftOut, `Counting failed: ${reason(error)}`);
    }
  }

  /** @type {(() => Promise<void>) | null} */
  let waiting = null;
  let isBusy = false;

  /** Runs the latest count that was asked for, one at a time. */
  async function work() {
    const { signal } = counting;
    isBusy = true;
    while (waiting && !signal.aborted) {
      const run = waiting;
      waiting = null;
      await run();
      await new Promise((resume) => setTimeout(resume, lastTookMs * REST_FACTOR));
    }
    if (!signal.aborted) isBusy = false;
  }

  return {
    element: h("div", { class: "match-count", role: "status" }, matches, leftOut),

    /** Gives up the count of the search before. */
    clear() {
      counting.abort();
      counting = new AbortController();
      waiting = null;
      isBusy = false;
      exactCount = 0;
      fill(matches);
      fill(leftOut);
    },

    /** @param {JobPage} first The list's first page, which is shown already. */
    update(first) {
      const { signal } = counting;
      const listed = Math.max(first.jobs.length, exactCount);
      showMatches(first.next ? listed : first.jobs.length, !first.next);
      waiting = () => countAll(first, listed, signal);
      if (!isBusy) work();
    },
  };
}
