// Builds a .cpuprofile from stacks and the time that each stands for.

/**
 * @typedef {object} ProfileNode
 * @property {number} id
 * @property {{ functionName: string, scriptId: string, url: string, lineNumber: number, columnNumber: number }} callFrame
 * @property {number} hitCount
 * @property {number[]} children
 * @property {Array<{ line: number, ticks: number }>} [positionTicks]
 */

/**
 * Times are in microseconds.
 * @typedef {object} Profile
 * @property {ProfileNode[]} nodes The tree of calls, root first.
 * @property {number} startTime
 * @property {number} endTime
 * @property {number[]} samples
 * @property {number[]} timeDeltas
 * @property {Array<{ module: string, line: number, time: number, share: number }>} lines Busiest first. It is not enumerable.
 */

/** @typedef {import("./notices.js").Call} Call */

/** What a sample stands for, in microseconds. Some readers count samples, so all stand for the same. */
const TICK = 250;

/** @type {(name: string) => Call} */
export const pseudoCall = (name) => ({ name, className: "", module: "", firstLine: 0, line: 0 });

/** @type {(call: Call) => boolean} The time of the core library's own helpers goes to the method that a script called. */
const isPrivate = ({ name, module }) => module === "(built-in)" && /^\w+(\.\w+)?_(\(|$| )/.test(name);

export class ProfileBuilder {
  /** @type {Profile} */
  #profile;
  /** @type {Map<string, ProfileNode>} By parent and function. */
  #nodes = new Map();
  /** @type {Map<string, Profile["lines"][number]>} */
  #lines = new Map();
  /** @type {Map<string, string>} */
  #scriptIds = new Map([["", "0"]]);
  /** What the samples so far fall short of the time by. */
  #remainder = 0;
  #busy = 0;

  /** @param {number} start in milliseconds, as all arguments are */
  constructor(start) {
    const startTime = Math.round(1000 * start);
    this.#profile = { nodes: [], startTime, endTime: startTime, samples: [], timeDeltas: [], lines: [] };
    this.#nodeFor(undefined, pseudoCall("(root)"));
  }

  /** @type {(parent: ProfileNode | undefined, call: Call) => ProfileNode} */
  #nodeFor(parent, { name, className, module, firstLine }) {
    const functionName = className === "" || name.endsWith(" argument") ? name : `${className}.${name}`;
    const key = `${parent?.id} ${firstLine} ${functionName}\0${module}`;
    let node = this.#nodes.get(key);
    if (node === undefined) {
      const scriptId = this.#scriptIds.get(module) ?? String(this.#scriptIds.size);
      const callFrame = {
        functionName,
        scriptId,
        url: module,
        lineNumber: firstLine - 1,
        columnNumber: firstLine ? 0 : -1,
      };
      node = { id: this.#nodes.size + 1, callFrame, hitCount: 0, children: [] };
      this.#scriptIds.set(module, scriptId);
      this.#nodes.set(key, node);
      this.#profile.nodes.push(node);
      parent?.children.push(node.id);
    }
    return node;
  }

  /** @type {(node: ProfileNode, delta: number) => void} */
  #sample(node, delta) {
    node.hitCount++;
    this.#profile.samples.push(node.id);
    this.#profile.timeDeltas.push(delta);
    this.#profile.endTime += delta;
  }

  /** @type {(stack: Call[], time: number) => void} The stack is innermost first. */
  add(stack, time) {
    const ticks = Math.floor((this.#remainder + 1000 * time) / TICK);
    this.#remainder += 1000 * time - ticks * TICK;
    if (ticks <= 0) return;
    this.#busy += ticks * TICK;
    const shown = stack.filter((call) => !isPrivate(call));
    const node = shown.reduceRight((parent, call) => this.#nodeFor(parent, call), this.#profile.nodes[0]);
    for (let i = 0; i < ticks; i++) this.#sample(node, TICK);

    const written = stack.find(({ line }) => line > 0);
    if (written === undefined) return;
    const { module, line } = written;
    const entry = this.#lines.get(`${line} ${module}`) ?? { module, line, time: 0, share: 0 };
    this.#lines.set(`${line} ${module}`, entry);
    entry.time += ticks * TICK;
    if (written !== shown[0]) return;
    node.positionTicks ??= [];
    const position = node.positionTicks.find((each) => each.line === line);
    if (position) position.ticks += ticks;
    else node.positionTicks.push({ line, ticks });
  }

  /**
   * Marks a gap at both ends, since readers differ on whether a sample's time comes before it or after.
   * @param {number} time at least a millisecond
   */
  addIdle(time) {
    const node = this.#nodeFor(this.#profile.nodes[0], pseudoCall("(idle)"));
    this.#sample(node, TICK);
    this.#sample(node, Math.round(1000 * time) - TICK);
  }

  finish() {
    const lines = [...this.#lines.values()].sort((a, b) => b.time - a.time);
    for (const line of lines) line.share = line.time / this.#busy;
    const profile = { ...this.#profile, endTime: this.#profile.endTime + TICK };
    // DevTools would take this key in the JSON for the line of each sample.
    return Object.defineProperty(profile, "lines", { value: lines, enumerable: false });
  }
}
