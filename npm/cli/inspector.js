// Looks into a VM, for error messages and the interactive session.

import { isPublic } from "../errors/near.js";
import source from "./inspector.wren";

export const INSPECTOR_MODULE = "(inspector)";
const PATIENCE_MILLISECONDS = 1000;

/** @typedef {string | Uint8Array} Text Bytes, if it is not UTF-8. */

/** @param {Text} text */
const decoded = (text) => (typeof text === "string" ? text : Buffer.from(text).toString());

/** @param {Text} text */
function quoted(text) {
  if (typeof text === "string") return JSON.stringify(text);
  const escaped = Array.from(text, (byte) =>
    byte < 0x80 ? JSON.stringify(String.fromCharCode(byte)).slice(1, -1) : `\\x${byte.toString(16)}`,
  );
  return `"${escaped.join("")}"`;
}

export class Inspector {
  #vm;
  /** @type {import("../../js/index.js").Reference | undefined} */
  #loaded;

  /** @param {import("../../js/index.js").VM} vm */
  constructor(vm) {
    this.#vm = vm;
  }

  get #helper() {
    this.#loaded ??= this.#vm.run(`${source}\nreturn Inspector`, INSPECTOR_MODULE);
    return /** @type {import("../../js/index.js").Reference} */ (this.#loaded);
  }

  /** @type {(module: string) => string[]} With the core classes. */
  variablesOf(module) {
    const names = this.#vm.hasModule(module) ? this.#helper.call("variablesOf", module) : [];
    return names.filter((/** @type {string} */ name) => !name.includes(" "));
  }

  /**
   * The signatures that a class's instances answer to, without private ones.
   * @param {string} expression gives the class
   * @param {string} module
   */
  methodsOf(expression, module) {
    return this.#vm.methodsOf(this.#vm.eval(expression, module)).filter(isPublic);
  }

  /** @type {(expression: string, classes: string[], module: string) => boolean} It calls no method of the value or its class. */
  isOneOf(expression, classes, module) {
    return this.#vm.eval(`[${classes.join(", ")}].indexOf(Object.typeOf_(${expression})) >= 0`, module);
  }

  /** @type {(name: string, module: string) => boolean} Whether a module has a class in a variable of the class's name. */
  hasClass(name, module) {
    const vm = this.#vm;
    if (!vm.hasModule(module) || !vm.hasVariable(module, name)) return false;
    vm.ensureSlots(1);
    vm.getVariable(module, name, 0);
    return vm.getSlotClassName(0) === `${name} metaclass`;
  }

  /**
   * What `toString` gives, unless it fails or takes too long.
   * @type {(value: unknown, signal: AbortSignal) => Promise<string | undefined>}
   */
  async textOf(value, signal) {
    const patience = new AbortController();
    const giveUp = () => patience.abort();
    const timeout = setTimeout(giveUp, PATIENCE_MILLISECONDS);
    signal.addEventListener("abort", giveUp);
    try {
      return decoded(await this.#helper.callAsync("textOf", value, { signal: patience.signal }));
    } catch {
      return undefined;
    } finally {
      clearTimeout(timeout);
    }
  }

  /**
   * A value as `toString` gives it, but with strings in quotes, also inside lists and maps.
   * @param {unknown} fn returns the value, which would not come through a conversion unchanged
   * @param {AbortSignal} signal
   */
  async show(fn, signal) {
    /** @type {Array<Text | [Text]> | null} Null if a `toString` suspended its fiber. */
    const pieces = await this.#helper.callAsync("piecesOf", fn, { signal });
    return (pieces ?? []).map((piece) => (Array.isArray(piece) ? quoted(piece[0]) : decoded(piece))).join("");
  }
}
