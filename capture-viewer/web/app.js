// The shell: the bar, alerts, log-in, and which view an address shows.
import { ApiError, get, go, send, service } from "./api.js";
import { showChain } from "./chain.js";
import { compareView } from "./compare.js";
import { action, badge, byId, coalesce, failure, field, fill, h, reason } from "./dom.js";
import { forgetDraft } from "./draft.js";
import { count } from "./format.js";
import { inspectorView } from "./inspector.js";
import { journalView } from "./journal.js";
import { connect, disconnect, listen } from "./live.js";
import { printersView } from "./printers.js";
import { receiptsView } from "./receipts.js";
import { reportsView } from "./reports.js";
import { trafficView } from "./traffic.js";
import { inspectFile, workbenchView } from "./workbench.js";

/** @type {{ tab: string, title: string, pattern: RegExp, make: (signal: AbortSignal, ...ids: string[]) => View }[]} */
const routes = [
  { tab: "/", title: "Receipts", pattern: /^\/(?:jobs\/[^/]+)?$/, make: receiptsView },
  { tab: "/inspect", title: "Inspector", pattern: /^\/inspect$/, make: workbenchView },
  { tab: "/inspect", title: "Inspector", pattern: /^\/jobs\/([^/]+)\/inspect$/, make: inspectorView },
  { tab: "/inspect", title: "Comparison", pattern: /^\/jobs\/([^/]+)\/compare\/([^/]+)$/, make: compareView },
  { tab: "/reports", title: "Reports", pattern: /^\/reports$/, make: reportsView },
  { tab: "/journal", title: "Journal", pattern: /^\/journal$/, make: journalView },
  { tab: "/traffic", title: "Traffic", pattern: /^\/traffic$/, make: trafficView },
  { tab: "/printers", title: "Printers", pattern: /^\/printers$/, make: printersView },
];

/** @type {{ route: unknown, view: View, life: AbortController } | undefined} */
let shown;
const status = h("div", { class: "status" });
const connection = h("span", { class: "connection", role: "status" }, "Connecting…");

function show() {
  const route = routes.find(({ pattern }) => pattern.test(location.pathname)) ?? routes[0];
  document.title = `${route.title} · VirtualPrinter`;
  for (const link of byId("bar").querySelectorAll("nav a")) link.ariaCurrent = link.getAttribute("href") === route.tab ? "page" : null;
  if (shown?.route === route && shown.view.navigate?.()) return;
  shown?.life.abort();
  const life = new AbortController();
  const ids = (route.pattern.exec(location.pathname) ?? []).slice(1).map((id) => id && decodeURIComponent(id));
  shown = { route, life, view: route.make(life.signal, ...ids) };
  fill(byId("view"), shown.view.element);
}

/** @param {Info["handOn"][0]} destination */
const handOnBadge = ({ kind, backlog, fault }) =>
  badge(`${kind === "webhook" ? "Webhook" : "Copy folder"}: ${count(backlog, "job")} waiting`, fault ? "bad" : "");

async function refresh() {
  service.info = await get("/api/info");
  service.printers = (await get("/api/printers")).printers;
  const { central, handOn, health, masksCards, readOnly, rebuild } = service.info;
  fill(
    status,
    service.printers
      .filter((printer) => !printer.online)
      .map((printer) => h("a", { href: "/printers" }, badge(`${printer.name} is offline`, "bad"))),
    central &&
      badge(central.backlog ? `Centre: ${count(central.backlog, "job")} waiting` : "Centre: up to date", central.fault ? "bad" : ""),
    handOn.filter((destination) => destination.backlog > 0).map(handOnBadge),
    rebuild && badge(`Rebuilding readings: ${rebuild.done.toLocaleString("en")} of ${count(rebuild.total, "job")}`),
    badge(`Times in ${service.info.timeZone} (${service.info.timeZoneNote})`),
    masksCards && badge("Cards masked"),
    readOnly && badge("Read-only"),
  );
  const alerts = [...health.problems, ...health.warnings];
  if (alerts.join("") !== byId("alerts").textContent)
    fill(
      byId("alerts"),
      alerts.map((text) => h("p", {}, text)),
    );
}

function themeButton() {
  const root = document.documentElement;
  root.dataset.theme = localStorage.getItem("theme") ?? "";
  const toggle = () => {
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    localStorage.setItem("theme", (root.dataset.theme = isDark ? "light" : "dark"));
  };
  return h(
    "button",
    { class: "quiet", onclick: toggle, "aria-label": "Switch between light and dark", title: "Light or dark" },
    h("span", { class: "theme" }),
  );
}

const brand = () =>
  h("a", { class: "brand", href: "/" }, h("img", { src: "/web/icon.svg", alt: "", width: 24, height: 24 }), "VirtualPrinter");

function drawBar() {
  const tabs = [
    ["/", "Receipts"],
    ["/reports", "Reports"],
    ["/inspect", "Inspector"],
    ["/journal", "Journal"],
    ...(service.printers.length
      ? [
          ["/traffic", "Traffic"],
          ["/printers", "Printers"],
        ]
      : []),
  ];
  const logOut = () => send("POST", "/api/logout").then(forgetDraft).then(showLogIn);
  fill(
    byId("bar"),
    brand(),
    h(
      "nav",
      { "aria-label": "Views" },
      tabs.map(([href, text]) => h("a", { href }, text)),
    ),
    status,
    connection,
    h("button", { class: "quiet", onclick: showChain }, "Hash chain"),
    service.info.canLogOut && action(`Log out ${service.info.user}`, logOut, { class: "quiet" }),
    themeButton(),
  );
}

function showLogIn() {
  if (document.querySelector(".login")) return;
  disconnect();
  shown?.life.abort();
  shown = undefined;
  const name = h("input", { autocomplete: "username", required: true });
  const password = h("input", { type: "password", autocomplete: "current-password", required: true });
  const error = h("p", { class: "bad", role: "alert" });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    send("POST", "/api/login", JSON.stringify({ name: name.value, password: password.value })).then(start, (refusal) =>
      fill(error, reason(refusal)),
    );
  };
  fill(byId("bar"), brand(), h("div", { class: "status" }), themeButton());
  fill(byId("alerts"));
  fill(
    byId("view"),
    h(
      "form",
      { class: "card login", onsubmit },
      h("h1", {}, "Log in"),
      field("Name", name),
      field("Password", password),
      error,
      h("button", { class: "primary" }, "Log in"),
    ),
  );
  name.focus();
}

async function start() {
  try {
    await refresh();
    drawBar();
    show();
    connect();
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 401)) fill(byId("view"), failure(error, start));
  }
}

const refreshSoon = coalesce(refresh, 1000);
listen(["state", "job", "reread", "resumed", "connection"], refreshSoon);
listen(["connection"], (isUp) => {
  connection.className = `connection ${isUp ? "up" : "down"}`;
  fill(connection, isUp ? "Live" : "Reconnecting…");
});
setInterval(() => shown && !document.hidden && refreshSoon(), 5000);

addEventListener("popstate", () => shown && show());
addEventListener("logged-out", showLogIn);
addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (!link || link.hash || link.pathname.startsWith("/api/") || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link.href);
});

// A file dropped anywhere but on a file field is inspected.
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file || (event.target instanceof HTMLInputElement && event.target.type === "file")) return;
  event.preventDefault();
  inspectFile(file);
});

start();
