// Source of a given size. Each shape gives `{ source, output }` or `{ source, error }`, a compile error.
// In a source, `Turns` is how often code must run to be compiled. `slack` is how many more instructions or
// registers than `n` the shape may have, and `most` is the largest size worth trying. `turns` bounds `Turns`.
// One that `isManyFunctions` is left out of the tiers that would make a module of each.

const list = (n, item) => Array.from({ length: n }, (_, i) => item(i));
const lines = (n, line) => list(n, (i) => `${line(i)}\n`).join("");
const triangle = (n) => (n * (n - 1)) / 2;

/** Makes `f` hot, and prints what it gives for 7. */
const hot = (declarations, result) => ({
  source: `${declarations}\nfor (k in 1..Turns) f.call(k)\nSystem.print(f.call(7))`,
  output: `${result}\n`,
});
const body = (statements, result, before = "") => hot(`${before}\nvar f = Fn.new {|x|\n${statements}\n}`, result);
const unless = (isTooMuch, error, shape) => (isTooMuch ? { source: shape.source, error } : shape);

const TOO_DEEP = "Code cannot nest more than 256 levels deep.";
const HELP = "class Help {\n static one(x) { x > 0 ? 1 : 2 }\n}";
/** Every kind of control flow. It adds 20 to x. */
const CONTROL_FLOW = `for (i in 0...3) x = x + i
  for (e in [1, 2]) {
    if (e == 1) continue
    while (true) {
      x = x + (x > 0 && e > 0 ? Help.one(x) : 9)
      break
    }
  }
  for (c in "ab") x = x + "<%(c)>".count + Fn.new { 5 }.call()\n`;
const steps = (n) => "x = x + 1\n".repeat(n);
const locals = (n, value = (i) => `x + ${i}`) => lines(n, (i) => `var a${i} = ${value(i)}`);
const parameters = (n) => list(n, (i) => `p${i}`);

export const shapes = {
  instructions: { slack: 100, most: 10_000, make: (n) => body(`${steps(n)}${CONTROL_FLOW}return x`, 27 + n, HELP) },

  "instructions in a loop at the top level": {
    slack: 100,
    most: 3100,
    make: (n) => ({
      source: `${HELP}\n{\nvar x = 1\nfor (k in 1..Turns) {\nx = 7\n${steps(n)}${CONTROL_FLOW}}\nSystem.print(x)\n}`,
      output: `${27 + n}\n`,
    }),
  },

  "instructions after a yield": {
    slack: 100,
    most: 3100,
    make: (n) =>
      hot(
        `${HELP}\nvar g = Fn.new {|x|\nFiber.yield()\n${steps(n)}${CONTROL_FLOW}return x\n}
        var f = Fn.new {|x|\nvar fiber = Fiber.new(g)\nfiber.call(x)\nreturn fiber.call()\n}`,
        27 + n,
      ),
  },

  "instructions in a callee": {
    slack: 8,
    most: 2000,
    make: (n) =>
      body("return C.add(x) + C.add(x)", 2 * (7 + n), `class C {\n static add(x) {\n${steps(n)}return x\n}\n}`),
  },

  "calls in a function": {
    slack: 4,
    most: 2000,
    make: (n) => body(`${"x = x + Help.one(x)\n".repeat(n)}return x`, 7 + n, HELP),
  },

  "calls within calls": {
    most: 2000,
    make: (n) =>
      body(
        `return C.m${n}(x)`,
        7 + n,
        `class C {\nstatic m0(x) { x }\n${lines(n, (i) => `static m${i + 1}(x) { m${i}(x) + 1 }`)}}`,
      ),
  },

  "calls within calls, collected at the bottom": {
    turns: 2,
    isManyFunctions: true,
    most: 5000,
    make: (n) =>
      body(
        `return C.m${n}([x])[0]`,
        7 + n,
        `class C {\nstatic m0(x) { System.gc() || x }\n${lines(n, (i) => `static m${i + 1}(x) { [[1][0].max(0) + m${i}(x)[0]] }`)}}`,
      ),
  },

  "instructions of an argument": {
    slack: 8,
    turns: 2,
    most: 5000,
    make: (n) =>
      body(`return [x].map {|n| n }.reduce(x${" + 1".repeat(n)} + (System.gc() || 0)) {|a, b| a + b }`, 14 + n),
  },

  "calls in a chain": { most: 5000, make: (n) => body(`return (x${".abs".repeat(n)} + 1)${".abs".repeat(n)}`, 8) },

  "registers set aside for chains": {
    slack: 4,
    most: 110,
    make: (n) =>
      body(
        `if (x < 0) return 0\nreturn ${"(".repeat(n)}x${` && x)${".abs".repeat(8)}`.repeat(n)} + (x > 3 ? 1 : 2)`,
        8,
      ),
  },

  registers: {
    slack: 12,
    most: 1700,
    make(n) {
      const depth = Math.floor(n / 17);
      const calls = `${`g.call(${"x, ".repeat(15)}`.repeat(depth)}x > 3 ? Help.one(x) : 0${")".repeat(depth)}`;
      const g = `${HELP}\nvar g = Fn.new {|${parameters(16)}| p0 + p15 }`;
      return body(
        `${locals(n % 17)}var sum = 0\nfor (i in 0..1) sum = sum + (${calls})\nreturn sum`,
        14 * depth + 2,
        g,
      );
    },
  },

  locals: {
    slack: 2,
    most: 300,
    make: (n) =>
      unless(
        n > 254,
        "Cannot declare more than 256 variables in one scope.",
        body(`${locals(n)}return ${list(n, (i) => `a${i} + `).join("")}0`, 7 * n + triangle(n)),
      ),
  },

  "exits that store many registers": {
    most: 400,
    make: (n) => body(`var l = [0]\n${locals(200, () => "x * 1.5")}${"l[l[l[0]]]\n".repeat(n)}return a199`, 10.5),
  },

  "passes of the generator": {
    most: 240,
    make: (n) =>
      body(
        `${locals(n + 1, () => 1)}for (i in 0..2) {\n${lines(n, (i) => `if (x) a${i} = a${i + 1}`)}a${n} = [x][0]\n}\nreturn a0`,
        n < 3 ? 7 : 1,
      ),
  },

  captures: {
    slack: 4,
    most: 1100,
    make(n) {
      const declarations = lines(n, (i) => `${i % 200 ? "" : "return Fn.new {\n"}var v${i} = ${i}`);
      const use = `return Fn.new { ${list(n, (i) => `v${i} + `).join("")}0 }.call()\n`;
      return unless(
        n > 1024,
        "A function may only use 1024 variables of enclosing functions.",
        body(declarations + use + "}.call()\n".repeat(Math.ceil(n / 200)), triangle(n)),
      );
    },
  },

  fields: {
    most: 300,
    make(n) {
      const sum = list(n, (i) => `_f${i} + `).join("");
      const declaration = `class C {\nconstruct new(x) {\n${lines(n, (i) => `_f${i} = x`)}}\nsum { ${sum}0 }\n}`;
      return unless(n > 255, "A class can only have 255 fields.", body("return C.new(x).sum", 7 * n, declaration));
    },
  },

  "inherited fields": {
    most: 300,
    make(n) {
      const classes = lines(n, (i) => `class C${i + 1} is C${i} {\nconstruct new(x) { _f = x }\nf { _f }\n}`);
      const shape = body(`return C${n}.new(x).f`, 7, `class C0 {\nconstruct new(x) {}\nf { 7 }\n}\n${classes}`);
      const error = "Class 'C256' may not have more than 255 fields, including inherited ones.";
      return unless(n > 255, error, shape);
    },
  },

  "static fields": {
    most: 1100,
    make: (n) =>
      body("return C.set(x)", 7, `class C {\nstatic set(x) {\n${lines(n, (i) => `x = __f${i} = x`)}return x\n}\n}`),
  },

  arguments: {
    most: 20,
    make(n) {
      const sum = `${parameters(n).join(" + ")}${n ? "" : "0"}`;
      const declaration = `class C {\nconstruct new(${parameters(n)}) { _sum = ${sum} }\nsum { _sum }\n}`;
      const shape = body(`return C.new(${list(n, () => "x")}).sum`, 7 * n, declaration);
      return unless(n > 16, "Methods cannot have more than 16 parameters.", shape);
    },
  },

  "parts of an interpolation": {
    most: 5000,
    make: (n) => body(`return "${list(n, (i) => (i % 2 ? "-" : "%(x)")).join("")}".count`, n),
  },

  "nested interpolations": {
    most: 12,
    make: (n) =>
      unless(
        n > 8,
        "Interpolation may only nest 8 levels deep.",
        body(`return ${'"%('.repeat(n)}x${')"'.repeat(n)}`, 7),
      ),
  },

  "nested loops": {
    slack: 2,
    most: 300,
    make: (n) =>
      unless(
        n > 252,
        TOO_DEEP,
        body(`var end = x + 3\n${"while (x < end) ".repeat(n)}x = x + 1\nreturn x`, n ? 10 : 8),
      ),
  },

  "nested for loops": {
    most: 80,
    make: (n) => body(`${list(n, (i) => `for (i${i} in 1..1) `).join("")}x = x + 1\nreturn x`, 8),
  },

  "nested lists": {
    slack: 4,
    most: 300,
    make: (n) => unless(n > 253, TOO_DEEP, body(`return ${"[".repeat(n)}x${"]".repeat(n)}${"[0]".repeat(n)}`, 7)),
  },

  "yields in a loop": {
    most: 400,
    make: (n) =>
      body(
        "return fiber.call(x)",
        7,
        `var fiber = Fiber.new {|x|\nwhile (true) {\n${"x = Fiber.yield(x)\n".repeat(n + 1)}}\n}`,
      ),
  },

  "classes at one call": {
    most: 300,
    make: (n) =>
      body(
        `var sum = 0\nfor (each in [${list(n, (i) => `C${i}.new()`)}]) sum = sum + each.n + -each\nreturn sum`,
        2 * triangle(n),
        lines(n, (i) => `class C${i} {\nconstruct new() {}\nn { ${i} }\n- { n }\n}`),
      ),
  },

  "hot functions": {
    turns: 4,
    most: 500,
    make: (n) =>
      body(
        "for (g in all) x = g.call(x)\nreturn x",
        7 + triangle(n),
        `var all = [${list(n, (i) => `Fn.new {|x| x + ${i} }`)}]`,
      ),
  },

  "methods of a class": {
    most: 70_000,
    make: (n) => body(`return C.m0 + C.m${n}`, n, `class C {\n${lines(n + 1, (i) => `static m${i} { ${i} }`)}}`),
  },

  "elements of a literal": {
    most: 50_000,
    make: (n) => body(`return [${list(n, () => "x")}].count + {${list(n, (i) => `${i}: x`)}}.count`, 2 * n),
  },

  "bytes of a literal": { most: 1 << 21, make: (n) => body(`return "x" * ${n} == "${"x".repeat(n)}"`, true) },

  "digits of a number": {
    most: 300,
    make: (n) => body(`return 9${"0".repeat(n)} == Num.fromString("9e${n}")`, true),
  },

  "letters of a name": {
    most: 100,
    make: (n) =>
      unless(
        n > 63,
        "Variable name cannot be longer than 64 characters.",
        body(`var v${"x".repeat(n)} = x\nreturn v${"x".repeat(n)}`, 7),
      ),
    slack: 1,
  },

  constants: {
    most: 70_000,
    make: (n) =>
      unless(n > 65_536, "A function may only contain 65536 unique constants.", {
        source: `System.print(Fn.new {|x|\n${lines(n, (i) => `x = ${i + 1}`)}return x\n}.call(0))`,
        output: `${n}\n`,
      }),
  },

  // A module starts with the core library's 24, and then has Turns.
  "module variables": {
    most: 70_000,
    make: (n) =>
      unless(n > 65_536, "Too many module variables defined.", {
        source: `${lines(n - 25, (i) => `var v${i}`)}System.print(Turns > 0)`,
        output: "true\n",
      }),
  },

  // The reference spends two bytes on each of these statements.
  "statements to jump over": {
    slack: 1,
    most: 70_000,
    make: (n) =>
      unless(2 * n > 65_535, "Too much code to jump over.", body(`if (x < 0) {\n${"null\n".repeat(n)}}\nreturn x`, 7)),
  },

  "compile errors": {
    most: 200,
    make: (n) => ({ source: "var 1\n".repeat(n + 1), error: "Expect variable name." }),
  },
};
