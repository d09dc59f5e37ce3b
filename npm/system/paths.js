// How the system names files. Whatever depends on that takes it as a value, so that Windows's rules can be tested anywhere.

import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import nativePath from "node:path";

/**
 * Paths in it are byte strings, one Latin-1 character a byte, since a file's name need not be UTF-8.
 * @typedef {object} FileSystem
 * @property {import("node:path").PlatformPath} path
 * @property {() => string} workingDirectory without links. It throws if the folder has been removed.
 * @property {(path: string) => Pick<import("node:fs").Stats, "isDirectory" | "isSymbolicLink">} look at a link itself
 * @property {(path: string) => string} readLink
 */

/** @param {string} path a byte string */
export const bytesOf = (path) => Buffer.from(path, "latin1");

/** @type {FileSystem} */
export const nativeFileSystem = {
  path: nativePath,
  workingDirectory: () => realpathSync.native(".", "latin1"),
  look: (path) => lstatSync(bytesOf(path)),
  readLink: (path) => readlinkSync(bytesOf(path), "latin1"),
};

/** @param {import("node:path").PlatformPath} rules */
export const isWindows = (rules) => rules.sep === "\\";

/**
 * Windows pairs letters one to one: "ß" is not "SS" there, nor is "ı" "I".
 * @param {string} letter
 */
function capital(letter) {
  const upper = letter.toUpperCase();
  return upper.toLowerCase() === letter ? upper : letter;
}

/**
 * A text that is the same for two normalised paths if they name the same place.
 * @type {(path: string, rules: import("node:path").PlatformPath) => string}
 */
export const comparable = (path, rules) => (isWindows(rules) ? path.replace(/[a-z\u00e0-\uffff]/g, capital) : path);

/**
 * Gives a function that spells each normalised path as it was first spelt.
 * @param {import("node:path").PlatformPath} [rules]
 * @returns {(path: string) => string}
 */
export function firstSpellings(rules = nativePath) {
  /** @type {Map<string, string>} */
  const spellings = new Map();
  return (path) => {
    const key = comparable(path, rules);
    const first = spellings.get(key) ?? path;
    spellings.set(key, first);
    return first;
  };
}
