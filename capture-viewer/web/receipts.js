// The live list of jobs, with the chosen one beside it.
import { get, go, jobPath, url } from "./api.js";
import { badge, coalesce, failure, fill, h, loading } from "./dom.js";
import { firstRun } from "./first-run.js";
import { dateTime, flags, lines } from "./format.js";
import { jobDetail } from "./job.js";
import { listen } from "./live.js";
import { matchCount } from "./match-count.js";
import { currentSearch, searchForm } from "./search.js";

const chosenId = () => decodeURIComponent(location.pathname.split("/")[2] ?? "");

/** The words that the search wants, without its OR, its figures and what it leaves out. */
const wantedWords = () =>
  (currentSearch().q ?? "")
    .replace(/(?<!\S)(?:OR(?!\S)|-"[^"]*"|-\p{L}\S*)/gu, "")
    .toLowerCase()
    .replace(/(?<!\S)(?:total|number|date|type)(?:\s*[<>]=?\s*|[:=])(?:"[^"]*"|\S)+/g, "")
    .split(/[\s"*]+/)
    .filter(Boolean);

/** @param {Job} job */
function total({ kind, figures }) {
  if (figures.total === null) return kind === "receipt" && h("span", { class: "id" }, "no total read");
  return h("span", { class: "amount", title: figures.source === "ocr" ? "The total, read by OCR" : "The total" }, figures.total);
}

/** @param {Job} job */
function row(job) {
  const [title, ...rest] = lines(job);
  const words = wantedWords();
  const hit = rest.find((line) => words.some((word) => line.toLowerCase().includes(word)));
  return h(
    "li",
    { "data-id": job.id },
    h(
      "a",
      { href: url(jobPath(job.id), currentSearch()), tabindex: -1 },
      h("span", { class: "line" }, h("strong", {}, title), total(job)),
      h("span", { class: "snippet" }, hit ? h("mark", {}, hit) : rest.slice(0, 6).join(" · ")),
      h(
        "span",
        { class: "meta" },
        h("span", {}, `#${job.sequence}`),
        h("time", { datetime: job.time }, dateTime(job.time)),
        h("span", {}, job.printer),
        h("span", {}, job.site ?? job.sender),
        flags(job).map(({ text, tone }) => badge(text, tone)),
      ),
    ),
  );
}

/** @param {AbortSignal} signal */
export function receiptsView(signal) {
  const search = searchForm();
  const matches = matchCount();
  const list = h("ul", { "aria-label": "Jobs, newest first" });
  const warnings = h("div", { role: "alert" });
  const foot = h("div", { class: "foot" });
  const detail = h("section", { class: "detail", "aria-label": "Job" });
  const element = h(
    "div",
    { class: "receipts" },
    h(
      "section",
      { class: "list", "aria-label": "Search and results" },
      search.element,
      matches.element,
      h("div", { class: "rows" }, warnings, list, foot),
    ),
    detail,
  );
  const rows = () => /** @type {HTMLElement[]} */ ([...list.children]);
  let searching = new AbortController();
  let showing = new AbortController();
  let [searched, shownKey] = ["?", "?"];
  /** @type {string | null} */
  let next = null;

  /** @type {(cursor?: string) => Promise<JobPage>} */
  const page = (cursor) => get(url("/api/jobs", { ...currentSearch(), cursor }), searching.signal);

  /** @param {Job} job */
  function renewRow(job) {
    rows()
      .find((item) => item.dataset.id === job.id)
      ?.replaceWith(row(job));
    showChosen();
  }

  /** With no job in the address, the newest is shown. */
  function showChosen(force = false) {
    const id = chosenId() || rows()[0]?.dataset.id;
    const wasEmpty = element.classList.contains("empty");
    // The first job gets its own address, so that a phone shows it and not the list.
    if (wasEmpty && id && !chosenId() && !searched) return go(jobPath(id), { replace: true });
    const all = rows();
    for (const item of all) {
      const link = /** @type {HTMLElement} */ (item.firstElementChild);
      link.ariaCurrent = item.dataset.id === id ? "true" : null;
      link.tabIndex = item.dataset.id === id || item === all[0] ? 0 : -1;
    }
    element.classList.toggle("chosen", Boolean(chosenId()));
    element.classList.toggle("empty", !id && !searched && !foot.childElementCount && !warnings.childElementCount);
    if (wasEmpty && element.classList.contains("empty")) return;
    if (shownKey === `${id} ${searched}` && id && !force) return;
    shownKey = `${id} ${searched}`;
    showing.abort();
    showing = new AbortController();
    fill(detail, id ? jobDetail(id, showing.signal, renewRow) : element.classList.contains("empty") && firstRun(showing.signal));
  }

  /** @param {string} [cursor] */
  async function load(cursor) {
    const { signal: own } = searching;
    next = null;
    fill(foot, loading());
    if (!cursor) matches.clear();
    try {
      const result = await page(cursor);
      if (cursor) list.append(...result.jobs.map(row));
      else fill(list, result.jobs.map(row));
      if (!cursor) fill(warnings);
      if (!cursor) matches.update(result);
      search.offerPrinters(result.jobs.map((job) => job.printer));
      const unseen = result.warnings.filter((warning) => !warnings.textContent?.includes(warning));
      warnings.append(...unseen.map((warning) => h("p", { class: "note bad" }, warning)));
      next = result.next;
      fill(
        foot,
        !list.childElementCount && searched && h("p", { class: "state" }, "No job matches. ", h("a", { href: "/" }, "Clear the search")),
      );
    } catch (error) {
      if (own.aborted) return;
      if (!cursor) fill(list);
      fill(
        foot,
        failure(error, () => load(cursor)),
      );
    }
    showChosen();
    // Observing afresh reports again if the end is still in sight.
    endWatcher.disconnect();
    endWatcher.observe(foot);
  }

  const endWatcher = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && next && load(next), {
    root: list.parentElement,
    rootMargin: "400px",
  });

  const addNewest = coalesce(async () => {
    if (foot.querySelector(".loading")) return void setTimeout(() => signal.aborted || addNewest(), 200);
    const first = await page();
    const { jobs } = first;
    const known = new Map(rows().map((item) => [item.dataset.id, item]));
    // A new receipt whose total is unknown changes a count, though it is not listed.
    if (first.comparesTotal || jobs.some((job) => !known.has(job.id))) matches.update(first);
    // With no overlap there may be a gap, so the list starts again.
    if (!jobs.some((job) => known.has(job.id))) return jobs.length || foot.querySelector(".error") ? load() : undefined;
    jobs.reduce((/** @type {Element | null} */ before, job) => {
      const item = known.get(job.id) ?? row(job);
      if (!item.isConnected) list.insertBefore(item, before ? before.nextSibling : list.firstChild);
      return item;
    }, null);
    showChosen();
  }, 300);
  listen(["job", "ocr", "resumed"], addNewest, signal);
  listen(
    ["reread", "layout"],
    () => {
      searching.abort();
      searching = new AbortController();
      shownKey = "?";
      load();
    },
    signal,
  );
  listen(
    ["ocr"],
    (job) => {
      rows()
        .find((item) => item.dataset.id === job.id)
        ?.replaceWith(row(job));
      showChosen(shownKey.startsWith(`${job.id} `));
    },
    signal,
  );

  addEventListener(
    "keydown",
    (event) => {
      const target = /** @type {HTMLElement} */ (event.target);
      if (event.ctrlKey || event.metaKey || event.altKey || target.closest("input, select, textarea, dialog")) return;
      const step = { j: 1, k: -1, ...(target.closest(".detail") ? {} : { ArrowDown: 1, ArrowUp: -1 }) }[event.key];
      if (event.key !== "/" && !step) return;
      event.preventDefault();
      if (!step) return search.focus();
      const link = rows()[rows().findIndex((item) => item.querySelector("[aria-current]")) + step]?.querySelector("a");
      link?.focus();
      if (link) go(link.href, { replace: true });
    },
    { signal },
  );
  signal.addEventListener("abort", () => [searching, showing].forEach((work) => work.abort()));
  signal.addEventListener("abort", matches.clear);

  function navigate() {
    const wanted = url("", currentSearch());
    if (wanted === searched) showChosen();
    else {
      searched = wanted;
      searching.abort();
      searching = new AbortController();
      search.update();
      load();
    }
    return true;
  }

  navigate();
  return { element, navigate };
}
