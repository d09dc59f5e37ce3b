// Holds the tools' parser to the VM's, and the formatter to its promises.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { format, Project } from "../../../dist/language.js";
import { VM } from "../../../dist/node.js";
import { parse } from "../../../npm/language/syntax/parser.js";
import { readSuite, SUITES } from "../../support/script-suites.js";
import { generatedPrograms } from "../programs.js";

const vm = new VM();
after(() => vm.free());
const project = new Project();
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 3000);
/** Only a compiler can know these. */
const SIZE_LIMITS = /Too much code to jump over|unique constants/;

const textsOf = (source) => {
  const { tokens, comments } = parse(source);
  return [tokens, comments].map((list) => list.map(({ text }) => text));
};

function assertAgrees(source) {
  const { text, tokens, comments } = parse(source);
  let end = 0;
  for (const token of tokens.concat(comments).sort((a, b) => a.start - b.start)) {
    if (token.start < end || /[^ \t\r\ufeff]/.test(text.slice(end, token.start))) assert.fail(`Lost text of ${source}`);
    end = token.end;
  }
  project.set("main.wren", source);
  const ours = project.diagnostics("main.wren").find(({ severity }) => severity === "error");
  const theirs = vm.check(source, "checked").find(({ message }) => !SIZE_LIMITS.test(message));
  if (!ours !== !theirs) assert.fail(`${JSON.stringify(ours ?? theirs)} only, in ${JSON.stringify(source)}`);
  if (ours) return;
  const formatted = format(source);
  assert.deepEqual(textsOf(formatted), textsOf(source));
  assert.equal(format(formatted), formatted);
}

const suites = SUITES.filter(({ skip }) => !skip);
const scripts = suites.flatMap((suite) => [...readSuite(suite).values()].map(String));

test("every script gets the VM's verdict", () => scripts.forEach(assertAgrees));

test("so do generated programs", async () => {
  let count = 0;
  for await (const { programs } of generatedPrograms(1, 20, { cold: { heat: 1 } })) {
    for (const source of Object.values(programs).flat()) {
      assertAgrees(source);
      count++;
    }
  }
  assert.ok(count >= 20);
});

test("so do truncated and damaged scripts, and every question about them gets an answer", () => {
  let seed = 1;
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const short = scripts.filter(({ length }) => length > 0 && length < 2500);
  const pieces = [
    ...'{}()[]|.,=#!?:"%\\\n\r -_é',
    ..."/* // super this class var static construct is 0x 1e".split(" "),
  ];
  for (let round = 0; round < ROUNDS; round++) {
    const script = short[below(short.length)].replace(/\/\/.*/g, "");
    const { tokens } = parse(script);
    const [{ start, end }, other] = [tokens[below(tokens.length)], tokens[below(tokens.length)]];
    const [before, rest] = [script.slice(0, start), script.slice(end)];
    const source = [
      script.slice(0, below(script.length + 1)),
      before + rest,
      before + other.text + rest,
      before + pieces[below(pieces.length)] + script.slice(start),
      `${before}\n${script.slice(start)}`,
    ][round % 5];
    assertAgrees(source);
    const offset = Math.min(start + below(2), source.length);
    for (const question of ["completions", "hover", "signatureHelp", "definition", "references", "rename", "symbols"]) {
      project[question]("main.wren", offset, "renamed");
    }
  }
});

test("the limits are the VM's", () => {
  const list = (count, each, separator = "\n") => Array.from({ length: count }, (_, i) => each(i)).join(separator);
  for (let n = 250; n <= 258; n++) {
    const locals = list(n, (i) => `var v${i}`);
    assertAgrees(`{\n${locals}\n}`);
    assertAgrees(`class A {\nf(a) {\n${locals}\nfor (i in 1..2) {\nvar b\n}\n}\n}`);
    assertAgrees(`class A {\nf {\n${list(n, (i) => `_f${i} = 1`)}\n}\n}`);
    for (const [open, close] of ["()", "[]", ["-", ""], ["if (1) ", ""], ["{\n", "\n}"]]) {
      assertAgrees(`${open.repeat(n)}1${close.repeat(n)}`);
    }
  }
});

test("deep and long input does not overflow the stack", () => {
  const N = 20_000;
  const chain = (each) => Array.from({ length: N }, (_, i) => each(i)).join("\n");
  const deep = ["(", "[", "{\n", "-", "a.b {", "class A {\nf {\n", '"%(', "a = "].map((open) => open.repeat(N));
  const long = [
    `1${".abs".repeat(N)}`,
    `1${" + 1 || 2".repeat(N)}`,
    `${"1 ? 2 : ".repeat(N)}3`,
    `${"if (1) 2 else ".repeat(N)}3`,
    `${chain((i) => `var V${i} = V${i + 1}.abs`)}\nvar V${N} = 1`,
    `${chain((i) => `class C${i} is C${i + 1} {}`)}\nclass C${N} {}\nC0.new().f`,
  ];
  for (const source of [...deep, ...long]) {
    project.set("main.wren", source);
    const hasErrors = project.diagnostics("main.wren").some(({ severity }) => severity === "error");
    assert.equal(hasErrors, deep.includes(source), source.slice(0, 30));
    project.completions("main.wren", source.length);
  }
});

test("the formatter follows the manual's style", () => {
  const cases = {
    "var a=[ 1,- 2 ].map{ | x,y|x*2}": "var a = [1, -2].map {|x, y| x * 2 }",
    "for(i in 1 .. 2+3){ }": "for (i in 1..2 + 3) {}",
    'var m={ "a" :1?2:3,"%( 1+2 )":{ } }': 'var m = {"a": 1 ? 2 : 3, "%( 1+2 )": {}}',
    "class A is B{\n\t[ i ] = ( v ){_a [i]=v}\n + (o){!o}\n#! k=1\nx = (v){super (v)}\n}":
      "class A is B {\n  [i]=(v) { _a[i] = v }\n  +(o) { !o }\n  #!k = 1\n  x=(v) { super(v) }\n}",
    "if (a&&\nb){\nc\n.d{\ne\n}\n}else{\n// f\n}  ":
      "if (a &&\n    b) {\n  c\n    .d {\n      e\n    }\n} else {\n  // f\n}",
    "\ufeff  a.b( 1 )   // b \r\n \r\n": "\ufeffa.b(1)   // b \r\n\r\n",
    "{\r a\r}\r": "{\r  a\r}\r",
    "1+2 \r\r\n3\r\r\n": "1 + 2\r\r\n3\r\r\n",
    // Laying these out would change whether the CR in the string is a line end.
    '"a\rb"+c\r\n ': '"a\rb"+c\r\n ',
    '"a\rb" /* c *//* d */': '"a\rb" /* c *//* d */',
    "\r 1+2\n ": "1 + 2\n",
    "1+2\r\n ": "1 + 2\r\n",
  };
  for (const [source, expected] of Object.entries(cases)) assert.equal(format(source), expected);
  assert.throws(() => format("a\nb["), { name: "SyntaxError", message: "2:3: Expect an expression." });
});
