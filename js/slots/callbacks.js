// What Go asks of the host for one VM.
//
// These methods may throw: ../instance/imports.js shields Go from that. An exception
// from a foreign method becomes a Wren error; any other is thrown again once Go has returned.

import { string, stringOrBytes, wrongType } from "./arguments.js";
import { CodeHost } from "./code-host.js";
import { Report, ReportLog } from "./failure.js";
import { ForeignTable } from "./foreign-table.js";
import { ErrorType, Output } from "./output.js";

/** @typedef {import("./config.js").ForeignClass} ForeignClass */
/** @typedef {import("./config.js").ForeignMethod} ForeignMethod */

/**
 * @typedef {object} ProvidedModule
 * @property {string} source
 * @property {(className: string, isStatic: boolean, signature: string) => ForeignMethod | null | undefined} [bindMethod]
 * @property {(className: string) => ForeignClass | null | undefined} [bindClass]
 */

/** What `resolve_module` and `load_module` return. */
const Answer = Object.freeze({ NONE: 0, GIVEN: 1, UNCHANGED: 2 });

const NOT_BOUND = 0;

/**
 * @param {any} value
 * @returns {value is PromiseLike<unknown>}
 */
export function isThenable(value) {
  return typeof value?.then === "function";
}

/** @param {any} exception */
export function messageOf(exception) {
  try {
    const message = exception?.message;
    return typeof message === "string" && message !== "" ? message : String(exception);
  } catch {
    return "A foreign method threw an exception.";
  }
}

export class Callbacks {
  #raw;
  #instance;
  #config;
  /** The number by which Go knows the VM. */
  vmId = 0;

  /** @type {ForeignMethod[]} Foreign methods and allocators, by binding number. */
  #functions = [() => {}];
  /** @type {Map<ForeignMethod, number>} The latest binding of each, for a class declared again. */
  #bindings = new Map();
  /** @type {Array<ForeignClass["finalize"]>} By the binding number of the allocator. */
  finalizers = [];

  /** @type {Map<string, ProvidedModule>} */
  provided = new Map();
  /** @type {Map<string, unknown>} What `loadModuleFn` promised, until the import is tried again. */
  #loaded = new Map();

  foreigns = new ForeignTable();
  /** The entry in `foreigns` of the latest foreign call's receiver, or -1. */
  receiver = -1;
  code;
  output;

  /** @type {{ exception: unknown } | undefined} The first exception that is yet to be thrown again. */
  thrown;
  /** Whether reports go to `log` rather than to the host. */
  isLogging = false;
  /** @type {ReportLog | undefined} */
  log;

  /**
   * @param {import("./raw-vm.js").RawVM} raw
   * @param {import("./config.js").Configuration} config
   */
  constructor(raw, config) {
    this.#raw = raw;
    this.#instance = raw.instance;
    this.#config = config;
    this.code = new CodeHost(raw.exports, raw.instance.imports.host);
    this.output = new Output(config);
  }

  /** @type {(binding: number, receiver: number) => void} */
  callForeign(binding, receiver) {
    this.receiver = receiver;
    const raw = this.#raw;
    const method = this.#functions[binding];
    const result = method(/** @type {import("../binding/vm.js").VM} */ (raw.vm));
    if (result !== undefined) raw.onForeignResult?.(result);
  }

  /** @param {unknown} exception what a foreign method threw */
  abortFiber(exception) {
    this.#raw.runs.abortWithMessage(messageOf(exception), { cause: exception });
  }

  /** @param {number} id */
  finalize(id) {
    const { slots } = this.#raw;
    slots.isOpen = false;
    try {
      this.foreigns.remove(id);
    } finally {
      slots.isOpen = true;
    }
  }

  interrupt() {
    const { slots } = this.#raw;
    slots.isOpen = false;
    try {
      return Boolean(this.#config.interruptFn?.());
    } finally {
      slots.isOpen = true;
    }
  }

  /**
   * @param {number} address
   * @param {number} length
   */
  write(address, length) {
    this.output.write(this.#instance.memory, address, length);
  }

  /**
   * @param {number} kind
   * @param {import("./failure.js").Diagnostic} report
   */
  report(kind, report) {
    if (kind === Report.COMPILE) this.#config.diagnosticFn?.({ ...report });
    if (this.isLogging) {
      this.log ??= new ReportLog();
      this.log.add(kind, report);
      return;
    }
    const type = kind > Report.FRAME ? ErrorType.RUNTIME : /** @type {0 | 1 | 2} */ (kind);
    this.output.report(type, report.module, report.line, report.message);
  }

  /** @type {(method: string, data: string | Uint8Array) => number} */
  #answer(method, data) {
    this.#instance.answer(this.#instance.stage(method, this.#raw, data));
    return Answer.GIVEN;
  }

  /** @type {(importer: string, name: string) => number} */
  resolveModule(importer, name) {
    const { resolveModuleFn } = this.#config;
    if (!resolveModuleFn || this.provided.has(name)) {
      this.#raw.onImport?.(name);
      return Answer.UNCHANGED;
    }
    const resolved = resolveModuleFn(importer, name);
    if (resolved === undefined || resolved === null) return Answer.NONE;
    string("resolveModuleFn", resolved, "the result");
    this.#raw.onImport?.(resolved);
    return this.#answer("resolveModuleFn", resolved);
  }

  /** @param {string} name */
  loadModule(name) {
    const source = this.#sourceOf(name);
    if (source === undefined || source === null) return Answer.NONE;
    if (!isThenable(source)) {
      return this.#answer("loadModuleFn", stringOrBytes("loadModuleFn", source, "the result"));
    }
    const loading = Promise.resolve(source).then((loaded) => void this.#loaded.set(name, loaded));
    this.#raw.runs.wait(loading, `loadModuleFn returned a promise for module '${name}'`);
    return Answer.NONE;
  }

  /** @param {string} name */
  #sourceOf(name) {
    const provided = this.provided.get(name);
    if (provided) return provided.source;
    const loaded = this.#loaded.get(name);
    return this.#loaded.delete(name) ? loaded : this.#config.loadModuleFn?.(name);
  }

  /** @type {(module: string, className: string, isStatic: boolean, signature: string) => number} */
  bindMethod(module, className, isStatic, signature) {
    const provided = this.provided.get(module);
    const method = provided?.bindMethod
      ? provided.bindMethod(className, isStatic, signature)
      : this.#config.bindForeignMethodFn?.(module, className, isStatic, signature);
    if (method === undefined || method === null) return NOT_BOUND;
    if (typeof method === "function") return this.#bind(method, undefined);
    throw wrongType("bindForeignMethodFn", `the result for ${className}.${signature}`, "a function", method);
  }

  /** @type {(module: string, className: string) => number} */
  bindClass(module, className) {
    const provided = this.provided.get(module);
    const bound = provided?.bindClass
      ? provided.bindClass(className)
      : this.#config.bindForeignClassFn?.(module, className);
    if (bound === undefined || bound === null) return NOT_BOUND;
    const method = "bindForeignClassFn";
    if (typeof bound !== "object") throw wrongType(method, `the result for ${className}`, "an object", bound);
    const allocate = bound.allocate ?? undefined;
    const finalize = bound.finalize ?? undefined;
    if (allocate === undefined && finalize === undefined) return NOT_BOUND;
    if (typeof allocate !== "function") throw wrongType(method, `allocate for ${className}`, "a function", allocate);
    if (finalize === undefined || typeof finalize === "function") return this.#bind(allocate, finalize);
    throw wrongType(method, `finalize for ${className}`, "a function", finalize);
  }

  /** @type {(method: ForeignMethod, finalize: ForeignClass["finalize"]) => number} */
  #bind(method, finalize) {
    const known = this.#bindings.get(method);
    if (known !== undefined && this.finalizers[known] === finalize) return known;
    const binding = this.#functions.push(method) - 1;
    this.finalizers[binding] = finalize;
    this.#bindings.set(method, binding);
    return binding;
  }
}
