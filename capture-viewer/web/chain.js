// The dialog that shows the hash chain's head and checks the chain.
import { get, service, url } from "./api.js";
import { action, badge, dialog, failure, field, fill, h } from "./dom.js";
import { count } from "./format.js";

const MOST_SITES = 20;

/** @param {Witness} witness */
const witnessed = (witness) =>
  h(
    "li",
    {},
    `Witnessed up to job ${witness.head.split(":")[0]} at ${witness.time.slice(0, "yyyy-mm-ddThh:mm:ss".length).replace("T", " ")} UTC `,
    `by ${witness.signer} (${count(witness.tokens, "timestamp")}). `,
    witness.trusted
      ? "The server trusts its root. Revocation was not checked."
      : "Not proved: the server does not trust its root, and anyone can make an authority of any name.",
    h("code", { class: "block" }, `Certificate SHA-256: ${witness.fingerprint}`),
  );

/** @param {Verdict} chain */
const verdict = (chain) =>
  h(
    "div",
    { class: "verdict" },
    h(
      "p",
      {},
      badge(chain.intact ? "Intact" : "Broken", chain.intact ? "good" : "bad"),
      ` ${chain.site ? `${chain.site}: ` : ""}${count(chain.jobs, "job")} checked`,
    ),
    h(
      "ul",
      {},
      chain.faults.map((fault) => h("li", {}, fault)),
      h("li", {}, `Journal: ${chain.journalEntries} ${chain.journalEntries === 1 ? "entry" : "entries"} checked`),
      chain.witnesses.map(witnessed),
      chain.unproved.map((unproved) => h("li", { class: "hint" }, `Not proved: ${unproved}`)),
    ),
  );

export function showChain() {
  const { chains } = service.info;
  const head = h("input", { placeholder: "1042:9f86d0…", spellcheck: "false" });
  const result = h("div", { role: "status" });
  const verify = async () => {
    fill(result, h("p", { class: "loading" }, "Checking every job…"));
    await get(url("/api/verify", { head: head.value.trim() })).then(
      (checked) => fill(result, checked.chains.map(verdict)),
      (error) => fill(result, failure(error)),
    );
  };
  dialog(
    "Hash chain",
    h("p", {}, "Each job is chained to the one before. Keep the head somewhere else: it proves later that nothing up to it was changed."),
    chains
      .slice(0, MOST_SITES)
      .map((chain) =>
        h(
          "p",
          {},
          h("strong", {}, chain.site ? `Head of ${chain.site}` : "Head"),
          chain.first > 1 && ` (begins at job ${chain.first})`,
          h("code", { class: "block" }, chain.head),
        ),
      ),
    chains.length > MOST_SITES && h("p", {}, `and ${count(chains.length - MOST_SITES, "more site")}`),
    chains.length <= 1 && field("An earlier head, if you have one", head),
    action("Verify now", verify, { class: "primary" }),
    result,
  );
}
