// Drafts in localStorage, one key each, so that saving one never rewrites another.
//
// A save replaces only the exact text that this page last read or wrote. Anything
// else under that key (another tab's edit, damage, a newer format) is left as it
// is, and the save goes to a new key.

import { readProject } from "./project.js";

/** @typedef {import("./project.js").Project} Project */

/**
 * @typedef {object} Draft
 * @property {string} id
 * @property {string} text The record as stored.
 * @property {number} savedAt Milliseconds since 1970.
 * @property {boolean} isStored False if the browser refused it, so that it lasts only as long as the page.
 * @property {Project} [project] Absent if the record cannot be read.
 * @property {"damaged" | "newer"} [problem] Why it cannot.
 */

const KEY_PREFIX = "wren-playground:draft:";
const VERSION = 1;

export class Drafts {
  #storage;
  /** @type {Map<string, Draft>} */
  #refused = new Map();

  /** @param {Storage | undefined} storage */
  constructor(storage) {
    this.#storage = storage;
  }

  /** Whether closing the page would lose something. */
  get hasUnstored() {
    return this.#refused.size > 0;
  }

  /** @returns {Draft[]} newest first */
  list() {
    const ids = new Set(this.#refused.keys());
    for (let index = 0; index < (this.#storage?.length ?? 0); index++) {
      const key = this.#storage?.key(index);
      if (key?.startsWith(KEY_PREFIX)) ids.add(key.slice(KEY_PREFIX.length));
    }
    return [...ids].flatMap((id) => this.get(id) ?? []).sort((a, b) => b.savedAt - a.savedAt);
  }

  /**
   * @param {string} id
   * @returns {Draft | undefined}
   */
  get(id) {
    const text = this.#read(id);
    return this.#refused.get(id) ?? (text === undefined ? undefined : parseDraft(id, text));
  }

  /**
   * @param {Project} project
   * @param {Draft} [previous] the draft that the project was opened from or last saved as
   * @returns {Draft} with a new id if there was no previous draft, or if another tab has changed it
   */
  save(project, previous) {
    const stored = previous && this.#read(previous.id);
    const isOurs = previous && (stored === undefined || stored === previous.text);
    const id = isOurs ? previous.id : newId();
    const savedAt = Date.now();
    const text = JSON.stringify({ version: VERSION, savedAt, title: project.title, files: project.files });

    if (previous) this.#refused.delete(previous.id);
    if (this.#write(id, text)) return { id, text, savedAt, project, isStored: true };
    // Keeping the older text lets a later save recognise the key as its own.
    const draft = { id, text: (isOurs && stored) || "", savedAt, project, isStored: false };
    this.#refused.set(id, draft);
    return draft;
  }

  /** @param {string} id */
  remove(id) {
    this.#refused.delete(id);
    this.#storage?.removeItem(KEY_PREFIX + id);
  }

  /**
   * Undoes `remove`.
   * @param {Draft} draft
   */
  restore(draft) {
    if (draft.isStored && this.#read(draft.id) === undefined && this.#write(draft.id, draft.text)) return;
    // It keeps its id if it can, since an earlier Undo or a history entry may name it.
    if (draft.project) this.save(draft.project, draft);
    else this.#refused.set(draft.id, { ...draft, isStored: false });
  }

  /** @param {string} id */
  #read(id) {
    return this.#storage?.getItem(KEY_PREFIX + id) ?? undefined;
  }

  /** @type {(id: string, text: string) => boolean} */
  #write(id, text) {
    try {
      this.#storage?.setItem(KEY_PREFIX + id, text);
      return this.#storage !== undefined;
    } catch {
      return false;
    }
  }
}

/** localStorage, unless the browser denies it. */
export function browserStorage() {
  try {
    return localStorage ?? undefined;
  } catch {
    return undefined;
  }
}

const newId = () => Array.from(crypto.getRandomValues(new Uint32Array(2)), (word) => word.toString(36)).join("");

/** @type {(id: string, text: string) => Draft} */
function parseDraft(id, text) {
  const unreadable = { id, text, savedAt: 0, isStored: true };
  let record;
  try {
    record = JSON.parse(text);
  } catch {
    return { ...unreadable, problem: "damaged" };
  }
  if (record?.version > VERSION) return { ...unreadable, problem: "newer" };
  const project = record?.version === VERSION ? readProject(record) : undefined;
  if (!project) return { ...unreadable, problem: "damaged" };
  return { id, text, savedAt: Number.isFinite(record.savedAt) ? record.savedAt : 0, isStored: true, project };
}
