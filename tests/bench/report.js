// Markdown output. A figure that was not measured is undefined or NaN, and shows as a dash.

const ABSENT = "–";

export function heading(title, method) {
  console.log(`\n## ${title}\n\n${method}\n`);
}

/** Prints rows under their titles, with the first column to the left and the others to the right. */
export function table(titles, rows) {
  const widths = titles.map((title, column) => Math.max(4, title.length, ...rows.map((row) => row[column].length)));
  const line = (cells) => {
    const padded = cells.map((cell, column) => cell[column === 0 ? "padEnd" : "padStart"](widths[column]));
    return `| ${padded.join(" | ")} |`;
  };
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  console.log([titles, rule, ...rows].map(line).join("\n"));
}

export function duration(milliseconds) {
  if (!Number.isFinite(milliseconds)) return ABSENT;
  const scales = { ms: 1, µs: 1e3, ns: 1e6 };
  const unit = Object.keys(scales).find((each) => milliseconds * scales[each] >= 1) ?? "ns";
  const amount = milliseconds * scales[unit];
  return `${amount.toFixed(amount < 10 ? 1 : 0)} ${unit}`;
}

export function megabytes(bytes) {
  return Number.isFinite(bytes) ? `${(bytes / 1e6).toFixed(1)} MB` : ABSENT;
}

export function ratio(value) {
  return Number.isFinite(value) ? value.toFixed(2) : ABSENT;
}

/** Says whether all values are within a target. */
export function verdict(target, ...values) {
  if (!values.every(Number.isFinite)) return `≤ ${target}`;
  return `≤ ${target} ${Math.max(...values) <= target ? "met" : "MISSED"}`;
}

function verdicts(target, cold, warm) {
  if (typeof target === "number") return verdict(target, cold, warm);
  return `${verdict(target.cold, cold)}, ${verdict(target.warm, warm)}`;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** One result that holds the geometric means of some results. */
export function meanOf(name, results, target) {
  const means = (side) => ({
    cold: geometricMean(results.map((result) => result[side].cold)),
    warm: geometricMean(results.map((result) => result[side].warm)),
  });
  return { name, ours: means("ours"), theirs: means("theirs"), target };
}

/**
 * Prints cold and warm times side by side, with their geometric means.
 * Each result is `{ name, ours, theirs, target }`. A target is optional, and is one number or `{ cold, warm }`.
 */
export function comparison(theirName, results, meanTarget) {
  if (results.length === 0) return console.log("None of the chosen workloads belongs here.");
  sideBySide(["Program", theirName], [...results, meanOf("**Geometric mean**", results, meanTarget)]);
}

/** The same without the means. */
export function sideBySide([title, theirName], results) {
  const rows = results.map(({ name, ours, theirs, target }) => {
    const cells = (run) => [duration(ours[run]), duration(theirs[run]), ratio(ours[run] / theirs[run])];
    const judged = target ? verdicts(target, ours.cold / theirs.cold, ours.warm / theirs.warm) : "";
    return [name, ...cells("cold"), ...cells("warm"), judged];
  });
  const titles = [title, "Cold", theirName, "Ratio", "Warm", theirName, "Ratio", "Target"];
  const columns = results.some(({ target }) => target) ? titles.length : -1;
  table(
    titles.slice(0, columns),
    rows.map((row) => row.slice(0, columns)),
  );
}

/** Prints single figures side by side. Each result is `[name, ours, theirs, target]`. */
export function pairs(titles, format, results) {
  const rows = results.map(([name, ours, theirs, target]) => {
    return [name, format(ours), format(theirs), ratio(ours / theirs), verdict(target, ours / theirs)];
  });
  table([...titles, "Ratio", "Target"], rows);
}
