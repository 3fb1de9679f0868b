// Rebuilds core/Printing/Text/code-pages.txt, the tables that .NET lacks. Run `npm ci` first.
import { writeFileSync } from "node:fs";
import encoder from "@point-of-sale/codepage-encoder";

const same = `cp771 cp772 cp774 cp851 cp853 cp1001 cp1098 cp1125 cp3001 cp3002 cp3011 cp3012 cp3021 cp3041
  cp3840 cp3841 cp3843 cp3844 cp3845 cp3846 cp3847 cp3848 iso8859-7 latvian tcvn3 thai11 thai13 thai14 thai16 thai18 thai42`;
const sources = {
  ...Object.fromEntries(same.split(/\s+/).map((name) => [name, name])),
  cp928: "star/cp928",
  katakana: "epson/katakana",
  kz1048: "rk1048",
  "tcvn3-capitals": "tcvn3capitals",
  star: "star/standard",
  "star-katakana": "star/katakana",
  "star-cp874": "star/cp874",
};

// Where the source has stand-ins rather than characters, such as for Thai's stacked marks, the table has holes.
const doubtful = (name, byte, code) =>
  (name === "cp928" && byte < 0xa0) ||
  (name === "cp1001" && (byte === 0xc0 || byte > 0xe7)) ||
  (name.startsWith("thai") &&
    code >= 0xe00 &&
    code < 0xe80 &&
    (name === "thai42" ? (byte > 0x9a && byte < 0xa1) || byte === 0xde || byte > 0xe4 : code !== 0xe00 + byte - 0xa0));

const additions = {
  // The source has the pause sign for a double bar.
  star: { 0xfc: 0x2551 },
  "star-katakana": { 0xfc: 0x2551 },
  // Brazil's NBR 9611 has these where ISO 8859-1 has its multiplication and division signs.
  cp3847: { 0xd7: 0x152, 0xf7: 0x153 },
  // ABICOMP runs Ì Í Î Ï, and the source has Í twice.
  cp3848: { 0xae: 0xcf },
  // The source fills the three unassigned bytes from Latin-1.
  "iso8859-7": { 0xae: 0, 0xd2: 0, 0xff: 0 },
};

// Star's pages have bars and corners of Unicode's Legacy Computing block.
// A table holds no surrogate pairs, so the nearest rule stands in.
const legacyBlock = 0x1fb70;
const nearestRules = "││││││──────└┌┐┘▔▔▀▀▀▀▀▐▐▐▐▐";
const inBasicPlane = (code) => (code > 0xffff ? (nearestRules.codePointAt(code - legacyBlock) ?? 0) : code);

const character = (code) =>
  code >= 0xa0 && (code < 0xe000 || code > 0xf8ff) ? String.fromCodePoint(code) : code === 0x20 ? " " : "\uFFFD";
const rows = Object.entries(sources).map(([name, source]) => {
  const codes = { ...encoder.getCodepoints(source, true), ...additions[name] };
  const upper = Array.from({ length: 128 }, (_, i) => (doubtful(name, 128 + i, codes[128 + i]) ? 0 : codes[128 + i]));
  return `${name}\t${upper.map(inBasicPlane).map(character).join("")}`;
});
const header = "# A name, a tab, and the characters of bytes 80 to FF. Made by tools/build-code-pages.mjs; see NOTICE.md.";
writeFileSync(new URL("../core/Printing/Text/code-pages.txt", import.meta.url), [header, ...rows, ""].join("\n"));
