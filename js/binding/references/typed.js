// How `Reference<T>` reads its `T`. For `any`, each of these allows everything.

/**
 * @template T, Loose, Strict
 * @typedef {0 extends 1 & T ? Loose : Strict} IfAny
 */
/**
 * @template T
 * @typedef {string & IfAny<T, string, { [Name in keyof T]-?: T[Name] extends (...args: never) => unknown ? Name : never }[keyof T]>} MethodName
 */
/**
 * A getter may give a function, so any member will do.
 * @template T
 * @typedef {string & keyof T} PropertyName
 */
/**
 * @template T, Name
 * @template {unknown[]} [More=[]]
 * @typedef {unknown[] & IfAny<T, unknown[], T[Name & keyof T] extends (...args: infer Own) => unknown ? [...Own, ...More] : never>} Arguments
 */
/**
 * @template T, Name
 * @typedef {IfAny<T, any, T[Name & keyof T] extends (...args: never) => infer Returned ? Returned : never>} Result
 */
/**
 * @template T, Name
 * @typedef {IfAny<T, any, T[Name & keyof T]>} Value
 */
/**
 * @template T, Name
 * @typedef {IfAny<T, unknown, T[Name & keyof T]>} Stored
 */

export {};
