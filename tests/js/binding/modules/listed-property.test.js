// Makes random class hierarchies and lists, and checks that "listed" exposes exactly what was listed.
// WREN_SEED and WREN_ROUNDS choose other cases.

import assert from "node:assert/strict";
import { EventEmitter } from "node:events";
import { test } from "node:test";
import { friendlyVM } from "../../friendly.js";
import { newRandom } from "../../random.js";

const FIRST_SEED = Number(process.env.WREN_SEED ?? 1);
const ROUNDS = Number(process.env.WREN_ROUNDS ?? 60);

const [METHODS, ACCESSORS, FIELDS] = [
  ["run", "stop", "map"],
  ["size", "count"],
  ["x", "secret"],
];
/** Each signature that the classes can have, with Wren that uses it. */
const USES = new Map([
  ...METHODS.flatMap((name) => [
    [`${name}()`, `.${name}()`],
    [`${name}(_)`, `.${name}(1)`],
  ]),
  ...[...ACCESSORS, ...FIELDS].flatMap((name) => [
    [name, `.${name}`],
    [`${name}=(_)`, `.${name} = 1`],
  ]),
]);
const NEVER_LISTED = [
  ".constructor",
  ".prototype",
  ".emit(1)",
  ".defaultMaxListeners",
  ".iterate(null)",
  '["x"]',
  ".valueOf()",
];

function addMembers(owner, random) {
  for (const name of random.some(METHODS)) owner[name] = () => ({ name, leak() {} });
  for (const name of random.some(ACCESSORS)) Object.defineProperty(owner, name, { get: () => 1, set() {} });
}

/** A class is absent from the module, there without a list, or there with one. */
function newHierarchy(random) {
  const nodes = [];
  for (let i = 0, count = 2 + random.below(6); i < count; i++) {
    const parent = nodes[random.below(nodes.length + 1)];
    const jsClass = class extends (parent?.jsClass ?? [EventEmitter, Set, class {}][random.below(3)]) {
      constructor() {
        super();
        this.x = 1;
        this.secret = () => {};
      }
    };
    addMembers(jsClass, random);
    addMembers(jsClass.prototype, random);
    const signatures = [...USES.keys()];
    const list = [
      ...random.some(["new()"]),
      ...random.some(signatures),
      ...random.some(signatures).map((each) => `static ${each}`),
    ];
    const presence = random.below(4);
    nodes.push({ name: `C${i}`, jsClass, parent, isDefined: presence > 0, list: presence > 1 ? list : undefined });
  }
  return nodes;
}

/** What an instance is to have: the lists of its class and of all its superclasses. */
const inheritedList = (node) => (node ? [...(node.list ?? []), ...inheritedList(node.parent)] : []);

function check(seed) {
  const random = newRandom(seed);
  const nodes = newHierarchy(random);
  const defined = nodes.filter(({ isDefined }) => isDefined).sort(() => random.below(3) - 1);
  const instanceOf = (i) => new nodes[i].jsClass();
  const Make = { direct: instanceOf, nested: (i) => [{ it: instanceOf(i) }], via: (i, block) => block(instanceOf(i)) };
  const lists = defined.filter(({ list }) => list).map(({ name, list }) => [name, list]);

  const vm = friendlyVM();
  vm.defineModule(
    "main",
    { Make, ...Object.fromEntries(defined.map(({ name, jsClass }) => [name, jsClass])) },
    { access: "listed", members: { Make: ["direct(_)", "nested(_)", "via(_,_)"], ...Object.fromEntries(lists) } },
  );
  const assertReaches = (receiver, uses, expected) => {
    const attempts = uses.map((use) => `Fiber.new { ${receiver}${use} }.try()`);
    const outcomes = vm.eval(`[${attempts.join(",\n")}]`);
    const reached = uses.filter(
      (_, i) =>
        !/ does not implement |^Cannot convert an instance/.test(typeof outcomes[i] === "string" ? outcomes[i] : ""),
    );
    assert.deepEqual(
      reached,
      uses.filter((use) => expected.includes(use)),
      `seed ${seed}: ${receiver}`,
    );
    const hasFunction = (value) => typeof value === "function" || (value instanceof Map && value.has("leak"));
    assert.ok(!outcomes.some(hasFunction), `seed ${seed}: ${receiver} gave a function`);
  };
  const uses = [...USES.values(), ...NEVER_LISTED];

  for (const [i, node] of nodes.entries()) {
    const expected = inheritedList(node).map((signature) => USES.get(signature));
    const routes = [`Make.direct(${i})`, `Make.nested(${i})[0]["it"]`, `Make.via(${i}) {|it| it }`];
    if (node.list?.includes("new()")) routes.push(`${node.name}.new()`);
    for (const route of routes) assertReaches(`(${route})`, uses, expected);
    if (!node.isDefined) continue;

    const own = node.list ?? [];
    const statics = own.map((each) =>
      each === "new()" ? ".new()" : each.startsWith("static ") && USES.get(each.slice(7)),
    );
    for (const route of [node.name, `Make.direct(${i}).type`]) assertReaches(route, [".new()", ...uses], statics);

    const source = new RegExp(`foreign class ${node.name} \\{([^}]*)\\}`).exec(vm.declarations())[1];
    const shown = Array.from(source.matchAll(/foreign (.*)/g), (match) =>
      match[1].replace("p0", "_").replace("static new", "new"),
    );
    const inherited = inheritedList(node.parent).filter((signature) => USES.has(signature));
    assert.deepEqual(new Set(shown), new Set([...own, ...inherited]), `seed ${seed}: declarations of ${node.name}`);
  }
  vm.free();
}

test('"listed" exposes exactly what was listed', () => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + ROUNDS; seed++) check(seed);
});
