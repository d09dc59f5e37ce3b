// Random edits of the fields of a family of classes, among failed and interrupted reloads, old blocks, collections
// and clones, against a model.
// A long run: SEEDS=500 node tests/js/binding/life/reload-fields-property.test.js

import assert from "node:assert/strict";
import { test } from "node:test";
import { TEST_MODE } from "../../../../js/slots/config.js";
import { friendlyVM } from "../../friendly.js";
import { newRandom } from "../../random.js";

const SEEDS = Number(process.env.SEEDS ?? 6);
const NAMES = ["_a", "_b", "_c", "_d", "_e"];
const CLASSES = 6;

const classSource = (id, parent, fields) => `
  class C${id} is ${parent < 0 ? "Object" : `C${parent}`} {
    construct new() {}
    get${id} { [${fields}] }
    ${fields.map((name) => `set${id}${name}(v) { ${name} = v }\nread${id}${name} { Fn.new { ${name} } }`).join("\n")}
  }`;

function check(seed) {
  const random = newRandom(seed);
  const pick = (list) => list[random.below(list.length)];
  const ids = Array.from({ length: CLASSES }, (_, id) => id);
  const parents = ids.map((id) => random.below(id + 1) - 1);
  const lineage = (id) => (id < 0 ? [] : [id, ...lineage(parents[id])]);
  const newFields = () => NAMES.filter(() => random.below(2)).sort(() => random.below(3) - 1);
  const sourceOf = (fields) => ids.map((id) => classSource(id, parents[id], fields[id])).join("");

  // A slot maps each instance to the instance that its field holds. A field that comes back has a new slot.
  let fields = ids.map(newFields);
  let slots = fields.map((names) => new Map(names.map((name) => [name, new Map()])));
  let readers = [];
  let pollsLeft = -1;
  const mode = seed % 3 === 0 ? { jit: "eager", [TEST_MODE]: { collectAlways: true } } : {};
  let vm = friendlyVM({ ...mode, interruptFn: () => pollsLeft-- === 0 });
  // The ballast gives a collection something to be stopped in.
  vm.run(`${sourceOf(fields)}
    var All = [${ids.map((id) => `C${id}.new()`)}]
    var Readers = []
    var Ballast = List.filled(${mode.jit ? 0 : 1e5}, All[-1])
    var Index = Fn.new {|v| v && All.indexOf(v[0]) }`);

  function withField(action) {
    const object = pick(ids);
    const id = pick(lineage(object));
    const name = pick(fields[id]);
    if (name) action(object, `${id}${name}`, slots[id].get(name));
  }
  function reload(ending, polls) {
    const edited = fields.map((names) => (random.below(2) ? names : newFields()));
    pollsLeft = polls;
    try {
      vm.reload(sourceOf(edited) + ending);
      fields = edited;
      slots = fields.map((names, id) => new Map(names.map((name) => [name, slots[id].get(name) ?? new Map()])));
    } catch (error) {
      assert.match(error.message, ending ? /'none'/ : /^Interrupted/);
    }
    pollsLeft = -1;
  }
  const write = () =>
    withField((object, field, slot) => {
      slot.set(object, pick(ids));
      vm.run(`All[${object}].set${field}([All[${slot.get(object)}]])`);
    });
  const steps = [
    write,
    write,
    write,
    () => reload("", -1),
    () => reload("", random.below(24)),
    () => reload("\nvar fails = null.none", -1),
    () =>
      withField((object, field, slot) => {
        readers.push(() => slot.get(object) ?? null);
        vm.run(`Readers.add(All[${object}].read${field})`);
      }),
    () => {
      readers = readers.slice(1);
      vm.run("if (Readers.count > 0) Readers.removeAt(0)");
    },
    () => vm.collectGarbage(pick([undefined, { milliseconds: 0 }])),
    () => {
      const original = vm;
      vm = original.clone();
      original.free();
    },
  ];
  const owners = ids.flatMap((object) => lineage(object).map((id) => [object, id]));
  for (let step = 0; step < 60; step++) {
    pick(steps)();
    const lists = [...owners.map(([object, id]) => `All[${object}].get${id}`), "Readers.map {|f| f.call() }"];
    assert.deepEqual(
      vm.eval(`[${lists}].map {|list| list.map(Index).toList }.toList`),
      [
        ...owners.map(([object, id]) => fields[id].map((name) => slots[id].get(name).get(object) ?? null)),
        readers.map((read) => read()),
      ],
      `seed ${seed}, step ${step}`,
    );
  }
  assert.equal(vm.eval("Ballast.all {|each| each == All[-1] }"), true);
  vm.free();
}

test("fields keep their values through any series of edits", (t) => {
  // Each poll finds that it is time to ask.
  let now = 0;
  t.mock.method(performance, "now", () => (now += 5));
  for (let seed = 1; seed <= SEEDS; seed++) check(seed);
});
