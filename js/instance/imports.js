// What the module imports. docs/wasm-abi.md describes each function.
//
// No exception may unwind through Go, whose state would then be unknown. So a
// handler reaches the module only inside a shield, and needs no `try` of its own.

import { Misuse, Report } from "./abi.js";
import { now } from "./platform.js";
import { requireRoomToNest } from "./stack.js";
import { wasiHandlers } from "./wasi.js";

/** @typedef {import("./instance.js").Instance} Instance */
/** @typedef {import("./abi.js").Imports} Imports */
/** @typedef {(...args: any[]) => unknown} Handler */
/** @typedef {{ [Name in keyof Imports]: (...args: Parameters<Imports[Name]>) => unknown }} Handlers */

// What a shield does with an exception, besides answering 0.
/** The run's caller gets it, once the run is over. */
const KEEP = 0;
/** The same, and the run stops now. */
const STOP = 1;
/** The export under way throws it. */
const REFUSE = 2;

/** @type {Record<number, ErrorConstructor>} */
const MISUSE_ERRORS = {
  [Misuse.WRONG_STATE]: Error,
  [Misuse.WRONG_TYPE]: TypeError,
  [Misuse.OUT_OF_RANGE]: RangeError,
};
/** A report is cut after this many bytes, so that it fits in any engine's strings, and in an error's stack. */
const MAX_REPORT_BYTES = 2 ** 26;
/** Less for a module's name, which each frame of a trace repeats. */
const MAX_MODULE_BYTES = 2 ** 20;

/**
 * The `catch` calls no JavaScript, which an exhausted stack might not even compile.
 * @param {Instance} instance
 * @param {number} policy
 * @param {Handler} handler
 * @returns {Handler}
 */
function shield(instance, policy, handler) {
  return (a, b, c, d, e, f, g, h, i) => {
    let answer;
    try {
      answer = handler(a, b, c, d, e, f, g, h, i);
    } catch (exception) {
      const { active } = instance;
      if (policy === REFUSE) instance.refusal = { exception };
      else if (active !== undefined && instance.trap === undefined) {
        active.thrown ??= { exception };
        if (policy === STOP) instance.exports.stop_run(active.vmId);
      }
    }
    // After a trap in a nested call, the Go frames below must not run again.
    if (instance.trap !== undefined) throw instance.trap.cause;
    return typeof answer === "number" || answer === true ? answer : 0;
  };
}

/** @param {number} levels */
function grantNesting(levels) {
  requireRoomToNest("compile", levels);
  return true;
}

/** @param {Instance} instance */
export function importsOf(instance) {
  const { memory } = instance;
  const active = () => /** @type {import("../slots/callbacks.js").Callbacks} */ (instance.active);
  /** @type {(address: number, length: number) => string} */
  const text = (address, length) => memory.text(address, length);
  /** @type {<Some extends Partial<Handlers> & Record<string, Handler>>(policy: number, handlers: Some) => NoInfer<Some>} */
  const shieldAll = (policy, handlers) =>
    /** @type {any} */ (
      Object.fromEntries(Object.entries(handlers).map(([name, handler]) => [name, shield(instance, policy, handler)]))
    );

  /** @type {Handlers["report"]} */
  const report = (_vm, kind, module, moduleLength, line, column, length, message, messageLength) =>
    active().report(kind, {
      message: memory.excerpt(message, messageLength, MAX_REPORT_BYTES),
      module: memory.excerpt(module, moduleLength, MAX_MODULE_BYTES),
      line,
      column,
      length,
    });
  const reportOrStop = shield(instance, STOP, report);
  const abortFiber = shield(instance, STOP, (exception) => active().abortFiber(exception));

  /** @satisfies {Handlers} */
  const host = {
    ...shieldAll(REFUSE, {
      misuse(kind, message, length) {
        instance.refusal = { ErrorClass: MISUSE_ERRORS[kind], message: text(message, length) };
      },
    }),

    ...shieldAll(STOP, {
      interrupt: (vm) => (vm < 0 ? grantNesting(-vm) : active().interrupt()),
      write: (_vm, address, length) => active().write(address, length),
      resolve_module: (_vm, importer, importerLength, name, nameLength) =>
        active().resolveModule(text(importer, importerLength), text(name, nameLength)),
      load_module: (_vm, name, nameLength) => active().loadModule(text(name, nameLength)),
      bind_class: (_vm, module, moduleLength, name, nameLength) =>
        active().bindClass(text(module, moduleLength), text(name, nameLength)),
      bind_method: (_vm, module, moduleLength, name, nameLength, isStatic, signature, signatureLength) =>
        active().bindMethod(
          text(module, moduleLength),
          text(name, nameLength),
          isStatic !== 0,
          text(signature, signatureLength),
        ),
    }),

    ...shieldAll(KEEP, {
      now,
      // Only compile errors are reported before their run is over.
      report: (...args) => (args[1] === Report.COMPILE ? reportOrStop : report)(...args),
      code_load: (_vm, address, length) => active().code.load(memory.view(address, length)),
      // These two also come for a dropped VM, which has no callbacks left.
      finalize: (_vm, object) => instance.active?.finalize(object),
      code_release: () => instance.active?.code.release(),
    }),

    /**
     * Too hot to share the shields' one call site, so it enters a shield only to fail.
     * @type {Imports["call_foreign"]}
     */
    call_foreign(_vm, binding, receiver) {
      try {
        active().callForeign(binding, receiver);
      } catch (exception) {
        abortFiber(exception);
      }
      if (instance.trap !== undefined) throw instance.trap.cause;
    },

    // What leaves generated code by an exception is a trap already.
    code_enter: () => active().code.enter(),
  };

  const wasi = {
    ...shieldAll(KEEP, wasiHandlers(memory, instance.crash)),
    /** @param {number} code */
    proc_exit(code) {
      throw new WebAssembly.RuntimeError(`exit status ${code}`);
    },
  };

  const math = /** @type {WebAssembly.ModuleImports} */ (/** @type {unknown} */ (Math));
  return { host, math, wasi_snapshot_preview1: wasi };
}
