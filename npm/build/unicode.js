// Renews the tables at the end of npm/std/text.wren, from the Unicode data of the Node that runs this.

import { readFileSync, writeFileSync } from "node:fs";

const FILE = new URL("../std/text.wren", import.meta.url);
const MARK = "// The rest of this file is written by npm/build/unicode.js.\n";
const WIDTH = 120;

const characters = Array.from({ length: 0x110000 }, (_, point) => String.fromCodePoint(point));
/** @type {(text: string) => number} */
const pointOf = (text) => text.codePointAt(0) ?? 0;

// JavaScript has the full mappings. The simple ones differ only where those give several characters.
const titleCases = new Map(characters.filter((each) => /\p{Lt}/u.test(each)).map((each) => [each.toLowerCase(), each]));
/** @param {string} character */
function simpleUpper(character) {
  const full = character.toUpperCase();
  return pointOf([...full].length === 1 ? full : (titleCases.get(character) ?? character));
}
/** @param {string} character */
const simpleLower = (character) => pointOf(character.toLowerCase());

/** @param {(character: string) => number} mapping */
function caseRows(mapping) {
  /** @type {number[][]} */
  const rows = [];
  for (let point = 0x80; point < characters.length; point++) {
    const shift = mapping(characters[point]) - point;
    if (shift === 0) continue;
    const [first, last, step, lastShift] = rows.at(-1) ?? [];
    const continues = shift === lastShift && (first === last ? point - last <= 2 : point - last === step);
    if (continues) rows[rows.length - 1] = [first, point, point - last, shift];
    else rows.push([point, point, 1, shift]);
  }
  return rows;
}

/** @param {RegExp} pattern */
function rangeRows(pattern) {
  /** @type {number[][]} */
  const rows = [];
  characters.forEach((character, point) => {
    if (!pattern.test(character)) return;
    const last = rows.at(-1);
    if (last?.[1] === point - 1) last[1] = point;
    else rows.push([point, point]);
  });
  return rows;
}

/** @type {(name: string, rows: number[][]) => string} */
function getter(name, rows) {
  const lines = [""];
  for (const [first, last, ...rest] of rows) {
    const row = ` ${[`0x${first.toString(16)}`, `0x${last.toString(16)}`, ...rest].join(", ")},`;
    if (`     ${lines.at(-1)}${row}`.length > WIDTH) lines.push("");
    lines[lines.length - 1] += row;
  }
  const list = lines.map((line) => `     ${line}`).join("\n");
  return `  static ${name} {\n    return __${name} = __${name} || [\n${list.slice(0, -1)}\n    ]\n  }`;
}

const tables = `// The tables are derived from the Unicode Character Database, version ${process.versions.unicode}.
// Copyright Unicode, Inc. Used under the Unicode License v3: https://www.unicode.org/license.txt
class Unicode_ {
  // A row is a first and a last code point, the step between those that change, and what is added to them.
${getter("upper", caseRows(simpleUpper))}

${getter("lower", caseRows(simpleLower))}

  // A row is a first and a last code point.
${getter("digits", rangeRows(/[0-9]/))}

${getter("spaces", rangeRows(/\p{White_Space}/u))}

${getter("letters", rangeRows(/\p{L}/u))}
}
`;

writeFileSync(FILE, readFileSync(FILE, "utf8").split(MARK)[0] + MARK + tables);
