// What can be known of a value without running anything.

/** @import { Block, ClassNode } from "../syntax/tree.js" */

/**
 * @typedef {object} Known
 * @property {"instance" | "class"} kind
 * @property {ClassNode} node
 * @property {boolean} [mayBeSubclass]
 * @property {boolean} [isGuess] Good enough to offer completions for, but not to find fault with.
 * @property {Type} [element]
 * @property {{ block: Block, home: import("./document.js").Document }} [fn]
 */

/** @typedef {Known | { kind: "none" | "unknown" | "given" | "open", node?: undefined }} Type */

/** @type {Type} Null, or no value so far. */
export const NONE = { kind: "none" };
/** @type {Type} Of some class of the project. */
export const UNKNOWN = { kind: "unknown" };
/** @type {Type} From a caller that we cannot see, and so perhaps of a class that we cannot see. */
export const GIVEN = { kind: "given" };
/** @type {Type} From a module whose members we cannot list. */
export const OPEN = { kind: "open" };

/** @type {(type: Type) => Type} */
export const asGuess = (type) => (type.node ? { ...type, isGuess: true } : type === NONE ? UNKNOWN : type);

/** @type {(type: Type) => Known | undefined} */
export const ifSure = (type) => (type.node && !type.isGuess ? type : undefined);

/** @type {(a: Type | undefined, b: Type | undefined) => boolean} */
export function isSameType(a, b) {
  if (!a?.node || !b?.node) return a === b;
  const hasSameFlags = !a.mayBeSubclass === !b.mayBeSubclass && !a.isGuess === !b.isGuess;
  return (
    a.kind === b.kind &&
    a.node === b.node &&
    hasSameFlags &&
    a.fn?.block === b.fn?.block &&
    isSameType(a.element, b.element)
  );
}

/** @type {(a: Type, b: Type) => Type} What a value that may be either is. */
export function join(a, b) {
  if (a === NONE || b === NONE) return a === NONE ? b : a;
  if (a === OPEN || b === OPEN) return OPEN;
  if (a === GIVEN || b === GIVEN) return GIVEN;
  if (!a.node || a.node !== b.node || a.kind !== b.kind) return UNKNOWN;
  const either = a.element ?? b.element;
  return {
    kind: a.kind,
    node: a.node,
    mayBeSubclass: a.mayBeSubclass || b.mayBeSubclass,
    isGuess: a.isGuess || b.isGuess,
    element: a.element && b.element ? join(a.element, b.element) : either && asGuess(either),
    fn: a.fn?.block === b.fn?.block ? a.fn : undefined,
  };
}

/** @type {(type: Type) => string | undefined} */
export function nameOfType(type) {
  if (!type.node) return undefined;
  if (type.kind === "class") return `${type.node.name} metaclass`;
  return type.element?.node ? `${type.node.name} of ${type.element.node.name}` : type.node.name;
}
