// Wren's names and signatures. A name from the host reaches generated source
// only after it has passed one of the checks here.

import { Size } from "../../instance/abi.js";

export const MAX_ARITY = Size.MAX_ARITY;

const KEYWORDS = new Set(
  "as break class construct continue else false for foreign if import in is null return static super this true var while".split(
    " ",
  ),
);

const NAME = /^[A-Za-z][A-Za-z0-9_]{0,63}$/;
const PLACEHOLDERS = "_(?:,_)*";
const FORMS = /** @type {const} */ ([
  ["getter", /^(\w+)$/],
  ["setter", /^(\w+)=\(_\)$/],
  ["method", new RegExp(`^(\\w+)\\((?:${PLACEHOLDERS})?\\)$`)],
  [
    "operator",
    new RegExp(`^(?:[-!~]|(?:[-+*/%<>&|^]|[<>=!]=|<<|>>|\\.{2,3})\\(_\\)|\\[${PLACEHOLDERS}\\](?:=\\(_\\))?)$`),
  ],
]);
const PLACEHOLDER = /(?<![^([,])_(?=[,)\]])/g;

/**
 * @typedef {object} Signature
 * @property {string} text
 * @property {"getter" | "setter" | "method" | "operator"} form Subscripts count as operators.
 * @property {string} name Empty for an operator.
 * @property {number} arity
 */

/** @type {(name: string) => boolean} */
export const isKeyword = (name) => KEYWORDS.has(name);

/**
 * Whether a variable or method can have this name.
 * @param {string} name
 */
export function isName(name) {
  return NAME.test(name) && !isKeyword(name);
}

/** @type {(signature: string) => number} */
const arityOf = (signature) => signature.match(PLACEHOLDER)?.length ?? 0;

/**
 * @param {string} text
 * @returns {Signature | undefined} undefined unless a class can declare it
 */
export function parseSignature(text) {
  for (const [form, pattern] of FORMS) {
    const match = pattern.exec(text);
    if (match === null) continue;
    const name = match[1] ?? "";
    const arity = arityOf(text);
    return arity <= MAX_ARITY && (form === "operator" || isName(name)) ? { text, form, name, arity } : undefined;
  }
  return undefined;
}

/** @type {(name: string, arity: number) => string} */
export const methodSignature = (name, arity) => `${name}(${new Array(arity).fill("_").join()})`;

/**
 * A signature as a class declares it, with names for its parameters.
 * @param {string} signature
 */
export function declaration(signature) {
  let count = 0;
  return signature.replace(PLACEHOLDER, () => `p${count++}`);
}

/**
 * The signature that `call(name, ...args)` means.
 * @param {string} name a method's name, an operator or a whole signature
 * @param {number} argumentCount
 */
export function signatureToCall(name, argumentCount) {
  if (argumentCount > MAX_ARITY) {
    throw new RangeError(`call: a Wren method takes at most ${MAX_ARITY} arguments, not ${argumentCount}.`);
  }
  if (!/[([]/.test(name)) {
    return argumentCount === 0 && /^[-!~]$/.test(name) ? name : methodSignature(name, argumentCount);
  }
  const arity = arityOf(name);
  if (arity === argumentCount) return name;
  throw new TypeError(`call: ${name} takes ${arity} argument${arity === 1 ? "" : "s"}, not ${argumentCount}.`);
}

/**
 * The signature that `get(name)` or `set(name, value)` means.
 * @param {string} name
 * @param {"get" | "set"} access
 */
export function signatureToAccess(name, access) {
  if (/^\w+$/.test(name)) return access === "get" ? name : `${name}=(_)`;
  throw new TypeError(`${access}: ${JSON.stringify(name)} is not a name. For operators and subscripts, use call.`);
}
