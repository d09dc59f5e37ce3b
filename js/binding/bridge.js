// What the value layer keeps for one VM. Only that VM leads here, so both are
// collected together.
//
// The layer works in slots above the host's own and gives them back, so the two
// layers can be mixed freely. The Wren code that it generates runs in one internal
// module, which has no variables to import and which no error mentions.

import { Status } from "../instance/abi.js";
import { DEFAULT_MEMORY_LIMIT } from "../slots/config.js";
import { Errors, INTERNAL_MODULE } from "./crossing/errors.js";
import { HandedBack } from "./crossing/handed-back.js";
import { Meter } from "./crossing/meter.js";
import { QuickSlots } from "./crossing/quick-slots.js";
import { newRules } from "./crossing/rules.js";
import { resultToJS } from "./crossing/to-js.js";
import { Records } from "./life/records.js";
import { BundledFiles } from "./modules/bundled-files.js";
import { HostClasses } from "./modules/classes.js";
import { HostFunctions } from "./modules/functions.js";
import { LiveClasses } from "./modules/live-classes.js";
import { HostObjects } from "./modules/objects.js";
import { ModuleVariables } from "./modules/variables.js";
import { CallHandles } from "./references/call-handles.js";
import { HoldTable } from "./references/holds.js";
import { Ledger } from "./runs/budget.js";
import { ImportQueue } from "./runs/import-queue.js";
import { RunTable } from "./runs/run-table.js";
import { EndListeners } from "./tools/end-listeners.js";

/** @typedef {import("./crossing/rules.js").Rules} Rules */

/**
 * Makes the foreign methods of a generated class. Clones share it, so it must not close over a bridge.
 * @typedef {(bridge: Bridge, isStatic: boolean, signature: string) => import("../slots/config.js").ForeignMethod | undefined} Binder
 */

/** The host's rules, by whether maps become objects. */
const HOST_RULES = [newRules("declared", false, false), newRules("declared", true, false)];

/** @type {WeakMap<import("../slots/raw-vm.js").RawVM, Bridge>} */
const bridges = new WeakMap();

/** @type {(binder: Binder | undefined) => import("../slots/callbacks.js").ProvidedModule} */
const moduleFor = (binder) => ({
  source: "",
  bindMethod: (_className, isStatic, signature, raw) =>
    binder?.(/** @type {Bridge} */ (bridges.get(raw)), isStatic, signature),
});

export class Bridge {
  raw;
  vm;
  config;
  slots;
  /** The rules for what the host itself passes and asks for. */
  hostRules;
  memoryLimit;
  ledger;
  meter;
  errors = new Errors(this);

  /** It owns the rest of this group. */
  records = new Records();
  callHandles;
  objects;
  handedBack;
  classes;
  live;
  functions;
  variables;
  asyncRuns;
  imports;
  files;
  holds;
  endListeners;

  /** @type {import("./tools/debugger.js").DebugSession | undefined} */
  debugger;
  /** @type {import("./tools/profiler.js").Profiler | undefined} */
  profiler;

  /**
   * @param {import("../slots/raw-vm.js").RawVM} raw
   * @param {import("../slots/config.js").Configuration} config
   */
  constructor(raw, config) {
    this.raw = raw;
    this.vm = raw.vm;
    this.config = config;
    this.slots = new QuickSlots(raw);
    this.hostRules = HOST_RULES[Number(config.maps === "object")];
    this.memoryLimit = config.memoryLimit ?? DEFAULT_MEMORY_LIMIT;
    this.ledger = new Ledger(raw, config);
    this.meter = new Meter(this, this.memoryLimit);
    const { records } = this;
    this.callHandles = records.add(new CallHandles(raw));
    this.objects = records.add(new HostObjects(this));
    this.handedBack = records.add(new HandedBack(this));
    this.classes = records.add(new HostClasses(this));
    this.live = records.add(new LiveClasses(this));
    this.functions = records.add(new HostFunctions(this));
    this.variables = records.add(new ModuleVariables(this));
    this.asyncRuns = records.add(new RunTable());
    this.imports = records.add(new ImportQueue(this));
    this.files = records.add(new BundledFiles(raw));
    this.holds = records.add(new HoldTable(this));
    this.endListeners = records.add(new EndListeners());
    bridges.set(raw, this);
    raw.onFree = () => records.release();
  }

  /**
   * Adds slots, which the caller must give back to `slots.release`.
   * @param {string} method the name by which errors know the call
   * @param {number} count
   */
  reserve(method, count) {
    this.holds.noteUse();
    return this.slots.reserve(method, count);
  }

  /**
   * Lends `work` some slots.
   * @template T
   * @param {string} method the name by which errors know the call
   * @param {number} count
   * @param {(firstSlot: number) => T} work
   */
  withSlots(method, count, work) {
    const base = this.reserve(method, count);
    try {
      return work(base);
    } finally {
      this.slots.release(base);
    }
  }

  /**
   * A handle that `free()` does not warn about.
   * @param {number} slot
   */
  keep(slot) {
    const handle = this.vm.getSlotHandle(slot);
    this.raw.values.keepHandle(handle);
    return handle;
  }

  /**
   * Calls a method on the value in a slot, which then holds the result. The arguments follow that slot.
   * @type {(slot: number, name: string, argumentCount: number) => void}
   */
  callInSlots(slot, name, argumentCount) {
    this.check(this.raw.runs.call(this.callHandles.method(name, argumentCount), slot), slot);
  }

  /** @type {(module: string, binder: Binder | undefined) => void} */
  provideMethods(module, binder) {
    this.raw.provideModule(module, moduleFor(binder));
  }

  /**
   * Runs generated statements in a block of the internal module, and leaves what they return in a slot.
   * @param {{ source: string, binder?: Binder }} module
   * @param {number} slot
   */
  runInternal({ source, binder }, slot) {
    this.provideMethods(INTERNAL_MODULE, binder);
    this.check(this.raw.runs.runGenerated(INTERNAL_MODULE, `{\n${source}\n}`, slot), slot);
  }

  /**
   * Throws unless a run or call succeeded.
   * @param {number} status
   * @param {number} slot its result slot
   * @param {Rules} [rules]
   */
  check(status, slot, rules = this.hostRules) {
    if (status !== Status.SUCCESS) throw this.#errorIn(slot, rules);
  }

  /** @type {(slot: number, rules: Rules) => Error} */
  #errorIn(slot, rules) {
    return this.ledger.chargeLastRun(() => this.errors.fromSlot(slot, rules));
  }

  /**
   * The result of a run or call that has just ended. Converting it is part of that run.
   * @param {number} status
   * @param {number} slot
   * @param {Rules} rules
   */
  outcome(status, slot, rules) {
    this.check(status, slot, rules);
    const simple = this.slots.read(slot);
    return simple === undefined ? this.#objectIn(slot, rules) : simple;
  }

  /** @type {(slot: number, rules: Rules) => unknown} */
  #objectIn(slot, rules) {
    if (!this.ledger.isTimed) return resultToJS(this, slot, rules);
    return this.ledger.chargeLastRun(() => resultToJS(this, slot, rules));
  }
}
