// Holds Text to JavaScript's strings and numbers, and to the Unicode data of the engine.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { newRandom } from "../random.js";
import { exactly, hardNumbers, inEveryEngine, literal, mismatches, SCALE } from "./support.js";

const [, version] = /Database, version ([\d.]+)\./.exec(
  readFileSync(new URL("../../../npm/std/text.wren", import.meta.url), "utf8"),
);
const sameUnicode = { skip: version !== process.versions.unicode && `The tables are those of Unicode ${version}.` };

const points = Array.from({ length: 0x110000 }, (_, point) => point);

/** The simple mappings of the characters whose full mappings are longer. The others have none. */
const IOTA_SUBSCRIPTS = [0x1f80, 0x1f90, 0x1fa0].flatMap((row) => points.slice(row, row + 8));
const SIMPLE = {
  upper: new Map([
    ...IOTA_SUBSCRIPTS.map((point) => [point, point + 8]),
    [0x1fb3, 0x1fbc],
    [0x1fc3, 0x1fcc],
    [0x1ff3, 0x1ffc],
  ]),
  lower: new Map([[0x130, 0x69]]),
};

/** An expression that lists what a block gives for each code point, if anything. */
const survey = (block) =>
  `(0..0x10ffff).map {|point| Survey.${block}(point, String.fromCodePoint(point)) }.toList.where {|x| x }.join(" ")`;
const SURVEY = `class Survey {
  static upper(point, text) { change(point, text, Text.upper(text)) }
  static lower(point, text) { change(point, text, Text.lower(text)) }
  static change(point, from, to) { from != to && "%(point):%(to.codePoints.join("+"))" }
  static kind(point, text) {
    var last = __kind
    __kind = (Text.isDigit(text) ? 1 : 0) + (Text.isLetter(text) ? 2 : 0) + (Text.isSpace(text) ? 4 : 0)
    return __kind != last && "%(point):%(__kind)"
  }
}`;

inEveryEngine((evaluate, engine) => {
  const check = (rows) => assert.deepEqual(mismatches(evaluate, rows), []);

  // The others would take long, and tell nothing new.
  if (engine === "generated code") {
    for (const [name, method] of [
      ["upper", "toUpperCase"],
      ["lower", "toLowerCase"],
    ]) {
      test(`${name} is the simple mapping of every code point`, sameUnicode, () => {
        const expected = points.flatMap((point) => {
          const full = [...String.fromCodePoint(point)[method]()];
          const simple = full.length === 1 ? full[0].codePointAt(0) : (SIMPLE[name].get(point) ?? point);
          return simple === point ? [] : `${point}:${simple}`;
        });
        assert.deepEqual(evaluate([survey(name)], SURVEY)[0].split(" "), expected);
      });
    }

    test("every code point is of the right kind", sameUnicode, () => {
      const kindOf = (text) => /[0-9]/.test(text) + 2 * /\p{L}/u.test(text) + 4 * /\p{White_Space}/u.test(text);
      const kinds = points.map((point) => kindOf(String.fromCodePoint(point)));
      const expected = points
        .filter((point) => kinds[point] !== kinds[point - 1])
        .map((point) => `${point}:${kinds[point]}`);
      assert.deepEqual(evaluate([survey("kind")], SURVEY)[0].split(" "), expected);
    });
  }

  test("whole strings, and bytes that are not UTF-8", () => {
    check([
      ['Text.upper("straße ǆ ᾳ ÿ 𐐨 `az{")', "STRAßE Ǆ ᾼ Ÿ 𐐀 `AZ{"],
      ['Text.lower("İ ΟΔΟΣ ẞ @AZ[")', "i οδοσ ß @az["],
      ['Text.upper("aé" * 200 * 200) == "AÉ" * 200 * 200', true],
      ['Text.upper("\\x80a\\xc3z\\xe0\\x81\\xa1\\xf0") == "\\x80A\\xc3Z\\xe0\\x81\\xa1\\xf0"', true],
      ['Text.reverse("\\x80é\\x80\\xe2\\x82") == "\\x82\\xe2\\x80é\\x80"', true],
      ['["", "12", "1a", "٣"].map {|text| Text.isDigit(text) }.toList', "[false, true, false, false]"],
      ['["", "é字", "a b", "\\xe9"].map {|text| Text.isLetter(text) }.toList', "[false, true, false, false]"],
      ['["", " \\n\\u00a0", " a", "\\x85"].map {|text| Text.isSpace(text) }.toList', "[false, true, false, false]"],
    ]);
  });

  test("compare, reverse and padding go by code points", () => {
    const { below } = newRandom(1);
    const characters = [..."abé\uffff😀"];
    const some = (least) => Array.from({ length: least + below(4) }, () => characters[below(5)]);
    const key = (list) => list.map((each) => characters.indexOf(each)).join("");
    const spelt = (digits) => digits.replace(/\d/g, (digit) => characters[digit]);
    const rows = Array.from({ length: 150 * SCALE }, () => [some(0), some(1), below(10) - 1]).flatMap(
      ([a, b, width]) => {
        const [first, second] = [a, b].map((list) => literal(list.join("")));
        return [
          [`Text.compare(${first}, ${second})`, (key(a) > key(b)) - (key(a) < key(b))],
          [`Text.reverse(${first})`, a.toReversed().join("")],
          ...["padStart", "padEnd"].map((pad) => [
            `Text.${pad}(${first}, ${width}, ${second})`,
            spelt(key(a)[pad](width, key(b))),
          ]),
        ];
      },
    );
    check([...rows, ["Text.padStart(7, 3)", "  7"], ["Text.padEnd(-1.5, 5)", "-1.5 "]]);
  });

  test("fixed rounds the exact value, as toFixed does", () => {
    const random = newRandom(2);
    const rows = hardNumbers(random, 1000 * SCALE).map((number) => {
      const places = random.below(random.below(4) === 0 ? 101 : 9);
      const isLarge = Math.abs(number) >= 1e21;
      const expected = isLarge ? BigInt(number) + (0).toFixed(places).slice(1) : number.toFixed(places);
      return [`Text.fixed(${exactly(number)}, ${places})`, expected];
    });
    const ties = [
      [0.5, 0],
      [2.5, 0],
      [-0.125, 2],
      [9.9999999, 3],
      [-0.001, 2],
      [5e-8, 7],
    ];
    check([
      ...rows,
      ...ties.map(([number, places]) => [`Text.fixed(${number}, ${places})`, number.toFixed(places)]),
      ["[Text.fixed(0 / 0, 1), Text.fixed(-1 / 0, 1), Text.fixed(-0, 1)]", "[nan, -infinity, 0.0]"],
    ]);
  });

  test("group separates the thousands of the whole part", () => {
    check([
      ['[0, 999, -100, 1000, -1234567.125].map {|n| Text.group(n) }.join(" ")', "0 999 -100 1,000 -1,234,567.125"],
      ["Text.group(9007199254740991)", "9,007,199,254,740,991"],
      ['Text.group(Text.fixed(123456.5, 4), "’")', "123’456.5000"],
      ['Text.group("+1000 €")', "+1,000 €"],
      ["Text.group(1 / 0)", "infinity"],
    ]);
  });

  test("to and from every radix", () => {
    const rows = points.slice(2, 37).flatMap((radix) =>
      [0, radix - 1, -radix, 123456789012, Number.MAX_SAFE_INTEGER].flatMap((number) => [
        [`Text.toRadix(${number}, ${radix})`, number.toString(radix)],
        [`Text.fromRadix("${number.toString(radix).toUpperCase()}", ${radix}) == ${number}`, true],
      ]),
    );
    const digits = points.slice(0, 256).map((byte) => {
      const digit = Number.parseInt(String.fromCharCode(byte), 36);
      return [`Text.fromRadix(${literal([byte])}, 36)`, Number.isNaN(digit) ? null : digit];
    });
    check([...rows, ...digits, ...["", "-", "12", " 1", "1.0"].map((text) => [`Text.fromRadix("${text}", 2)`, null])]);
  });

  test("a wrong argument is named", () => {
    check([
      ...["upper(1)", "lower(null)", 'compare("", 1)', "reverse([])", "isDigit(1)", "fromRadix(1, 2)"].map((call) => [
        `Text.${call}`,
        "Text must be a string.",
      ]),
      ["Text.padEnd(null, 1)", "Value must be a string or a number."],
      ['Text.padStart("", 1 / 0)', "Width must be a whole number."],
      ['Text.padStart("", 1, "")', "Fill must be a non-empty string."],
      ['Text.fixed("1", 1)', "Number must be a number."],
      ["Text.fixed(1, 101)", "Places must be a whole number from 0 to 100."],
      ["Text.group(1, 1)", "Separator must be a string."],
      ["Text.toRadix(1, 1)", "Radix must be a whole number from 2 to 36."],
      ["Text.toRadix(0.5, 2)", "Number must be a whole number between -2^53 and 2^53."],
      ['Text.fromRadix("20000000000000", 16)', "Number is too large to hold exactly."],
    ]);
  });
});
