// One pause, as an editor sees it: frames and variables by number.

import { INSPECT_IN_MODULE, SET_CHILD, WHOLE_TEXT } from "../../js/binding/tools/internal.js";

/** @typedef {import("../../js/index.js").ValueView} ValueView */
/** @typedef {import("../../js/index.js").PausedFrame} PausedFrame */
/** @typedef {(expression: string) => ValueView} Inspect */

/**
 * What a variables reference stands for.
 * @typedef {object} Parent
 * @property {Inspect} inspect evaluates where it was found
 * @property {number} count
 * @property {(start: number, count: number) => ValueView[]} children
 * @property {(name: string) => string | undefined} expressionFor a child, in the frame, if there is one
 * @property {(name: string, value: string) => ValueView} assign
 * @property {boolean} isIndexed
 */

/** More than any editor shows at once. An entry at the end says how many are left. */
const MOST_CHILDREN = 100_000;
const SEARCH_PAGE = 1000;

/** @type {(frame: PausedFrame) => Inspect} */
const inModuleOf = (frame) => Reflect.get(frame, INSPECT_IN_MODULE);

/** @type {(view: ValueView, index: number) => string} Long keys are cut short, and must still differ. */
const labelOf = ({ name }, index) => (name.endsWith('"…') ? `${name} #${index}` : name);

/** @param {string} name of an element or an entry */
function subscriptFor(name) {
  if (/^".*"$/s.test(name)) return name.replaceAll("%", "\\%");
  return /^(true|false|null|[-\d.e+]+)$/.test(name) ? name : undefined;
}

/** @type {(map: ValueView, label: string) => number} */
function indexOfEntry(map, label) {
  for (let start = 0; start < map.count; start += SEARCH_PAGE) {
    const found = map.children(start, SEARCH_PAGE).findIndex((child, i) => labelOf(child, start + i) === label);
    if (found >= 0) return start + found;
  }
  return -1;
}

export class Stop {
  pause;
  /** Lets the run go on. */
  resume;
  #mainModule;
  /** @type {Parent[]} By reference, less 1. */
  #parents = [];

  /**
   * @param {import("../../js/index.js").Pause} pause
   * @param {(action: import("../../js/index.js").DebugAction) => void} resume
   * @param {string | undefined} mainModule
   */
  constructor(pause, resume, mainModule) {
    this.pause = pause;
    this.resume = resume;
    this.#mainModule = mainModule;
  }

  /** @param {number} [id] counts from 1 */
  #frame(id = 1) {
    const frame = this.pause.frames[id - 1];
    if (frame === undefined) throw new Error(`There is no frame ${id}.`);
    return frame;
  }

  /** @param {number} reference */
  #parent(reference) {
    const parent = this.#parents[reference - 1];
    if (parent === undefined) throw new Error(`There are no variables with the reference ${reference}.`);
    return parent;
  }

  /** @param {number} frameId */
  scopes(frameId) {
    const frame = this.#frame(frameId);
    const views = frame.scopes();
    const locals = new Set(views.locals.map(({ name }) => name));
    /** @type {(name: string, scope: "locals" | "module", inspect: Inspect, isInReach: (name: string) => boolean) => object} */
    const describe = (name, scope, inspect, isInReach) => {
      const variablesReference = this.#parents.push({
        inspect,
        count: views[scope].length,
        children: (start, count) => frame.scopes()[scope].slice(start, start + count),
        expressionFor: (each) => (isInReach(each) ? each : undefined),
        assign: (each, value) => inspect(`${each} = ${value}`),
        isIndexed: false,
      });
      return { name, presentationHint: scope === "locals" ? scope : undefined, variablesReference, expensive: false };
    };
    return [
      describe("Locals", "locals", frame.inspect, (name) => !name.endsWith("'")),
      // In a class, a name in lower case is a call on `this`.
      describe(
        "Module",
        "module",
        inModuleOf(frame),
        (name) => !locals.has(name) && !(frame.className && /^[a-z]/.test(name)),
      ),
    ];
  }

  /** @type {(view: ValueView, inspect: Inspect, expression: string | undefined) => Record<string, unknown>} */
  #describe(view, inspect, expression) {
    const { name, type, text, count, children } = view;
    const isIndexed = /^(List|Map|(Int|Uint|Float)\w+Buffer)$/.test(type);
    /** @type {Parent} */
    const parent = {
      inspect,
      count,
      children,
      expressionFor: (key) =>
        expression && isIndexed && subscriptFor(key) ? `${expression}[${subscriptFor(key)}]` : undefined,
      assign(key, value) {
        if (!isIndexed)
          throw new Error(
            `${key} cannot be set here. A field can be set among the locals of one of its object's methods.`,
          );
        // The value comes first, since working it out may change the collection.
        const given = inspect(value);
        const index = type === "Map" ? indexOfEntry(view, key) : /^\d+$/.test(key) ? Number(key) : -1;
        if (index < 0 || children(index, 1).length === 0) throw new Error(`There is no ${key} to set.`);
        Reflect.get(view, SET_CHILD)(index, given);
        return children(index, 1)[0];
      },
      isIndexed,
    };
    const variablesReference = count === 0 ? 0 : this.#parents.push(parent);
    const counts = count === 0 ? {} : isIndexed ? { indexedVariables: count } : { namedVariables: count };
    return { name, type, value: text, evaluateName: expression, variablesReference, ...counts };
  }

  /** @param {{ variablesReference: number, filter?: string, start?: number, count?: number }} request */
  variables({ variablesReference, filter, start: first, count: asked }) {
    const { inspect, count, children, expressionFor, isIndexed } = this.#parent(variablesReference);
    if (filter === (isIndexed ? "named" : "indexed")) return [];
    const start = first ?? 0;
    const variables = children(start, Math.min(asked || MOST_CHILDREN, MOST_CHILDREN)).map((view, i) => ({
      ...this.#describe(view, inspect, expressionFor(view.name)),
      name: labelOf(view, start + i),
    }));
    const left = Math.min(asked || count, count - start) - MOST_CHILDREN;
    return left > 0 ? [...variables, { name: "…", value: `${left} more`, variablesReference: 0 }] : variables;
  }

  /** The top level of the script or, in a fiber that the script has no part in, of that fiber's module. */
  get #globalScope() {
    const { frames } = this.pause;
    return inModuleOf(frames.find(({ module }) => module === this.#mainModule) ?? this.#frame(frames.length));
  }

  /** @param {{ expression: string, frameId?: number, context?: string }} request */
  evaluate({ expression, frameId, context }) {
    const inspect = frameId === undefined || frameId === null ? this.#globalScope : this.#frame(frameId).inspect;
    const view = inspect(expression);
    const isWhole = context === "clipboard" || (context === "repl" && view.type === "String");
    return {
      ...this.#describe(view, inspect, undefined),
      result: isWhole ? Reflect.get(view, WHOLE_TEXT)() : view.text,
    };
  }

  /** @param {{ variablesReference: number, name: string, value: string }} request */
  assign({ variablesReference, name, value }) {
    const { inspect, assign, expressionFor } = this.#parent(variablesReference);
    if (typeof name !== "string" || typeof value !== "string") throw new Error('"name" and "value" must be strings.');
    return this.#describe(assign(name, value), inspect, expressionFor(name));
  }
}
