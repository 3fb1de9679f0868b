// The printer's side of a conversation, as rows between the commands.
import { badge, h } from "./dom.js";

/** @typedef {{ command: number } | { reply: Exchange }} Row */

const LONGEST_POLL_BYTES = 16;

/** @type {(one: Exchange, other: Exchange) => boolean} */
const isSame = (one, other) => one.direction === other.direction && one.hex === other.hex && one.meaning === other.meaning;

/** @type {(asked: Exchange, reply: Exchange) => boolean} */
const isPoll = (asked, reply) => asked.direction === "in" && reply.direction === "out" && reply.offset - asked.offset <= LONGEST_POLL_BYTES;

/**
 * A stored job writes out every round of a folded reply, after all of its polls. The page shows the first round, with a count.
 * @param {Exchange} event
 * @param {number} index
 * @param {Exchange[]} events
 * @returns {Exchange}
 */
export function asOneRound(event, index, events) {
  if (!event.rounds) return event;
  const pairs = event.hex.split(" ");
  const hex = pairs.slice(0, pairs.length / event.rounds).join(" ");
  const start = events[index - 1].offset;
  const offset = start + Math.ceil((event.offset - start) / event.rounds);
  return { ...event, hex, offset, repeats: event.rounds, until: event.offset };
}

/**
 * Counts a poll that gets the same reply again and again. The reply's `until` is the offset of its last repeat.
 * @param {Exchange[]} events
 */
function fold(events) {
  /** @type {Exchange[]} */
  const folded = [];
  for (const event of events) {
    const [asked, reply, again] = folded.slice(-3);
    if (again && isPoll(asked, reply) && isSame(asked, again) && isSame(reply, event)) {
      folded.pop();
      asked.repeats = (asked.repeats ?? 1) + (again.repeats ?? 1);
      reply.repeats = (reply.repeats ?? 1) + (event.repeats ?? 1);
      reply.until = event.until ?? event.offset;
    } else {
      folded.push({ ...event });
    }
  }
  return folded;
}

/**
 * Each reply stands after the last command that had begun to arrive when it was sent.
 * The repeats of a folded poll get no rows: `rowOfCommand` leads from them to the reply that counts them.
 * @type {(commands: ListedCommand[], events: Exchange[]) => { rows: Row[], rowOfCommand: number[] }}
 */
export function interleave(commands, events) {
  // What the till sent outside the job, such as a poll before it, leaves the offset where it was. It gets a row as replies do.
  const end = commands.reduce((total, { length }) => total + length, 0);
  const replies = fold(events).filter(({ direction, offset }, i, all) => direction === "out" || offset === (all[i + 1]?.offset ?? end));
  /** @type {Row[]} */
  const rows = [];
  let next = 0;
  const rowOfCommand = commands.map(({ offset, length, box }, command) => {
    while (next < replies.length && replies[next].offset <= offset) rows.push({ reply: replies[next++] });
    const isFolded = !box && offset + length <= (replies[next - 1]?.until ?? 0);
    if (!isFolded) rows.push({ command });
    return rows.length - 1;
  });
  return { rows: rows.concat(replies.slice(next).map((reply) => ({ reply }))), rowOfCommand };
}

/** @param {number | null | undefined} ms Since the conversation began; absent if the capture has no times. */
export function moment(ms) {
  if (typeof ms !== "number") return null;
  return h("span", { class: "moment" }, Math.abs(ms) < 1000 ? `${Number(ms.toFixed(1))} ms` : `${(ms / 1000).toFixed(3)} s`);
}

/**
 * When each part of what the till sent arrived, by the byte that it starts at.
 * @param {Exchange[]} events
 */
export const arrivals = (events) => new Map(events.filter((event) => event.direction === "in").map(({ offset, atMs }) => [offset, atMs]));

/** @param {Exchange} reply */
export function replyRow({ atMs, direction, hex, meaning = "Sent outside this job", source, repeats = 0, offset }) {
  const pairs = hex.replace(/\s/g, "").toUpperCase().match(/../g)?.join(" ");
  return h(
    "div",
    { class: `row reply ${direction}`, role: "option", "data-at": Math.max(0, offset - 1), title: `${pairs}: ${meaning}` },
    h("span", { class: "offset" }, direction === "out" ? "←" : "→"),
    h("span", { class: "name" }, pairs),
    h("span", { class: "meaning" }, source === "printer" && "Real printer: ", meaning),
    repeats > 1 && badge(`× ${repeats.toLocaleString("en")}`),
    moment(atMs),
  );
}
