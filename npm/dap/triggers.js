// What an editor can ask of a breakpoint besides a condition: to count its hits, and to log in place of pausing.

/** @typedef {import("../../js/binding/tools/internal.js").Filter} Filter */

/** @type {Record<string, (hits: number, count: number) => boolean>} */
const COMPARISONS = {
  "": (hits, count) => hits === count,
  "=": (hits, count) => hits === count,
  "==": (hits, count) => hits === count,
  ">": (hits, count) => hits > count,
  ">=": (hits, count) => hits >= count,
  "<": (hits, count) => hits < count,
  "<=": (hits, count) => hits <= count,
  "%": (hits, count) => hits % count === 0,
};

/** @type {(text: string) => (hits: number) => boolean} */
function readHitCondition(text) {
  if (text.trim() === "") return () => true;
  const [, operator, digits] = /^\s*(==?|[<>]=?|%|)\s*(\d+)\s*$/.exec(text) ?? [];
  const count = Number(digits);
  if (digits === undefined || (count === 0 && !operator.startsWith(">")))
    throw new Error("A hit count is a whole number from 1, alone or after ==, >, >=, <, <= or %.");
  return (hits) => COMPARISONS[operator](hits, count);
}

/**
 * Splits a log message into text and expressions, in turn. A brace that has no partner, or a backslash before it, is text.
 * @param {string} message
 */
function readLogMessage(message) {
  const parts = [""];
  for (let at = 0; at < message.length; at++) {
    const end = message[at] === "{" ? closingBrace(message, at) : -1;
    if (end >= 0 && message.slice(at + 1, end).trim() !== "") {
      parts.push(message.slice(at + 1, end).trim(), "");
      at = end;
    } else {
      if (message[at] === "\\" && /[{}]/.test(message[at + 1] ?? "")) at++;
      parts[parts.length - 1] += message[at];
    }
  }
  return parts;
}

/** @type {(message: string, start: number) => number} An expression may hold blocks, maps and strings. */
function closingBrace(message, start) {
  let depth = 0;
  for (const { 0: token, index } of message.slice(start).matchAll(/"(?:\\.|[^"\\])*"|[{}]/g)) {
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) return start + index;
  }
  return -1;
}

/**
 * A filter with a count of its own, or none if the breakpoint needs none. It throws if the hit condition is wrong.
 * @type {(wanted: import("./breakpoints.js").Wanted, log: (text: string) => void) => Filter | undefined}
 */
export function filterFor({ hitCondition = "", logMessage = "" }, log) {
  if (hitCondition.trim() === "" && logMessage === "") return undefined;
  const [isDue, parts] = [readHitCondition(hitCondition), readLogMessage(logMessage)];
  let hits = 0;
  return ({ evaluate, failure, isOuter }) => {
    if (failure !== undefined && logMessage === "") return true;
    if (failure !== undefined) log(`The log point's condition failed: ${failure}`);
    if (failure !== undefined || !isDue(++hits)) return false;
    if (logMessage === "") return true;

    let hasFailed = false;
    const texts = parts.map((part, index) => {
      try {
        const text = index % 2 === 0 ? part : evaluate(`"%(${part})"`);
        return text instanceof Uint8Array ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(text) : text;
      } catch (error) {
        hasFailed = true;
        return `<${/** @type {Error} */ (error).message}>`;
      }
    });
    // The message may be meant for the loop or the block on this line, and name its variables.
    if (hasFailed && isOuter) hits--;
    else log(texts.join(""));
    return false;
  };
}
