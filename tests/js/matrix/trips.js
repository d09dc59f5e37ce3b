// One trip of a guard along a way, with what must be true after it.

import assert from "node:assert/strict";
import { caught } from "../friendly.js";
import { CARRIERS } from "./world.js";

export const carriersOf = (way, { carriers } = {}) =>
  (way.hasCarrier ? CARRIERS : [""]).filter((via) => carriers?.includes(via) ?? true);

/** A synchronous call gives no signal a chance, and the host's own requests are not a script's to answer for. */
export const applies = (guard, way) => !guard.isSignal || way.isAsync;

function setOut(world, way, body) {
  world.controller = new AbortController();
  way.prepare?.(world);
  world.vm.run(`Got = null\nMake = Fn.new {\n${body}\n}`);
}

/** The trip must end with the guard's error, and leave the VM working. */
export async function breakLimit(world, guard, way, via) {
  setOut(world, way, guard.body);
  const error = await (async () => way.travel(world, via, guard.before ?? ""))().then(
    () => undefined,
    (reason) => reason,
  );
  if (guard.isSignal) assert.equal(error?.name, "AbortError");
  else if (guard.isCatchable && way.catches) assert.equal(world.vm.get("Got"), "Stack overflow.");
  else assert.deepEqual([error?.kind, error?.limit], ["limit", guard.limit], error);
  world.vm.run("Got = Make = null");
  assert.equal(await world.vm.evalAsync("Street.runLater { 6 * 7 }"), 42);
}

export function checkAccess(vm, guard, value) {
  const attempt = (use) => caught(vm, `Fn.new {|it| ${use} }.call(${value})`);
  if (guard.allowed) assert.equal(attempt(guard.allowed), "heard");
  for (const use of guard.refused) assert.match(String(attempt(use)), /does not implement|cannot reach/, use);
}

/** What the script holds under a key must come back as itself, with no more members and no fewer. */
export async function carry(world, guard, key, way, via) {
  const held = `Held[${JSON.stringify(key)}]`;
  setOut(world, way, `return ${held}`);
  await way.travel(world, via, "");
  checkAccess(world.vm, guard, "Got");
  assert.equal(world.vm.eval(`Object.same(Got, ${held})`), true, "it is another object");
}

/** Adds to a failure which case it was. */
export async function asCase(names, work) {
  try {
    await work();
  } catch (error) {
    throw new Error(`${names.filter(Boolean).join(" / ")}: ${error.message}`, { cause: error });
  }
}
