// Shared by the tests of the friendly layer.

import { describe } from "node:test";
import { VM, WrenError } from "../../js/index.js";
import { TEST_MODE } from "../../js/slots/config.js";
import { rawOf } from "../../js/wren.js";
import { newVM } from "./support.js";

const MODES = {
  default: {},
  interpreted: { jit: false },
  eager: { jit: "eager" },
  "eager, collecting always": { jit: "eager", [TEST_MODE]: { collectAlways: true } },
};

/** A VM with both layers, which records what it writes in `output`. */
export const friendlyVM = (config) => newVM(config, VM);

/** Declares a suite once for each way of running, given a function that makes VMs. */
export function inEveryMode(suite) {
  for (const [name, config] of Object.entries(MODES)) {
    describe(name, () => suite((overrides) => friendlyVM({ ...config, ...overrides })));
  }
}

/** The WrenError that an action throws. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof WrenError) return error;
    throw error;
  }
  throw new Error("Nothing was thrown.");
}

/** What a script catches when it evaluates an expression. */
export const caught = (vm, expression) => vm.eval(`Fiber.new { ${expression} }.try()`);

export const foreignCount = (vm) => rawOf(vm).foreigns.size;

export class Vec {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  get length() {
    return Math.hypot(this.x, this.y);
  }
  set length(length) {
    const factor = length / this.length;
    this.x *= factor;
    this.y *= factor;
  }
  plus(other) {
    return new Vec(this.x + other.x, this.y + other.y);
  }
  toString() {
    return `(${this.x}, ${this.y})`;
  }
  static zero() {
    return new Vec(0, 0);
  }
}
