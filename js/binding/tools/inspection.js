// Looks into a paused VM. Only `eval` and `inspect` run any of the script's code.

import { Kind, Scope } from "../../instance/abi.js";
import { integer } from "../../slots/arguments.js";
import { stage } from "../../slots/export-calls.js";
import { resultToJS } from "../crossing/to-js.js";
import { toWren } from "../crossing/to-wren.js";
import { INSPECT_IN_MODULE, SET_CHILD, WHOLE_TEXT } from "./internal.js";
import { callsFrom } from "./notices.js";

/**
 * A value, shown without copying it.
 * @typedef {object} ValueView
 * @property {string} name The variable, field, index or key.
 * @property {string} type The name of its class.
 * @property {string} text One short line.
 * @property {number} count How many children it has.
 * @property {(start?: number, count?: number) => ValueView[]} children
 * @property {any} value Converted as a result is.
 */

/**
 * @typedef {object} PausedFrame
 * @property {string} name
 * @property {string | undefined} className
 * @property {string} module
 * @property {number} line
 * @property {Map<string, any>} variables `this`, its fields, captured variables and locals.
 * @property {Map<string, any>} moduleVariables
 * @property {(expression: string) => any} eval
 * @property {(expression: string) => ValueView} inspect
 * @property {() => { locals: ValueView[], module: ValueView[] }} scopes
 */

/** A view's text shows this many children and characters of a string, and no entries of a larger map. */
const [CHILDREN_SHOWN, CHARACTERS_SHOWN, LARGEST_MAP_SHOWN] = [8, 200, 10_000];
/** A whole text gives up on what lies deeper than this, or comes after so many characters. */
const [DEEPEST_COPIED, CHARACTERS_COPIED] = [16, 1 << 22];
const METHOD = "debugger";

/** @type {(text: any, length: number) => string} It is bytes if it is not UTF-8. */
function quote(text, length) {
  const start = text.slice(0, length);
  /** @param {number} byte */
  const show = (byte) =>
    byte < 128 ? JSON.stringify(String.fromCharCode(byte)).slice(1, -1) : `\\x${byte.toString(16)}`;
  const quoted =
    typeof text === "string"
      ? JSON.stringify(start.replace(/[\ud800-\udbff]$/, ""))
      : `"${Array.from(start, show).join("")}"`;
  return text.length > length ? `${quoted}…` : quoted;
}

/** It lasts for one pause. */
export class Inspection {
  #bridge;
  /** @type {number[] | undefined} Those of the views, until the pause is over. */
  #handles = [];
  /** @type {WeakMap<ValueView, number> | undefined} */
  #handleOf;

  /** @param {import("../bridge.js").Bridge} bridge */
  constructor(bridge) {
    this.#bridge = bridge;
  }

  end() {
    for (const handle of this.#handles ?? []) this.#bridge.raw.values.releaseHandle(handle);
    this.#handles = undefined;
  }

  /**
   * @template T
   * @param {number} count
   * @param {(firstSlot: number) => T} work
   */
  #withSlots(count, work) {
    if (this.#handles === undefined) throw new Error(`${METHOD}: variables can be read only until the run goes on.`);
    return this.#bridge.withSlots(METHOD, count, work);
  }

  /** @returns {PausedFrame[]} */
  frames() {
    /** @param {number} slot */
    const toJS = (slot) => resultToJS(this.#bridge, slot, this.#bridge.hostRules);
    return callsFrom(this.#bridge.raw, METHOD, "debug_frames").map(({ name, className, module, line }, index) => {
      /** @param {number} scope */
      const variablesIn = (scope) => this.#variables(scope, index, toJS);
      /** @param {number} scope */
      const viewsIn = (scope) => [...this.#variables(scope, index, (slot, key) => this.#view(slot, key)).values()];
      return {
        name,
        className: className || undefined,
        module,
        line,
        get variables() {
          return variablesIn(Scope.FRAME);
        },
        get moduleVariables() {
          return variablesIn(Scope.MODULE);
        },
        eval: (expression) =>
          this.#evaluate(index, expression, (slot) => {
            // A host's object keeps its rules, if it is then given to `inspect`, for as long as the VM has it.
            this.#handles?.push(this.#bridge.keep(slot));
            return toJS(slot);
          }),
        inspect: (expression) => this.#evaluate(index, expression, (slot) => this.#view(slot, expression)),
        [INSPECT_IN_MODULE]: (/** @type {string} */ expression) =>
          this.#evaluate(-1 - index, expression, (slot) => this.#view(slot, expression)),
        scopes: () => ({ locals: viewsIn(Scope.FRAME), module: viewsIn(Scope.MODULE) }),
      };
    });
  }

  /** The error that the VM has paused for. */
  error() {
    return this.#variables(Scope.ERROR, 0, (slot, name) => this.#view(slot, name)).get("error");
  }

  /** @type {(value: unknown, name: string) => ValueView} */
  viewOf(value, name) {
    return this.#withSlots(1, (slot) => {
      toWren(this.#bridge, slot, value, this.#bridge.hostRules);
      return this.#view(slot, name);
    });
  }

  /** @param {string} expression in the innermost frame */
  resultOf(expression) {
    return this.#evaluate(0, expression, (slot) => resultToJS(this.#bridge, slot, this.#bridge.hostRules));
  }

  /** @param {string} condition */
  holds(condition) {
    const value = this.#evaluate(0, condition, (slot) => this.#bridge.slots.read(slot));
    return value !== false && value !== null;
  }

  /**
   * @template T
   * @param {number} frame
   * @param {string} expression
   * @param {(slot: number) => T} read
   */
  #evaluate(frame, expression, read) {
    const { raw } = this.#bridge;
    return this.#withSlots(1, (slot) => {
      const address = stage(
        raw,
        "eval",
        typeof expression === "string" ? expression.trimEnd() : expression,
        "the expression",
      );
      const length = raw.instance.firstLength;
      const evaluate = (/** @type {any} */ vm) => raw.exports.debug_evaluate(vm, frame, address, length, slot);
      this.#bridge.check(raw.runs.enter("eval", true, undefined, evaluate), slot);
      return read(slot);
    });
  }

  /**
   * Of two variables with one name, the later is the one in scope.
   * @template T
   * @param {number} scope
   * @param {number} frame or, for fields, the slot of their object
   * @param {(slot: number, name: string) => T} read
   */
  #variables(scope, frame, read) {
    const { vm, raw } = this.#bridge;
    return this.#withSlots(2, (list) => {
      if (scope === Scope.FIELD) vm.copySlot(list, frame);
      raw.invoke(METHOD, raw.exports.debug_variables, scope, frame, list);
      /** @type {Map<string, T>} */
      const variables = new Map();
      for (let i = 0, count = vm.getListCount(list); i < count; i += 2) {
        vm.getListElement(list, i, list + 1);
        let name = vm.getSlotString(list + 1);
        // A class and its superclass may each have a field of one name.
        while (scope === Scope.FIELD && variables.has(name)) name += "'";
        vm.getListElement(list, i + 1, list + 1);
        variables.set(name, read(list + 1, name));
      }
      return variables;
    });
  }

  /**
   * Reads some of the children of the value in a slot.
   * @template T
   * @param {number} slot
   * @param {number} start
   * @param {number} end
   * @param {(slot: number, name: string) => T} read
   * @param {(slot: number) => string} [nameKey]
   * @returns {{ count: number, children: T[] }}
   */
  #children(slot, start, end, read, nameKey = (key) => this.#text(key, true)) {
    const { vm, raw } = this.#bridge;
    const kind = raw.values.slotKind(slot);
    /** @type {T[]} */
    const children = [];
    const elements = this.#elementsOf(slot);
    if (kind !== Kind.LIST && kind !== Kind.MAP && !elements) {
      let count = 0;
      this.#variables(Scope.FIELD, slot, (field, name) => {
        if (count >= start && count < end) children.push(read(field, name));
        count++;
      });
      return { count, children };
    }
    const count = elements?.length ?? (kind === Kind.LIST ? vm.getListCount(slot) : vm.getMapCount(slot));
    const numbers = elements?.slice(start, end);
    this.#withSlots(2, (child) => {
      if (kind === Kind.MAP && start < end) vm.getMapKeys(slot, child + 1);
      for (let i = start; i < Math.min(end, count); i++) {
        if (numbers) vm.setSlotDouble(child, numbers[i - start]);
        else vm.getListElement(kind === Kind.MAP ? child + 1 : slot, i, child);
        const name = kind === Kind.MAP ? nameKey(child) : String(i);
        if (kind === Kind.MAP) vm.getMapValue(slot, child, child);
        children.push(read(child, name));
      }
    });
    return { count, children };
  }

  /** @type {(slot: number) => Float64Array | undefined} Those of a buffer, in its own type, until the next call. */
  #elementsOf(slot) {
    const { vm, raw } = this.#bridge;
    const View = Reflect.get(globalThis, vm.getSlotClassName(slot).replace(/Buffer$/, "Array"));
    const address = View?.BYTES_PER_ELEMENT ? raw.invoke(METHOD, raw.exports.get_slot_buffer, slot) : 0;
    const { memory, replyLength } = raw.instance;
    return address === 0 ? undefined : new View(memory.buffer, address >>> 0, replyLength / View.BYTES_PER_ELEMENT);
  }

  /** @type {(slot: number, isBrief: boolean) => string} */
  #text(slot, isBrief) {
    const { vm, raw } = this.#bridge;
    const kind = raw.values.slotKind(slot);
    if (kind === Kind.NULL) return "null";
    if (kind === Kind.BOOL) return String(vm.getSlotBool(slot));
    if (kind === Kind.NUM)
      return Object.is(vm.getSlotDouble(slot), -0) ? "-0" : `${vm.getSlotDouble(slot)}`.toLowerCase();
    if (kind === Kind.FN) return "<fn>";
    if (kind === Kind.STRING)
      return quote(
        resultToJS(this.#bridge, slot, this.#bridge.hostRules),
        isBrief ? CHARACTERS_SHOWN / 5 : CHARACTERS_SHOWN,
      );
    const type = vm.getSlotClassName(slot);
    if (kind === Kind.CLASS) return type === "Class" ? type : type.replace(/ metaclass$/, "");
    const isList = kind === Kind.LIST || this.#elementsOf(slot) !== undefined;
    const isCollection = isList || kind === Kind.MAP;
    const { count } = this.#children(slot, 0, 0, () => "");
    // A script's own fields begin with an underscore.
    if (type === "Range" && this.#children(slot, 0, 1, (_part, name) => name).children[0] === "from") {
      const [from, to, isInclusive] = this.#children(slot, 0, 3, (part) => this.#text(part, true)).children;
      return from + (isInclusive === "true" ? ".." : "...") + to;
    }
    if (isCollection ? count > 0 && (isBrief || (kind === Kind.MAP && count > LARGEST_MAP_SHOWN)) : isBrief || !count) {
      return isCollection ? `${type}(${count})` : type;
    }
    const { children } = this.#children(slot, 0, CHILDREN_SHOWN, (child, name) =>
      isList ? this.#text(child, true) : `${name}: ${this.#text(child, true)}`,
    );
    const inside = children.join(", ") + (count > CHILDREN_SHOWN ? ", …" : "");
    return isList ? `[${inside}]` : `${isCollection ? "" : `${type} `}{${inside}}`;
  }

  /** @type {(slot: number, depth: number, room: { left: number }) => string} */
  #wholeText(slot, depth, room) {
    const kind = this.#bridge.raw.values.slotKind(slot);
    const isWhole = kind === Kind.STRING && room.left > 0;
    const brief = isWhole
      ? quote(resultToJS(this.#bridge, slot, this.#bridge.hostRules), Number.POSITIVE_INFINITY)
      : this.#text(slot, true);
    const isRange = /\.\./.test(brief);
    const count = kind === Kind.FN || kind === Kind.CLASS || isRange ? 0 : this.#children(slot, 0, 0, () => "").count;
    room.left -= brief.length + 2;
    if (count === 0 || depth === DEEPEST_COPIED || count > room.left) return brief;

    // Going through the children is paid for first, so that a value that holds itself many times comes to an end.
    room.left -= count;
    const isList = kind === Kind.LIST || this.#elementsOf(slot) !== undefined;
    /** @param {number} child */
    const textOf = (child) => this.#wholeText(child, depth + 1, room);
    const { children } = this.#children(
      slot,
      0,
      count,
      (child, name) => (isList ? "" : `${name}: `) + textOf(child),
      textOf,
    );
    return isList ? `[${children.join(", ")}]` : `${kind === Kind.MAP ? "" : `${brief} `}{${children.join(", ")}}`;
  }

  /** @type {(slot: number, name: string) => ValueView} */
  #view(slot, name) {
    const bridge = this.#bridge;
    const handle = bridge.keep(slot);
    this.#handles?.push(handle);
    /** @type {<T>(read: (slot: number) => T) => T} */
    const withValue = (read) =>
      this.#withSlots(1, (held) => {
        bridge.vm.setSlotHandle(held, handle);
        return read(held);
      });
    /** @type {ValueView & { [SET_CHILD]: (index: number, value: ValueView) => void, [WHOLE_TEXT]: () => string }} */
    const view = {
      name,
      type: bridge.vm.getSlotClassName(slot),
      text: this.#text(slot, false),
      count: this.#children(slot, 0, 0, () => "").count,
      children: (start = 0, count = 2 ** 31 - 1) => {
        const first = Math.max(integer("children", start, "start"), 0);
        const end = first + integer("children", count, "count");
        return withValue((held) => this.#children(held, first, end, (child, key) => this.#view(child, key)).children);
      },
      get value() {
        return withValue((held) => resultToJS(bridge, held, bridge.hostRules));
      },
      [WHOLE_TEXT]: () => withValue((held) => this.#wholeText(held, 0, { left: CHARACTERS_COPIED })),
      [SET_CHILD]: (index, value) => withValue((held) => this.#setChild(held, index, value)),
    };
    this.#handleOf ??= new WeakMap();
    this.#handleOf.set(view, handle);
    return view;
  }

  /** @type {(slot: number, index: number, view: ValueView) => void} */
  #setChild(slot, index, view) {
    const { vm, raw } = this.#bridge;
    const kind = raw.values.slotKind(slot);
    this.#withSlots(2, (value) => {
      vm.setSlotHandle(value, /** @type {number} */ (this.#handleOf?.get(view)));
      if (kind === Kind.LIST) vm.setListElement(slot, index, value);
      else if (kind === Kind.MAP) {
        vm.getMapKeys(slot, value + 1);
        vm.getListElement(value + 1, index, value + 1);
        vm.setMapValue(slot, value + 1, value);
      } else {
        if (raw.values.slotKind(value) !== Kind.NUM) throw new TypeError("A buffer holds only numbers.");
        const number = vm.getSlotDouble(value);
        const elements = this.#elementsOf(slot);
        if (elements === undefined) throw new TypeError("Only a list, a map or a buffer has elements.");
        elements[index] = number;
      }
    });
  }
}
