// Decides which project is open, and keeps the address in step so that a reload comes back to it.
//
// The fragment names an unchanged example or holds a shared project. A draft's id
// goes in the history entry instead, which belongs to one browser tab. Opening
// a project adds an entry, so that Back returns to the one before.

import { EXAMPLES } from "playground:content";
import { isSameProject, Refusal, UNTITLED } from "./project/project.js";
import { decodeShareLink, encodeShareLink, SHARE_PREFIX } from "./project/share-link.js";
import { notify, reportingRefusals } from "./ui/notices.js";

const EXAMPLE_PREFIX = "#example=";
const BLANK = { title: UNTITLED, files: [{ name: "main.wren", source: "" }] };

/** @typedef {{ draft?: string, example?: string, isBlank?: boolean } | null} Entry What a history entry showed. */

export class ProjectNavigator {
  #workspace;
  #drafts;
  /** Counts openings, so that a link that is slow to decode cannot replace a later choice. */
  #visits = 0;

  /**
   * @param {import("./project/workspace.js").Workspace} workspace
   * @param {import("./project/drafts.js").Drafts} drafts
   */
  constructor(workspace, drafts) {
    this.#workspace = workspace;
    this.#drafts = drafts;
  }

  /** The id of the open example, until it is changed. */
  get example() {
    const { draft, project } = this.#workspace;
    return draft ? undefined : EXAMPLES.find((example) => isSameProject(example, project))?.id;
  }

  /** Opens what the address asks for, and goes on doing so as it changes. */
  async start() {
    const { hash } = location;
    /** @type {Entry} */
    const entry = history.state;
    // Something is open from the first moment, and stays open if the link is no good.
    this.#reopen(entry);
    this.#warnOfUnreadable(entry?.draft);
    addEventListener("popstate", ({ state }) => this.#follow(location.hash, state));
    if (hash) await this.#follow(hash, entry);
  }

  /** @param {string} id */
  openExample(id) {
    this.#workspace.flush();
    if (id !== this.example) this.#addEntry();
    this.#showExample(id);
  }

  /** @param {string} id */
  openDraft(id) {
    this.#workspace.flush();
    if (id !== this.#workspace.draft?.id) this.#addEntry();
    this.#showDraft(id);
  }

  openBlank() {
    this.openNew(BLANK);
  }

  /** @param {import("./project/project.js").Project} project */
  openNew(project) {
    this.#workspace.flush();
    this.#addEntry();
    this.#workspace.open(project);
    this.#setAddress("");
  }

  /** @param {string} id */
  deleteDraft(id) {
    this.#workspace.flush();
    const draft = this.#drafts.get(id);
    this.#drafts.remove(id);
    if (id === this.#workspace.draft?.id) this.#openLatest();
    return draft;
  }

  /** Puts the project in the address, and returns the address. */
  async share() {
    this.#workspace.flush();
    const shared = structuredClone(this.#workspace.project);
    const hash = await encodeShareLink(shared);
    if (isSameProject(shared, this.#workspace.project)) this.#setAddress(hash);
    return new URL(hash, location.href).href;
  }

  /** A changed project is no longer what the fragment says. */
  noteSave() {
    if (location.hash || history.state?.draft !== this.#workspace.draft?.id) this.#setAddress("");
  }

  #addEntry() {
    this.#visits++;
    history.pushState(null, "");
  }

  /** @param {string} id */
  #showExample(id) {
    const example = EXAMPLES.find((candidate) => candidate.id === id);
    if (!example) throw new Refusal("This link names an example that does not exist.");
    this.#workspace.open({ title: example.title, files: example.files });
    this.#setAddress(EXAMPLE_PREFIX + id);
  }

  /** @param {string} id */
  #showDraft(id) {
    this.#workspace.flush();
    const draft = this.#drafts.get(id);
    if (!draft?.project) return;
    this.#workspace.open(draft.project, draft);
    this.#setAddress("");
  }

  /** @param {Entry} entry */
  #reopen(entry) {
    if (entry?.example && EXAMPLES.some(({ id }) => id === entry.example)) this.#showExample(entry.example);
    else if (entry?.isBlank) this.#workspace.open(BLANK);
    else this.#openLatest(entry?.draft);
    this.#setAddress("");
  }

  /** @param {string} [preferred] a draft's id */
  #openLatest(preferred = history.state?.draft) {
    const drafts = this.#drafts.list();
    const wanted = drafts.find(({ id }) => id === preferred) ?? drafts[0];
    const readable = [wanted, ...drafts].find((draft) => draft?.project);
    if (readable) this.#showDraft(readable.id);
    else this.#showExample(EXAMPLES[0].id);
    this.#setAddress("");
  }

  /** @param {string} [preferred] a draft's id */
  #warnOfUnreadable(preferred) {
    const drafts = this.#drafts.list();
    const wanted = drafts.find(({ id }) => id === preferred) ?? drafts[0];
    if (wanted?.problem) {
      const cause = wanted.problem === "newer" ? "was saved by a newer version of the playground" : "is damaged";
      notify(`A draft ${cause}, so it cannot be opened. It is kept in your drafts, where you can download it.`);
    }
  }

  /** @type {(hash: string, entry?: Entry) => Promise<void>} */
  #follow(hash, entry = null) {
    const visit = ++this.#visits;
    return reportingRefusals(async () => {
      if (hash.startsWith(EXAMPLE_PREFIX)) return this.#showExample(hash.slice(EXAMPLE_PREFIX.length));
      if (hash === "") return this.#reopen(entry);
      if (!hash.startsWith(SHARE_PREFIX)) throw new Refusal("This link is damaged, or is not a playground link.");

      const project = await decodeShareLink(hash);
      if (visit !== this.#visits) return;
      this.#workspace.flush();
      // Only the history entry in which a draft was shared is that draft. Anywhere else, its link is a copy.
      const shared = entry?.draft ? this.#drafts.get(entry.draft) : undefined;
      const own = shared?.project && isSameProject(shared.project, project) ? shared : undefined;
      this.#workspace.open(own?.project ?? project, own);
      this.#setAddress(hash);
      if (!own)
        notify("This project came from a link. Nothing runs until you press Run, and your drafts are untouched.");
    });
  }

  /** @param {string} hash */
  #setAddress(hash) {
    const { draft, project } = this.#workspace;
    /** @type {Entry} */
    const entry = { draft: draft?.id, example: this.example, isBlank: !draft && isSameProject(project, BLANK) };
    history.replaceState(entry, "", location.pathname + location.search + hash);
  }
}
