// One VM's foreign methods and allocators, by the number that Go knows each by.

import { Special } from "../instance/abi.js";
import { wrongType } from "./arguments.js";

/** @typedef {import("./config.js").ForeignClass} ForeignClass */
/** @typedef {import("./config.js").ForeignMethod} ForeignMethod */
/** @typedef {import("./callbacks.js").ProvidedModule} ProvidedModule */

/**
 * What was asked for, and the answer. Clones share it.
 * @typedef {object} Binding
 * @property {string} module
 * @property {string} className
 * @property {boolean} isStatic
 * @property {string} signature Empty for an allocator.
 * @property {ProvidedModule["bindMethod"]} [provider] Makes a method for each VM, in place of `method`.
 * @property {ForeignMethod} [method]
 * @property {ForeignClass["finalize"]} [finalize]
 * @property {ForeignClass["clone"]} [clone]
 */

export class Bindings {
  #raw;
  #config;
  /** @type {Array<Binding | undefined>} */
  #all = [undefined];
  /** @type {Array<ForeignMethod | undefined>} A clone fills this in as it goes. */
  #methods = [() => {}];
  /** @type {Map<ForeignMethod | string, number>} The latest of each, for a class declared again. */
  #latest = new Map();

  /**
   * @param {import("./raw-vm.js").RawVM} raw
   * @param {import("./config.js").Configuration} config
   */
  constructor(raw, config) {
    this.#raw = raw;
    this.#config = config;
  }

  /** @param {number} number */
  get(number) {
    return this.#all[number];
  }

  /** @param {number} number */
  methodOf(number) {
    return this.#methods[number] ?? this.#inherit(number);
  }

  /** @param {number} number one that the original of this clone gave out */
  #inherit(number) {
    const { className, isStatic, signature, provider, method } = /** @type {Binding} */ (this.#all[number]);
    const own = /** @type {ForeignMethod} */ (method ?? provider?.(className, isStatic, signature, this.#raw));
    this.#methods[number] = own;
    return own;
  }

  /** @param {Bindings} original those of the VM that this one is a clone of */
  copyFrom(original) {
    this.#all = original.#all.slice();
    this.#methods = new Array(this.#all.length).fill(undefined);
  }

  /**
   * Asks a new clone's own callbacks for what the original's have bound. What they do not know stays.
   * @type {(methods: boolean, classes: boolean) => void}
   */
  rebind(methods, classes) {
    for (const [number, binding] of this.#all.entries()) {
      if (binding?.method === undefined || !(binding.signature ? methods : classes)) continue;
      this.#all[number] = this.#ask(binding) ?? binding;
    }
  }

  /**
   * @param {Binding} request
   * @param {ProvidedModule["bindMethod"]} provider stands in for the configuration
   * @returns {number}
   */
  bind(request, provider) {
    const { module, className, isStatic, signature } = request;
    const provided = provider?.(className, isStatic, signature, this.#raw);
    const binding = provider ? provided && { ...request, provider } : this.#ask(request);
    if (!binding) return Special.NO_BINDING;
    // One function may serve many signatures, which a clone may bind apart.
    const key = provided ?? `${className} ${isStatic} ${signature} ${module}`;
    const known = this.#latest.get(key) ?? Special.NO_BINDING;
    const old = this.#all[known];
    if (old && old.method === binding.method && old.finalize === binding.finalize && old.clone === binding.clone) {
      return known;
    }
    this.#methods.push(provided ?? binding.method);
    this.#latest.set(key, this.#all.length);
    return this.#all.push(binding) - 1;
  }

  /** @type {(request: Binding) => Binding | undefined} */
  #ask(request) {
    const { module, className, isStatic, signature } = request;
    if (signature === "") return this.#askForClass(request);
    const method = this.#config.bindForeignMethodFn?.(module, className, isStatic, signature);
    if (method === undefined || method === null) return undefined;
    if (typeof method === "function") return { ...request, method };
    throw wrongType("bindForeignMethodFn", `the result for ${className}.${signature}`, "a function", method);
  }

  /** @type {(request: Binding) => Binding | undefined} */
  #askForClass(request) {
    const { module, className } = request;
    const bound = this.#config.bindForeignClassFn?.(module, className);
    if (bound === undefined || bound === null) return undefined;
    const callback = "bindForeignClassFn";
    if (typeof bound !== "object") throw wrongType(callback, `the result for ${className}`, "an object", bound);
    const [allocate, finalize, clone] = [bound.allocate ?? undefined, bound.finalize ?? undefined, bound.clone];
    if (allocate === undefined && finalize === undefined) return undefined;
    if (typeof allocate !== "function") throw wrongType(callback, `allocate for ${className}`, "a function", allocate);
    if (finalize !== undefined && typeof finalize !== "function") {
      throw wrongType(callback, `finalize for ${className}`, "a function", finalize);
    }
    // Hosts may have had data of their own under this name.
    return { ...request, method: allocate, finalize, clone: typeof clone === "function" ? clone : undefined };
  }
}
