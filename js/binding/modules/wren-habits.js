// What Wren's lists and maps can do, for live arrays and objects that have no member of the name.

import { isArrayLike, isMap, isPlainObject, isPromise } from "../crossing/inspect.js";

/** @type {(array: unknown[], index: unknown, beyond?: number) => number} */
function position(array, index, beyond = 0) {
  if (typeof index !== "number" || !Number.isInteger(index)) throw new TypeError("Index must be an integer.");
  const at = index < 0 ? index + array.length + beyond : index;
  if (at < 0 || at >= array.length + beyond) throw new RangeError("Index out of bounds.");
  return at;
}

/** @type {Record<string, (this: unknown[], ...args: any[]) => unknown>} */
const LIST_METHODS = {
  "add(_)"(item) {
    this.push(item);
    return item;
  },
  "addAll(_)"(items) {
    for (const item of [...items]) this.push(item);
    return items;
  },
  "insert(_,_)"(index, item) {
    this.splice(position(this, index, 1), 0, item);
    return item;
  },
  "removeAt(_)"(index) {
    return this.splice(position(this, index), 1)[0];
  },
  "remove(_)"(item) {
    const index = this.indexOf(item);
    return index < 0 ? null : this.splice(index, 1)[0];
  },
  "swap(_,_)"(first, second) {
    const [i, j] = [position(this, first), position(this, second)];
    [this[i], this[j]] = [this[j], this[i]];
  },
  "+(_)"(items) {
    return [...this, ...items];
  },
  "clear()"() {
    this.length = 0;
  },
};

/** @type {Record<string, (this: any, key: any) => unknown>} */
const MAP_METHODS = {
  "containsKey(_)"(key) {
    return isMap(this) ? this.has(key) : Object.hasOwn(this, key);
  },
  "remove(_)"(key) {
    const value = isMap(this) ? this.get(key) : Object.getOwnPropertyDescriptor(this, key)?.value;
    if (isMap(this)) this.delete(key);
    else delete this[key];
    return value;
  },
};

/**
 * Two methods that both languages have, whose arguments tell which is meant.
 * @type {Map<string, (this: any, ...args: any[]) => unknown>}
 */
export const ARRAY_HABITS = new Map([
  [
    "reduce(_,_)",
    /** @type {(this: any, ...args: any[]) => unknown} */
    function (first, second) {
      return typeof first === "function" ? this.reduce(first, second) : this.reduce(second, first);
    },
  ],
  [
    "sort(_)",
    function (compare) {
      return this.sort((/** @type {unknown} */ a, /** @type {unknown} */ b) => {
        const order = compare(a, b);
        return typeof order !== "boolean" ? order : order ? -1 : compare(b, a) ? 1 : 0;
      });
    },
  ],
]);

/** @type {(self: any, signature: string) => Function | undefined} */
export function missingMethod(self, signature) {
  const methods = Array.isArray(self) ? LIST_METHODS : isPlainObject(self) || isMap(self) ? MAP_METHODS : {};
  return Object.hasOwn(methods, signature) ? methods[signature] : undefined;
}

/**
 * The value of a getter whose property is undefined.
 * @type {(self: any, name: string) => unknown}
 */
export function missingGetter(self, name) {
  if (name === "await") return self;
  if (name === "count" && isArrayLike(self)) return self.length;
  if (name === "count" && Symbol.iterator in Object(self) && typeof self.size === "number") return self.size;
  if (name === "arity" && typeof self === "function") return self.length;
  if (isPlainObject(self) && !(name in self)) {
    if (name === "keys") return Object.keys(self);
    if (name === "values") return Object.values(self);
    if (name === "isEmpty") return Object.keys(self).length === 0;
  }
  // The entries of a Map are pairs.
  if ((name === "key" || name === "value") && Array.isArray(self) && self.length === 2)
    return self[name === "key" ? 0 : 1];
  // Null would pass for a field of the value that is yet to come.
  if (isPromise(self)) throw new TypeError(`A promise has no ${name}. Only runAsync and callAsync wait for its value.`);
  return undefined;
}

/** Plain objects may be large and cyclic, so printing goes only so deep. */
const DEPTH_PRINTED = 2;

/**
 * How a value prints: by its own `toString`, or else as a Wren map or list would.
 * @param {any} value
 * @returns {string | undefined} undefined for an instance that has nothing to say
 */
export function textOf(value, depth = 0) {
  if (typeof value === "function") return "<fn>";
  if (Object(value) !== value) return String(value ?? null);
  const inner = (/** @type {unknown} */ each) => textOf(each, depth + 1) ?? "...";
  if (Array.isArray(value)) return depth < DEPTH_PRINTED ? `[${value.map(inner).join(", ")}]` : "[...]";
  const own = typeof value.toString === "function" ? String(value.toString()) : undefined;
  if (own !== undefined && !/^\[object [^\]]*\]$/.test(own)) return own;
  if (!isPlainObject(value)) return undefined;
  if (depth >= DEPTH_PRINTED) return "{...}";
  const entries = Object.entries(value).map(([key, each]) => `${key}: ${inner(each)}`);
  return `{${entries.join(", ")}}`;
}
