// Random trips and events on a family of VMs, against a model of what each one holds. SEEDS=1000 runs more.

import assert from "node:assert/strict";
import { test } from "node:test";
import { EVENTS } from "./events.js";
import { ACCESS, LIMITS } from "./guards.js";
import { applies, asCase, breakLimit, carriersOf, carry, checkAccess } from "./trips.js";
import { WAYS } from "./ways.js";
import { World } from "./world.js";

const SEEDS = Number(process.env.SEEDS ?? 12);
const STEPS = 100;

function randomFrom(seed) {
  let state = seed;
  return (items) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((state / 2 ** 32) * items.length)];
  };
}

/** What one VM should have: the guard of each value that it holds, and the version of its source. */
const newModel = (vm, from) => ({ vm, held: new Map(from?.held), version: from?.version ?? 0 });

function compare({ vm, held, version }) {
  assert.deepEqual([...vm.eval("Held.keys.toList")].sort(), [...held.keys()].sort());
  assert.equal(vm.eval("Version.number"), version);
  for (const [key, guard] of held) checkAccess(vm, guard, `Held["${key}"]`);
}

async function play(seed) {
  const pick = randomFrom(seed);
  const pickEntry = (table) => pick(Object.entries(table));
  const world = new World();
  let models = [newModel(world.vm)];

  const withEventInside = async (model, trip) => {
    const [name, event] = pickEntry(EVENTS);
    if (event.fitsInside) world.meanwhile = () => event.happen(world);
    await asCase([`with ${name} inside`], trip);
    world.meanwhile = () => {};
    model.version = world.version;
  };
  const steps = {
    give({ vm, held }) {
      const [key, guard] = [pick([..."abcdef"]), pickEntry(ACCESS)[1]];
      vm.run(`Held["${key}"] = ${guard.given}`);
      held.set(key, guard);
    },
    drop({ vm, held }) {
      const key = pick([..."abcdef"]);
      vm.run(`Held.remove("${key}")`);
      held.delete(key);
    },
    async carry(model) {
      if (model.held.size === 0) return;
      const [[key, guard], [name, way]] = [pick([...model.held]), pickEntry(WAYS)];
      await withEventInside(model, () =>
        asCase([name], () => carry(world, guard, key, way, pick(carriersOf(way, guard)))),
      );
    },
    async breakLimit(model) {
      const [[guardName, guard], [name, way]] = [pickEntry(LIMITS), pickEntry(WAYS)];
      if (!applies(guard, way)) return;
      const trip = () => breakLimit(world, guard, way, pick(carriersOf(way)));
      await withEventInside(model, () => asCase([guardName, name], trip));
    },
    async happen(model) {
      const [name, event] = pickEntry(EVENTS);
      await asCase([name], () => event.happen(world));
      model.version = world.version;
      if (world.vm !== model.vm) models.push(newModel(world.vm, model));
      if (event.covers.includes("free")) models = models.filter((each) => each !== model);
    },
  };

  for (let i = 0; i < STEPS; i++) {
    const model = pick(models);
    const name = pick(["give", "drop", "carry", "carry", "carry", "breakLimit", "happen", "happen"]);
    [world.vm, world.version] = [model.vm, model.version];
    await asCase([`seed ${seed}, step ${i}`, name], async () => {
      await steps[name](model);
      compare(pick(models));
    });
  }
  for (const model of models) {
    compare(model);
    model.vm.free();
  }
}

test("random trips and events leave each VM as the model says", async () => {
  for (let seed = 1; seed <= SEEDS; seed++) await play(seed * 7919);
});
