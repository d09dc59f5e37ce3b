// One pause, as an editor sees it: frames and variables by number.

/** @typedef {import("../../../js/index.js").ValueView} ValueView */
/** @typedef {import("../../../js/index.js").PausedFrame} PausedFrame */

/**
 * What a variables reference stands for. `target` gives the expression that names a child, if there is one.
 * @typedef {object} Parent
 * @property {PausedFrame} frame
 * @property {(start?: number, count?: number) => ValueView[]} children
 * @property {(name: string) => string | undefined} target
 * @property {boolean} isIndexed
 */

/** For an editor that does not ask for children in pages. */
const MOST_CHILDREN = 10_000;

export class Stop {
  pause;
  /** Lets the run go on. */
  resume;
  /** @type {Parent[]} By reference, less 1. */
  #parents = [];

  /**
   * @param {import("../../../js/index.js").Pause} pause
   * @param {(action: import("../../../js/index.js").DebugAction) => void} resume
   */
  constructor(pause, resume) {
    this.pause = pause;
    this.resume = resume;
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
    /** @type {(name: string, scope: "locals" | "module") => object} */
    const describe = (name, scope) => {
      /** @type {Parent["children"]} */
      const children = (start = 0, count = MOST_CHILDREN) => frame.scopes()[scope].slice(start, start + count);
      const variablesReference = this.#parents.push({ frame, children, target: (each) => each, isIndexed: false });
      return { name, presentationHint: scope === "locals" ? scope : undefined, variablesReference, expensive: false };
    };
    return [describe("Locals", "locals"), describe("Module", "module")];
  }

  /** @type {(view: ValueView, frame: PausedFrame, expression: string | undefined) => Record<string, unknown>} */
  #describe({ name, type, text, count, children }, frame, expression) {
    const isIndexed = /^(List|Map|(Int|Uint|Float)\w+Buffer)$/.test(type);
    /** @param {string} key */
    const target = (key) =>
      expression && isIndexed && /^(-?\d+|"[\w ]*")$/.test(key) ? `${expression}[${key}]` : undefined;
    const variablesReference = count === 0 ? 0 : this.#parents.push({ frame, children, target, isIndexed });
    const counts = count === 0 ? {} : isIndexed ? { indexedVariables: count } : { namedVariables: count };
    return { name, type, value: text, evaluateName: expression, variablesReference, ...counts };
  }

  /** @param {{ variablesReference: number, filter?: string, start?: number, count?: number }} request */
  variables({ variablesReference, filter, start, count }) {
    const { frame, children, target, isIndexed } = this.#parent(variablesReference);
    if (filter === (isIndexed ? "named" : "indexed")) return [];
    return children(start ?? 0, count || MOST_CHILDREN).map((view) => this.#describe(view, frame, target(view.name)));
  }

  /** @type {(expression: string, frameId?: number) => object} */
  evaluate(expression, frameId) {
    const frame = this.#frame(frameId);
    const described = this.#describe(frame.inspect(expression), frame, undefined);
    return { ...described, result: described.value };
  }

  /** @param {{ variablesReference: number, name: string, value: string }} request */
  assign({ variablesReference, name, value }) {
    const { frame, target } = this.#parent(variablesReference);
    const expression = target(name);
    if (expression === undefined)
      throw new Error(
        `${name} cannot be set here. A field can be set among the locals of one of its object's methods.`,
      );
    return this.#describe(frame.inspect(`${expression} = ${value}`), frame, expression);
  }
}
