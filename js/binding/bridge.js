// What the value layer keeps for one VM. Only that VM leads here, so both are
// collected together.
//
// The layer works in slots above the host's own and gives them back, so the two
// layers can be mixed freely. The Wren code that it generates runs in one internal
// module, which has no variables to import and which no error mentions.

import { messageOf } from "../slots/callbacks.js";
import { Status } from "../slots/runs.js";
import { QuickSlots } from "./crossing/quick-slots.js";
import { newRules } from "./crossing/rules.js";
import { resultToJS } from "./crossing/to-js.js";
import { toWren } from "./crossing/to-wren.js";
import { WrenError } from "./error.js";
import { HostClasses } from "./modules/classes.js";
import { HostFunctions } from "./modules/functions.js";
import { LiveClasses } from "./modules/live-classes.js";
import { HostObjects } from "./modules/objects.js";
import { signatureToAccess, signatureToCall } from "./modules/signature.js";
import { ModuleVariables } from "./modules/variables.js";
import { HoldTable } from "./references/holds.js";
import { ImportQueue } from "./runs/import-queue.js";

/** @typedef {import("./crossing/rules.js").Rules} Rules */

/**
 * Makes the foreign methods of a generated class. Clones share it, so it must not close over a bridge.
 * @typedef {(bridge: Bridge, isStatic: boolean, signature: string) => import("../slots/config.js").ForeignMethod | undefined} Binder
 */

const INTERNAL_MODULE = "(host)";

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
  objects = new HostObjects(this);
  classes = new HostClasses(this);
  live = new LiveClasses(this);
  functions = new HostFunctions(this);
  variables = new ModuleVariables(this);
  holds;
  imports = new ImportQueue(this);
  /** @type {Set<import("./runs/async-run.js").AsyncRun>} */
  asyncRuns = new Set();
  /** @type {AbortSignal | undefined} That of the asynchronous run that is taking a step. */
  runSignal;
  /** @type {WrenError | undefined} The last error of a limit to leave a bound method. */
  passingLimit;
  /** @type {import("./tools/debugger.js").DebugSession | undefined} */
  debugger;
  /** The milliseconds for which a debugger has kept the VM from returning. */
  pausedTime = 0;
  /** @type {import("./tools/profiler.js").Profiler | undefined} */
  profiler;

  /** @type {Map<string, number[]>} By name, then by the number of arguments. */
  #methodHandles = new Map();
  /** @type {Map<string, { get?: number, set?: number }>} */
  #propertyHandles = new Map();

  /**
   * @param {import("../slots/raw-vm.js").RawVM} raw
   * @param {import("../slots/config.js").Configuration} config
   */
  constructor(raw, config) {
    this.raw = raw;
    this.vm = raw.vm;
    this.config = config;
    this.slots = new QuickSlots(raw);
    this.holds = new HoldTable(this);
    this.hostRules = HOST_RULES[Number(config.maps === "object")];
    bridges.set(raw, this);
    raw.onFree = () => {
      for (const run of this.asyncRuns) run.abandon();
      if (this.holds.hasViews) raw.instance.memory.detach();
    };
    raw.onImport = (module) => this.imports.admit(module);
  }

  /** @param {Bridge} original that of the VM that this one is a clone of */
  copyFrom(original) {
    this.#methodHandles = new Map(Array.from(original.#methodHandles, ([name, handles]) => [name, handles.slice()]));
    this.#propertyHandles = new Map(Array.from(original.#propertyHandles, ([name, handles]) => [name, { ...handles }]));
    this.objects.copyFrom(original.objects);
    this.live.copyFrom(original.live);
    this.variables.copyFrom(original.variables);
    this.withSlots("clone", 1, (slot) => {
      this.classes.copyFrom(original.classes, slot);
      this.functions.copyFrom(original.functions, slot);
    });
  }

  /** Follows each step of an asynchronous run, and its cancellation. */
  afterStep() {
    this.imports.wake();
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
   * @param {string} name as for `Reference.call`
   * @param {number} argumentCount
   */
  methodHandle(name, argumentCount) {
    const handles = this.#methodHandles.get(name) ?? [];
    if (handles[argumentCount] === undefined) {
      handles[argumentCount] = this.#newCallHandle(signatureToCall(name, argumentCount));
      this.#methodHandles.set(name, handles);
    }
    return handles[argumentCount];
  }

  /**
   * @param {string} name
   * @param {"get" | "set"} access
   */
  propertyHandle(name, access) {
    const handles = this.#propertyHandles.get(name) ?? {};
    if (handles[access] === undefined) {
      handles[access] = this.#newCallHandle(signatureToAccess(name, access));
      this.#propertyHandles.set(name, handles);
    }
    return handles[access];
  }

  /** @param {string} signature */
  #newCallHandle(signature) {
    const handle = this.vm.makeCallHandle(signature);
    this.raw.values.keepHandle(handle);
    return handle;
  }

  /**
   * Calls a method on the value in a slot, which then holds the result. The arguments follow that slot.
   * @type {(slot: number, name: string, argumentCount: number) => void}
   */
  callInSlots(slot, name, argumentCount) {
    this.check(this.raw.runs.call(this.methodHandle(name, argumentCount), slot), slot);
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
   */
  check(status, slot) {
    if (status !== Status.SUCCESS) throw this.#errorIn(slot);
  }

  /** @param {number} slot */
  #errorIn(slot) {
    const { frames, ...failure } = this.raw.runs.takeFailure();
    if (failure.kind === "compile") return new WrenError(failure.message, failure);

    const inner = this.#innerError(failure);
    const wrenStack = [...(inner?.wrenStack ?? []), ...frames.filter(({ module }) => module !== INTERNAL_MODULE)];
    const { module, line } = inner?.line === undefined ? (wrenStack[0] ?? {}) : inner;
    const diagnostics = inner?.diagnostics.length ? inner.diagnostics : failure.diagnostics;
    const value = failure.kind === "limit" ? failure.message : this.#errorValueIn(slot, failure.message);
    const message = this.holds.explain(failure.message);
    return new WrenError(message, { ...failure, module, line, diagnostics, wrenStack, value });
  }

  /**
   * The error of a call back into Wren, if a failure is that error passing through a bound method.
   * @param {{ kind: string, message: string, cause?: unknown }} failure
   */
  #innerError({ kind, message, cause }) {
    const limit = this.passingLimit;
    this.passingLimit = undefined;
    if (cause instanceof WrenError) return cause;
    // A limit ends the outer run by itself, and so has no cause.
    return kind === "limit" && limit?.value === message ? limit : undefined;
  }

  /** @type {(slot: number, message: string) => unknown} */
  #errorValueIn(slot, message) {
    try {
      return resultToJS(this, slot);
    } catch {
      // It is too large for JavaScript, or a hook refused it. The script's error matters more.
      return message;
    }
  }

  /**
   * The result of a run or call that has ended.
   * @param {number} status
   * @param {number} slot
   * @param {Rules} [rules]
   */
  outcome(status, slot, rules) {
    this.check(status, slot);
    return resultToJS(this, slot, rules);
  }

  /**
   * Stores what a script is to catch for an exception: its message, or the value of a Wren error that is passing through.
   * @param {number} slot
   * @param {unknown} exception
   */
  storeError(slot, exception) {
    if (exception instanceof WrenError && (exception.value ?? null) !== null) {
      try {
        // No one knows which module the error will reach, so the strictest rules apply.
        toWren(this, slot, exception.value, this.variables.rulesFor("listed") ?? this.hostRules);
        return;
      } catch {
        // The value belongs to another VM, or has been released.
      }
    }
    this.vm.setSlotString(slot, messageOf(exception));
  }
}
