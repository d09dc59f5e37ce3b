// Wren's iterator protocol, over a JavaScript iterable or array-like.

import { isArrayLike, isIterable, isPlainObject } from "../crossing/inspect.js";
import { SelfStoring } from "../crossing/self-storing.js";

/**
 * What an iterator has given. The steps are linked so that clones can each follow them at their own pace.
 * @typedef {{ result: any, next: Step | undefined }} Step
 */

/** A walk over an iterable, which a script holds as its Wren iterator. */
class Cursor {
  /** @type {unknown} */
  value;
  #iterator;
  #isAsync;
  /** @type {Step} */
  #step = { result: undefined, next: undefined };
  #token = new SelfStoring((bridge, slot) => bridge.objects.storeToken(slot, this, "cursor"));

  /**
   * @param {unknown} iterable
   * @param {Iterator<unknown> | AsyncIterator<unknown>} iterator
   * @param {boolean} isAsync
   */
  constructor(iterable, iterator, isAsync) {
    this.iterable = iterable;
    this.#iterator = iterator;
    this.#isAsync = isAsync;
  }

  /** @param {any} iterable or a plain object, which gives entries as a Wren map does */
  static over(iterable) {
    const source = isIterable(iterable) ? iterable : Object.entries(iterable).map(([key, value]) => ({ key, value }));
    const isAsync = typeof source[Symbol.iterator] !== "function";
    return new Cursor(iterable, source[isAsync ? Symbol.asyncIterator : Symbol.iterator](), isAsync);
  }

  /** @param {unknown} iterable what stands for this cursor's in a clone */
  fork(iterable) {
    const fork = new Cursor(iterable, this.#iterator, this.#isAsync);
    fork.#step = this.#step;
    fork.value = this.value;
    return fork;
  }

  advance() {
    this.#step.next ??= { result: this.#iterator.next(), next: undefined };
    this.#step = this.#step.next;
    const { result } = this.#step;
    return this.#isAsync ? Promise.resolve(result).then((settled) => this.#take(settled)) : this.#take(result);
  }

  /** @param {IteratorResult<unknown>} result */
  #take({ done, value }) {
    this.value = value;
    return done ? false : this.#token;
  }
}

/** @type {(object: unknown, copyOf: (iterable: unknown) => unknown) => unknown} */
export const copyIfCursor = (object, copyOf) =>
  object instanceof Cursor ? object.fork(copyOf(object.iterable)) : object;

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
  if (isIterable(this) || isPlainObject(this)) return Cursor.over(this).advance();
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
