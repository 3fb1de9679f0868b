// The checks of `vprinter doctor`, in a dialog.
import { get } from "./api.js";
import { action, badge, dialog, failure, fill, h, loading } from "./dom.js";
import { count } from "./format.js";

/** The worst come first. */
const SEVERITIES = [
  ["problem", "Problem", "bad"],
  ["note", "Note", "warn"],
  ["ok", "OK", "good"],
];

/** @param {{ severity: string, text: string }[]} findings */
function report(findings) {
  const problems = findings.filter((finding) => finding.severity === "problem").length;
  const items = SEVERITIES.map(([severity, word, tone]) =>
    findings.filter((finding) => finding.severity === severity).map(({ text }) => h("li", {}, badge(word, tone), h("span", {}, text))),
  );
  return [
    h("p", { class: problems ? "note bad" : "note" }, problems ? `Found ${count(problems, "problem")}.` : "Found no problem."),
    h("ul", { class: "checks" }, items),
  ];
}

function showDoctor() {
  const result = h("div", { role: "status" });
  async function check() {
    fill(result, loading());
    fill(result, await get("/api/doctor").then(({ findings }) => report(findings), failure));
  }
  dialog("Check for problems", result, action("Check again", check)).classList.add("wide");
  check();
}

export const doctorButton = () => h("button", { onclick: showDoctor }, "Check for problems");
