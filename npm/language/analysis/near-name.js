// Finds the name that a misspelt one was meant to be.

/** What other languages call Wren's methods. */
export const WREN_NAMES = new Map(
  Object.entries({
    add: ["append", "push"],
    contains: ["includes"],
    count: ["len", "length", "size"],
    each: ["forEach"],
    print: ["log", "println"],
    where: ["filter"],
  }).flatMap(([name, others]) => others.map((other) => [other, name])),
);

/**
 * How many insertions, deletions, changes and swaps of neighbours turn one text into the other.
 * @type {(a: string, b: string) => number}
 */
function distance(a, b) {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1], [i]];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/**
 * The first of the nearest candidates other than the name itself, if one is near enough.
 * @type {(name: string, candidates: Iterable<string>) => string | undefined}
 */
export function nearName(name, candidates) {
  let nearest;
  // One slip for every three characters; among names shorter than that, any two are alike.
  let bound = Math.floor(name.length / 3) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    const found = distance(name.toLowerCase(), candidate.toLowerCase());
    if (found < bound) [nearest, bound] = [candidate, found];
  }
  return nearest;
}
