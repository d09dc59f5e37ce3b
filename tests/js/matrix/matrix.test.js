// Every guard, on every way across, with every event in a VM's life: before the trip and, if it can, in the middle.
// A new feature joins by an entry in guards.js, ways.js or events.js. tests/packaging/system-matrix.test.js has the grants.

import { test } from "node:test";
import { EVENTS } from "./events.js";
import { ACCESS, LIMITS } from "./guards.js";
import { applies, asCase, breakLimit, carriersOf, carry, checkAccess } from "./trips.js";
import { WAYS } from "./ways.js";
import { World } from "./world.js";

function newWorld(t) {
  const world = new World();
  t.after(() => world.vm.free());
  for (const [key, { given }] of Object.entries(ACCESS)) world.vm.run(`Held[${JSON.stringify(key)}] = ${given}`);
  return world;
}

/** Calls back for each way and carrier, after the event has happened once more. */
async function onEachWay(world, event, trip) {
  for (const [wayName, way] of Object.entries(WAYS)) {
    await event.happen(world);
    if (event.fitsInside) world.meanwhile = () => event.happen(world);
    for (const via of carriersOf(way)) await trip(way, via, wayName);
    world.meanwhile = () => {};
  }
}

for (const [eventName, event] of Object.entries(EVENTS)) {
  test(`every limit holds on every way, with ${eventName}`, (t) => {
    const world = newWorld(t);
    return onEachWay(world, event, async (way, via, wayName) => {
      for (const [name, guard] of Object.entries(LIMITS)) {
        if (applies(guard, way)) await asCase([name, wayName, via], () => breakLimit(world, guard, way, via));
      }
    });
  });

  test(`access does not depend on the way, with ${eventName}`, (t) => {
    const world = newWorld(t);
    return onEachWay(world, event, async (way, via, wayName) => {
      for (const [name, guard] of Object.entries(ACCESS)) {
        if (!carriersOf(way, guard).includes(via)) continue;
        await asCase([name, wayName, via], () => carry(world, guard, name, way, via));
      }
    });
  });

  test(`access holds for what JavaScript keeps through ${eventName}`, async (t) => {
    const world = newWorld(t);
    for (const [name, guard] of Object.entries(ACCESS)) {
      for (const via of carriersOf(WAYS["a field"], guard)) {
        await asCase([name, via], async () => {
          // The script keeps nothing, so its foreign object is gone when the value comes back.
          world.vm.run(`${via}.value = ${guard.given}\nSystem.gc()`);
          const { vm } = world;
          await event.happen(world);
          world.vm.run(`Got = ${via}.value`);
          if (world.vm !== vm && guard.isWithheldFromClones && /^(Null|JSObject)$/.test(world.vm.eval("Got.type.name")))
            return;
          checkAccess(world.vm, guard, "Got");
        });
      }
    }
  });
}
