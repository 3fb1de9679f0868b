// Adding, changing and removing a printer. The forms are dialogs, which no live refresh touches.
import { send, service } from "./api.js";
import { LOOPBACK, unusedPort } from "./addresses.js";
import { action, badge, dialog, fill, h, reason, toast } from "./dom.js";
import { OFF, settingGroups, text } from "./setting-controls.js";
import { changeSettings, loadSettings, printerPath, settingsOf, withoutFlags } from "./settings.js";

/** @typedef {import("./setting-controls.js").Offered} Offered */
/** @typedef {ReturnType<typeof settingRow>} Row */

const NEW_PRINTER = { baud: 9600, idle: 2, drawerSeconds: 3 };

/** @param {Setting} setting */
function sourceBadge({ source, flag }) {
  if (source === "flag") return badge(`fixed by ${flag}`, "warn");
  if (source === "viewer") return badge("set here", "in");
  return badge(source === "file" ? "config file" : "default");
}

/**
 * One setting with its source and the place for its refusal.
 * @param {Offered} offered
 * @param {(key: string) => Promise<unknown>} [putBack]
 */
function settingRow({ key, label, control, help }, putBack) {
  const id = `setting-${key}`;
  const source = h("span", { class: "source" });
  const outcome = h("p", { role: "alert", id: `${id}-outcome` });
  const inputs = h("fieldset", { class: "row" }, control.input, control.extra);
  control.input.id = id;
  control.input.setAttribute("aria-describedby", outcome.id);
  const element = h(
    "div",
    { class: "field setting", "data-key": key },
    h("div", { class: "row" }, h("label", { for: id }, label), source),
    inputs,
    outcome,
    help && h("span", { class: "hint" }, help),
  );
  let saved = JSON.stringify(control.read());

  /** @type {(words: string, tone?: string) => void} */
  function say(words, tone = "") {
    fill(outcome, words).className = tone;
    control.input.ariaInvalid = tone === "bad" ? "true" : null;
  }

  return {
    key,
    control,
    element,
    inputs,
    say,
    isEdited: () => JSON.stringify(control.read()) !== saved,
    /** @param {Setting} setting */
    show(setting) {
      control.show(setting.value);
      saved = JSON.stringify(control.read());
      inputs.disabled = !setting.editable;
      const canPutBack = putBack && setting.editable && setting.source === "viewer";
      fill(
        source,
        putBack && sourceBadge(setting),
        canPutBack && action("Put back", () => putBack(key), { class: "link", "aria-label": `Put back ${label}` }),
      );
    },
    /** @param {string} message */
    refuse(message) {
      say(withoutFlags(message), "bad");
      element.closest("details")?.setAttribute("open", "");
      control.input.focus();
      outcome.scrollIntoView({ block: "nearest" });
    },
  };
}

/**
 * The row that a refusal is about: the key that it begins with, the flag or the value that it names, or the only change.
 * @type {(message: string, rows: Row[]) => Row | undefined}
 */
function rowAtFault(message, rows) {
  const edited = rows.filter((row) => row.isEdited());
  /** @param {Row} row */
  const isQuoted = (row) => {
    const value = row.control.read();
    return typeof value === "string" && value.length > OFF.length && message.includes(value);
  };
  return (
    rows.find((row) => message.startsWith(`${row.key}:`)) ??
    rows.find((row) => message.includes(`with ${row.key}`)) ??
    edited.find(isQuoted) ??
    (edited.length === 1 ? edited[0] : undefined)
  );
}

/** @type {(row: Row, printer: string) => HTMLElement} */
const forwardTest = (row, printer) =>
  action("Test", async () => {
    const forward = row.control.read();
    if (forward === OFF) return row.refuse("Type the real printer's address first.");
    row.say("Trying…");
    try {
      const result = await send("POST", `${printerPath(printer)}/test-forward`, JSON.stringify({ forward }));
      row.say(result.message, result.answers ? "good" : "bad");
    } catch (error) {
      row.refuse(reason(error));
    }
  });

/**
 * @param {Settings} all
 * @param {object} form
 * @param {string} form.title
 * @param {string} form.verb
 * @param {string} form.tester The printer that tests a pass-through address.
 * @param {(changes: Record<string, unknown>) => Promise<unknown>} form.save Is given the edited settings alone.
 * @param {(key: string) => Promise<unknown>} [form.putBack]
 * @param {Row[]} [form.leading] Rows before the groups.
 * @param {Child} [form.more] Buttons beside the first.
 */
function openForm(all, { title, verb, tester, save, putBack, leading = [], more }) {
  const groups = settingGroups(all).map((group) => ({ ...group, rows: group.settings.map((one) => settingRow(one, putBack)) }));
  const rows = [...leading, ...groups.flatMap((group) => group.rows)];
  for (const row of rows) if (row.key === "forward") row.inputs.append(forwardTest(row, tester));
  const refusal = h("p", { class: "bad", role: "alert" });
  const submit = h("button", { class: "primary", disabled: !all.editable }, verb);

  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    fill(refusal);
    for (const row of rows) row.say("");
    submit.disabled = true;
    try {
      await save(Object.fromEntries(rows.filter((row) => row.isEdited()).map((row) => [row.key, row.control.read()])));
      box.close();
    } catch (error) {
      const row = rowAtFault(reason(error), rows);
      row?.refuse(reason(error));
      fill(refusal, row ? "Nothing was changed." : reason(error));
    }
    submit.disabled = false;
  }

  /** @param {Row[]} some */
  const grid = (some) =>
    h(
      "div",
      { class: "setting-grid" },
      some.map((row) => row.element),
    );
  const form = h(
    "form",
    { onsubmit },
    !all.editable && h("p", { class: "note" }, all.whyNot),
    leading.length > 0 && grid(leading),
    groups.map((group) => h("details", { open: !group.isFolded }, h("summary", {}, group.title), grid(group.rows))),
    h("footer", {}, refusal, h("div", { class: "row" }, submit, h("span", { class: "gap" }), more)),
  );
  // The browser cannot point at a bad field that is folded away.
  form.addEventListener("invalid", (event) => /** @type {Element} */ (event.target).closest("details")?.setAttribute("open", ""), true);
  const box = dialog(title, form);
  box.classList.add("wide");
  return { box, rows };
}

/** @type {(name: string, done: () => void) => void} */
function askRemoval(name, done) {
  const refusal = h("p", { class: "bad", role: "alert" });
  async function remove() {
    try {
      await send("DELETE", printerPath(name));
      box.close();
      toast(`Removed ${name}.`);
      done();
    } catch (error) {
      fill(refusal, reason(error));
    }
  }
  const box = dialog(
    `Remove ${name}`,
    h("p", {}, "Tills can no longer print to it. Its jobs stay in the archive."),
    refusal,
    action("Remove the printer", remove, { class: "primary" }),
  );
}

/** @type {(name: string, changed: () => void) => Promise<void>} */
export async function editPrinter(name, changed) {
  const all = await loadSettings();
  const printer = settingsOf(all, name);
  if (!printer) throw new Error(`There is no printer named “${name}” any more.`);

  /** @param {Record<string, unknown>} changes */
  async function save(changes) {
    if (!Object.keys(changes).length) return;
    const { settings } = await changeSettings(name, changes);
    // Unsetting one puts it back, and the config file may have a value for it.
    const kept = Object.keys(changes).filter((key) => changes[key] === null && settings[key].value !== null);
    if (kept.length) toast(`Saved, but ${kept.join(" and ")} cannot be unset here: the config file's value is in use.`, "bad");
    else toast("The settings are saved and in use.");
    changed();
  }

  /** @param {string} key */
  async function putBack(key) {
    const own = /** @type {Row} */ (rows.find((row) => row.key === key));
    try {
      const { settings } = await changeSettings(name, { [key]: null });
      for (const row of rows) if (row === own || !row.isEdited()) row.show(settings[row.key]);
      own.say("Put back, and in use.", "good");
      own.control.input.focus();
      changed();
    } catch (error) {
      own.refuse(reason(error));
    }
  }

  function removed() {
    box.close();
    changed();
  }

  const more = all.editable && h("button", { type: "button", onclick: () => askRemoval(name, removed) }, "Remove…");
  const { box, rows } = openForm(all, { title: `Settings of ${name}`, verb: "Save", tester: name, save, putBack, more });
  for (const row of rows) {
    const setting = printer.settings[row.key];
    row.show({ ...setting, editable: all.editable && setting.editable });
    if (setting.source !== "default") row.element.closest("details")?.setAttribute("open", "");
  }
}

/** @param {() => void} added */
export async function addPrinter(added) {
  const all = await loadSettings();
  const name = settingRow({ key: "name", label: "Name", control: text("Such as kitchen") });
  name.control.input.setAttribute("required", "");

  /** @param {Record<string, unknown>} changes */
  async function save(changes) {
    await send("POST", "/api/printers", JSON.stringify(changes));
    toast(`Added ${changes.name}.`);
    added();
  }

  const { rows } = openForm(all, { title: "Add a printer", verb: "Add the printer", tester: all.printers[0].name, save, leading: [name] });
  const defaults = new Map(Object.entries(NEW_PRINTER));
  for (const row of rows) row.show({ value: defaults.get(row.key), source: "default", editable: all.editable });
  rows.find((row) => row.key === "tcp")?.control.show(`${LOOPBACK}:${unusedPort(9100, service.printers)}`);
  name.control.input.focus();
}
