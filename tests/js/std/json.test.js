// Holds Json to JavaScript's own.

import assert from "node:assert/strict";
import { test } from "node:test";
import { newRandom } from "../random.js";
import { exactly, hardNumbers, inEveryEngine, literal, mismatches, SCALE } from "./support.js";

const CHARACTERS = [
  ...'ab "\\/\n\t\r\b\f\0\x1f\x7f\x80é\u07ff\u0800\u2028\ufeff\uffff😀\u{10ffff}',
  "\ud800x",
  "x\udfff",
];

function newValue(random, depth) {
  const { below } = random;
  const several = (make) => Array.from({ length: below(5) }, make);
  const text = () => several(() => CHARACTERS[below(CHARACTERS.length)]).join("");
  const inner = () => newValue(random, depth - 1);
  const leaves = [
    text,
    () => below(2000) - 1000,
    () => below(1e9) / 10 ** below(30),
    () => [null, true, false][below(3)],
  ];
  const branches = [() => several(inner), () => Object.fromEntries(several(() => [text(), inner()]))];
  return (depth > 0 && below(4) > 0 ? branches[below(2)] : leaves[below(4)])();
}

const parse = (text) => `Json.parse(${literal(text)})`;
const again = (text, indent = 0) => `Json.stringify(${parse(text)}, ${indent})`;
const invalid = (line, column, problem) => `Invalid JSON at line ${line}, column ${column}: ${problem}.`;

/** The exact decimal text of the midpoint between a positive number and the next. */
function midpointAbove(number) {
  const [whole, twos] = exactly(number).match(/-?\d+/g).map(BigInt);
  const odd = 2n * whole + 1n;
  return twos > 0n ? [odd * 2n ** (twos - 1n), 0n] : [odd * 5n ** (1n - twos), twos - 1n];
}

inEveryEngine((evaluate) => {
  const check = (rows, declarations) => assert.deepEqual(mismatches(evaluate, rows, declarations), []);

  test("generated documents are read and written as JavaScript does", () => {
    const random = newRandom(1);
    const values = Array.from({ length: 300 * SCALE }, () => newValue(random, 3));
    const texts = values.map((value, at) => JSON.stringify(value, null, ["", "\t", " \r\n"][at % 3]));
    // Maps have an order of their own.
    const linesOf = (text) => text.replace(/,$/gm, "").split("\n").sort();
    evaluate(texts.map((text, at) => again(text, at % 4))).forEach((written, at) => {
      const expected = JSON.stringify(values[at], null, at % 4);
      assert.deepEqual(JSON.parse(written), values[at]);
      assert.equal(written.length, expected.length);
      if (at % 4 > 0) assert.deepEqual(linesOf(written), linesOf(expected));
    });
  });

  test("damaged documents are refused exactly when JavaScript refuses them", () => {
    const random = newRandom(2);
    const { below } = random;
    const damage = ["", "", ...'[]{}:,"\\/ \n\f\0-+.01eEux\u00a0', "\\u", "00", "null", "//"];
    const texts = Array.from({ length: 1500 * SCALE }, () => {
      const characters = [...JSON.stringify(newValue(random, 2))];
      characters.splice(below(characters.length + 1), below(2), damage[below(damage.length)]);
      return characters.slice(0, below(8) === 0 ? below(characters.length) : undefined).join("");
    }).filter((text) => !text.startsWith("\ufeff"));
    const finite = (_, value) => (value === Infinity || value === -Infinity ? assert.fail() : value);
    let refused = 0;
    evaluate(texts.map((text) => again(text))).forEach((written, at) => {
      const isRefused = written.startsWith("Invalid");
      if (isRefused) assert.throws(() => JSON.parse(texts[at], finite), undefined, texts[at]);
      else assert.deepEqual(JSON.parse(written), JSON.parse(texts[at]), texts[at]);
      refused += isRefused;
    });
    assert.ok(refused > texts.length / 4 && refused < texts.length * 0.9);
  });

  test("numbers are written as JavaScript does, and read back exactly", () => {
    check(
      hardNumbers(newRandom(3), 1500 * SCALE).flatMap((number) => [
        [`Json.stringify(${exactly(number)})`, Object.is(number, -0) ? "-0" : number],
        [`${parse(`${number}`)} == ${exactly(number)}`, true],
      ]),
    );
  });

  test("digits at, just above and just below a midpoint round correctly", () => {
    const texts = hardNumbers(newRandom(4), 100 * SCALE).flatMap((number) => {
      const [digits, scale] = midpointAbove(Math.abs(number));
      const long = digits * 10n ** 900n;
      return [`${digits}e${scale}`, `${long + 1n}E${scale - 900n}`, `-${long - 1n}e${scale - 900n}`];
    });
    texts.push(
      "0e999999999999",
      "1e-400",
      `1e-${"9".repeat(400)}`,
      `1e${"9".repeat(400)}`,
      `0.${"0".repeat(400)}1e+401`,
    );
    const tooLarge = invalid(1, 1, "the number is too large");
    check(
      texts.map((text) =>
        Number.isFinite(+text) ? [`${parse(text)} == ${exactly(+text)}`, true] : [parse(text), tooLarge],
      ),
    );
  });

  test("an error says where it is, and what was expected", () => {
    const bytes = (...list) => Buffer.from([0x22, ...list, 0x22]);
    check([
      [parse(""), invalid(1, 1, "expected a value but found the end of the text")],
      [parse('\ufeff["é😀" 1]'), invalid(1, 7, "expected ',' or ']' but found '1'")],
      [parse('{\r\n"a":1,\r\r\n }'), invalid(4, 2, "expected a key in double quotes but found '}'")],
      [parse('{"a" 1}'), invalid(1, 6, "expected ':' but found '1'")],
      [parse("01"), invalid(1, 2, "expected the end of the text but found '1'")],
      [parse("1\0"), invalid(1, 2, "expected the end of the text but found U+0000")],
      [parse("\ufeff\ufeff1"), invalid(1, 1, "expected a value but found U+feff")],
      [parse("1.e5"), invalid(1, 3, "expected a digit but found 'e'")],
      [parse("tru"), invalid(1, 4, "expected 'true' but found the end of the text")],
      [parse('"a\nb"'), invalid(1, 3, "expected an escape but found U+000a")],
      [parse('"a'), invalid(1, 3, `expected '"' but found the end of the text`)],
      [parse('"\\ud800\\u12'), invalid(1, 12, "expected a hexadecimal digit but found the end of the text")],
      [parse("[-1e309]"), invalid(1, 2, "the number is too large")],
      ...[[0x80], [0xc0, 0x80], [0xe0, 0x9f, 0x80], [0xed, 0xa0, 0x80], [0xf4, 0x90, 0x80, 0x80], [0xe2, 0x82]].map(
        (list) => [parse(bytes(...list)), invalid(1, 2, `expected UTF-8 but found the byte 0x${list[0].toString(16)}`)],
      ),
      ["Json.parse(1)", "Text must be a string."],
    ]);
  });

  test("escapes, repeated keys and negative zero", () => {
    const keys = Array.from({ length: 400 }, (_, at) => `"${at % 190}":${at}`);
    check([
      [again('"\\ud83d\\uDE00\\ud83d\\u0041\\/\\u00e9"'), '"😀\\ud83dA/é"'],
      [again('{"a":1,"a":2}'), '{"a":2}'],
      [`["0", "19", "20", "189"].map {|key| ${parse(`{${keys}}`)}[key] }.toList`, "[380, 399, 210, 379]"],
      [again("[-0,-0.0e1,-1e-999]"), "[-0,-0,-0]"],
      [again('[[],{},{"a":[1]}]', '"\\t"'), JSON.stringify([[], {}, { a: [1] }], null, "\t")],
    ]);
  });

  test("nesting ends at 512 levels", () => {
    const nested =
      'var Nested = Fn.new {|depth| (1...depth).reduce([]) {|inner, n| n % 2 == 0 ? [inner] : {"a": inner} } }';
    const tooDeep = "arrays and objects nest more than 512 deep";
    check(
      [
        ['Json.stringify(Json.parse("[" * 512 + "]" * 512)) == "[" * 512 + "]" * 512', true],
        ['Json.parse("[" * 513 + "]" * 513)', invalid(1, 513, tooDeep)],
        ['Json.parse("{\\"\\":" * 100 * 100)', invalid(1, 2049, tooDeep)],
        ["Json.stringify(Nested.call(512)).count", 256 * '[]{"a":}'.length],
        ["Json.stringify(Nested.call(513))", "JSON cannot nest more than 512 deep."],
        ["Json.stringify(Nested.call(5000), 2)", "JSON cannot nest more than 512 deep."],
      ],
      nested,
    );
  });

  test("toJson, cycles, and what JSON cannot hold", () => {
    const declarations = `
      class Box {
        construct new(make) { _make = make }
        toJson { _make.call(this) }
        static endless { Box.new { Box.endless } }
        static nested(depth) { Box.new { depth == 0 ? 1 : [Box.nested(depth - 1)] } }
      }
      var Shared = [1]
      var Ring = [{}]
      Ring[0]["back"] = Ring`;
    const cycle = "JSON cannot hold a value that contains itself.";
    const indent = "Indent must be a whole number from 0 to 10, or a string of up to 10 spaces and tabs.";
    check(
      [
        ['Json.stringify([Box.new { {"a": Box.new { 1 }} }])', '[{"a":1}]'],
        ["Json.stringify(Box.nested(512)).count", 1025],
        ["Json.stringify([Shared, Shared])", "[[1],[1]]"],
        ["Json.stringify(Box.new { Json.stringify([null]) })", '"[null]"'],
        ["Json.stringify(Ring)", cycle],
        ["Json.stringify(Box.new {|box| [box] })", cycle],
        ["Json.stringify(Box.endless)", "JSON cannot nest more than 512 deep."],
        ["Json.stringify(0 / 0)", "JSON cannot hold nan."],
        ["Json.stringify([-1 / 0])", "JSON cannot hold -infinity."],
        ["Json.stringify({1: 2})", "JSON cannot hold the key 1, which is not a string."],
        ["Json.stringify(1..2)", "Range does not implement 'toJson'."],
        ...["a\\xff", "é\\x80", "\\xed\\xa0", "\\n\\x80"].map((text) => [
          `Json.stringify("${text}")`,
          "JSON cannot hold a string that is not UTF-8.",
        ]),
        ...["-1", "11", "1.5", '"x"', "null"].map((each) => [`Json.stringify(1, ${each})`, indent]),
      ],
      declarations,
    );
  });
});
