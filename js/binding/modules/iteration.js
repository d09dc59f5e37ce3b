// Wren's iterator protocol, over a JavaScript iterable or array-like.

import { isArrayLike, isIterable, isPlainObject } from "../inspect.js";
import { SelfStoring } from "../self-storing.js";

/** A walk over an iterable, which a script holds as its Wren iterator. */
class Cursor {
  iterable;
  /** @type {unknown} */
  value;
  #iterator;
  #isAsync;
  #token = new SelfStoring((bridge, slot) => bridge.objects.storeToken(slot, this));

  /** @param {any} iterable or a plain object, which gives entries as a Wren map does */
  constructor(iterable) {
    this.iterable = iterable;
    const source = isIterable(iterable) ? iterable : Object.entries(iterable).map(([key, value]) => ({ key, value }));
    this.#isAsync = typeof source[Symbol.iterator] !== "function";
    this.#iterator = source[this.#isAsync ? Symbol.asyncIterator : Symbol.iterator]();
  }

  advance() {
    const step = this.#iterator.next();
    return this.#isAsync ? Promise.resolve(step).then((result) => this.#take(result)) : this.#take(step);
  }

  /** @param {IteratorResult<unknown>} result */
  #take({ done, value }) {
    this.value = value;
    return done ? false : this.#token;
  }
}

/** @type {(object: any) => boolean} */
const isIndexed = (object) =>
  Array.isArray(object) || (isArrayLike(object) && (ArrayBuffer.isView(object) || !isIterable(object)));

/** @type {(iterable: unknown, at: unknown) => Cursor} */
function cursorOver(iterable, at) {
  if (at instanceof Cursor && at.iterable === iterable) return at;
  throw new TypeError("Iterator must be one that this sequence gave.");
}

/** @type {(at: unknown) => number} */
function index(at) {
  if (typeof at === "number" && Number.isInteger(at)) return at;
  throw new TypeError("Iterator must be an integer.");
}

/** @type {(this: any, at: unknown) => unknown} */
function iterate(at) {
  if (isIndexed(this)) {
    const next = at === null ? 0 : index(at) + 1;
    return next >= 0 && next < this.length ? next : false;
  }
  if (at !== null) return cursorOver(this, at).advance();
  if (isIterable(this) || isPlainObject(this)) return new Cursor(this).advance();
  throw new TypeError("The JavaScript object is neither iterable nor like an array.");
}

/** @type {(this: any, at: unknown) => unknown} */
function iteratorValue(at) {
  return isIndexed(this) ? this[index(at)] : cursorOver(this, at).value;
}

/** @type {Map<string, Function>} By signature. The receiver is their `this`. */
export const ITERATION = new Map([
  ["iterate(_)", iterate],
  ["iteratorValue(_)", iteratorValue],
]);
