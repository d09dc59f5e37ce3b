// Reduces a .cpuprofile to what the page draws.

/** @typedef {import("wren-wasm").ProfileNode} ProfileNode */

/** Calls with less of the time, or deeper, count as part of their caller. */
const [LEAST_SHARE, MAX_DEPTH, MAX_FLAMES] = [0.001, 100, 3000];

/**
 * @param {import("wren-wasm").Profile} profile
 * @returns {import("./messages.js").ProfileSummary}
 */
export function summarize({ nodes, samples, timeDeltas, lines }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  /** @type {Map<ProfileNode | undefined, number>} */
  const own = new Map();
  samples.forEach((id, index) => {
    const node = byId.get(id);
    if (node?.callFrame.functionName !== "(idle)") own.set(node, (own.get(node) ?? 0) + timeDeltas[index] / 1000);
  });
  /** @type {(node: ProfileNode) => ProfileNode[]} */
  const childrenOf = (node) => node.children.flatMap((id) => byId.get(id) ?? []);
  const parentsFirst = [nodes[0]];
  for (const node of parentsFirst) for (const child of childrenOf(node)) parentsFirst.push(child);
  /** @type {Map<ProfileNode, number>} */
  const totals = new Map();
  /** @type {(node: ProfileNode) => number} */
  const total = (node) => totals.get(node) ?? 0;
  for (const node of parentsFirst.reverse()) {
    totals.set(
      node,
      childrenOf(node).reduce((sum, child) => sum + total(child), own.get(node) ?? 0),
    );
  }

  // Row by row, so that the limit on their number costs only the deepest.
  const queue = [{ node: nodes[0], parent: -1, depth: 0, start: 0 }];
  const flames = [];
  for (const { node, parent, depth, start } of queue) {
    let next = start;
    for (const child of childrenOf(node).sort((a, b) => total(b) - total(a))) {
      if (total(child) <= LEAST_SHARE * total(nodes[0]) || depth === MAX_DEPTH || queue.length === MAX_FLAMES) break;
      queue.push({ node: child, parent: flames.length, depth: depth + 1, start: next });
      next += total(child);
    }
    const { functionName, url, lineNumber } = node.callFrame;
    const name = parent < 0 ? "All" : functionName;
    flames.push({
      name,
      module: url,
      line: lineNumber + 1,
      parent,
      depth,
      start,
      time: total(node),
      own: own.get(node) ?? 0,
    });
  }
  return { flames, lines: lines.map(({ module, line, share }) => ({ module, line, share })) };
}
