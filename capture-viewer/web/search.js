// The search box and filters. Their state lives in the address, so that every search has a URL.
//
// The address is / or /jobs/ID, with the filters of GET /api/jobs as its parameters:
//   /?q=type:refund+total>50&from=2026-11-01&to=2026-11-30&printer=bar&sender=192.168.0.21&site=shop&kind=receipt
//   /?ids=12,15,40               just these jobs, at most 500
//   /?q=total>50&unread=true     the receipts that this search leaves out because their total is unknown
// A switch, such as pulse, is on when it is "true". Build an address with url("/", {...}), which escapes the values.
import { get, go, parameters, service, url } from "./api.js";
import { dialog, field, fill, h, select } from "./dom.js";
import { count } from "./format.js";

const TEXT_FILTERS = ["q", "from", "to", "site", "printer", "sender", "kind", "ids", "unread"];
const EXAMPLES = ["refund OR storno", "-word", '"a phrase"', "type:refund", "total:10..50", "number:1035", "date:today"];
const SWITCHES = [
  ["pulse", "Opens the drawer"],
  ["diagnostics", "Has diagnostics"],
  ["card", "Has a card number"],
  ["unforwarded", "Not on paper"],
];

/** The search in the address, as the API's parameters. */
export function currentSearch() {
  const all = parameters();
  return Object.fromEntries(
    [...TEXT_FILTERS, ...SWITCHES.map(([name]) => name)].filter((name) => all[name]).map((name) => [name, all[name]]),
  );
}

function showExport() {
  const progress = h("p", { role: "status" });
  /** @type {(format: string, title: string, about: string) => HTMLElement} */
  const choice = (format, title, about) => {
    const ticket = Math.random().toString(36).slice(2);
    const watch = async () => {
      for (; box.open; await new Promise((resume) => setTimeout(resume, 500))) {
        const { jobs } = await get(url("/api/export/progress", { ticket }));
        fill(progress, `${count(jobs, "job")} written. The browser shows when the file is complete.`);
      }
    };
    return h(
      "a",
      {
        class: "choice",
        href: url("/api/export", { ...currentSearch(), format, ticket }),
        download: true,
        onclick: () => watch().catch(() => {}),
      },
      h("strong", {}, title),
      about,
    );
  };
  const box = dialog(
    Object.keys(currentSearch()).length ? "Export this search" : "Export all jobs",
    choice("pdf", "PDF", "Every receipt at true size, with a bookmark each"),
    choice("csv", "CSV", "A row a job, for a spreadsheet"),
    choice("jsonl", "JSON Lines", "A line a job, for programs"),
    choice("zip", "Bundle", "Bytes, PDFs, index and chain proof, which can be verified offline"),
    progress,
  );
}

/**
 * A date may be typed in words, or picked from the browser's calendar.
 * @type {(label: string, name: string, placeholder: string) => HTMLElement}
 */
function dateField(label, name, placeholder) {
  const typed = h("input", { name, placeholder, autocomplete: "off" });
  const calendar = h("input", { type: "date", tabindex: -1, "aria-hidden": "true", onchange: () => (typed.value = calendar.value) });
  const open = () => {
    calendar.value = /^\d{4}-\d\d-\d\d$/.test(typed.value) ? typed.value : "";
    calendar.showPicker();
  };
  const element = field(label, typed);
  const button = h("button", { type: "button", "aria-label": `Pick the ${name} date`, onclick: open });
  element.append(h("div", { class: "date" }, typed, button, calendar));
  return element;
}

/** A list of the service's printers. The centre and a bundle have none of their own, so there a name can also be typed. */
function printerField() {
  const isList = service.printers.length > 0;
  const choices = isList ? select({ name: "printer" }, [["", "All printers"]], "") : h("datalist", { id: "printer-names" });
  const element = field("Printer", isList ? choices : h("input", { name: "printer", list: choices.id, autocomplete: "off" }));
  element.append(choices);
  const offered = new Set([""]);

  /** @param {string[]} names */
  function offer(names) {
    for (const name of names) {
      if (!offered.has(name)) choices.append(h("option", { value: name }, name));
      offered.add(name);
    }
  }

  offer(service.printers.map((printer) => printer.name));
  return { element, offer };
}

export function searchForm() {
  const printers = printerField();
  const sites = service.info.chains.flatMap((chain) => chain.site ?? []);
  /** @type {(name: string, placeholder?: string) => HTMLElement} */
  const input = (name, placeholder) => h("input", { name, placeholder, autocomplete: "off" });
  const box = h("input", {
    name: "q",
    type: "search",
    placeholder: "Words, amounts, total>50",
    "aria-label": "Search",
    "aria-keyshortcuts": "/",
    autocomplete: "off",
  });
  const summary = h("summary", {});
  const form = h(
    "form",
    { class: "search", role: "search" },
    h("div", { class: "row" }, box, h("button", { type: "button", onclick: showExport }, "Export")),
    h(
      "details",
      {},
      summary,
      h(
        "div",
        { class: "filters" },
        dateField("From", "from", "last month"),
        dateField("To", "to", "today"),
        sites.length > 0 && field("Site", select({ name: "site" }, [["", "All sites"], ...sites], "")),
        printers.element,
        field("Sender", input("sender", "192.168.0.21")),
        field(
          "Kind",
          select(
            { name: "kind" },
            [
              ["", "All kinds"],
              ["receipt", "Receipts"],
              ["event", "Events"],
              ["foreign", "Unknown language"],
              ["prune", "Pruning"],
            ],
            "",
          ),
        ),
        h(
          "div",
          { class: "switches" },
          SWITCHES.map(([name, text]) => h("label", {}, h("input", { type: "checkbox", name, value: "true" }), text)),
        ),
        h("p", { class: "hint" }, `Dates are read in ${service.info.timeZone}.`),
        h("p", { class: "hint" }, `Search for ${EXAMPLES.join(" · ")}`),
      ),
    ),
    h("input", { type: "hidden", name: "ids" }),
    h("button", { hidden: true }, "Search"),
  );

  let timer = 0;
  const apply = () => {
    clearTimeout(timer);
    go(url(location.pathname, /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)))), { replace: true });
  };
  form.addEventListener("change", apply);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    apply();
  });
  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => box.isConnected && apply(), 250);
  });

  return {
    element: form,
    focus: () => box.focus(),

    /** Adds printers to the list, since jobs may be from one that the service no longer has. */
    offerPrinters: printers.offer,

    /** Shows the address's search. */
    update() {
      const search = currentSearch();
      printers.offer([search.printer ?? ""]);
      for (const control of form.querySelectorAll("[name]")) {
        const own = /** @type {HTMLInputElement} */ (control);
        if (own.type === "checkbox") own.checked = own.name in search;
        else own.value = search[own.name] ?? "";
      }
      const filters = Object.keys(search).filter((name) => !["q", "ids", "unread"].includes(name)).length;
      fill(summary, filters ? `Filters (${filters})` : "Filters");
    },
  };
}
