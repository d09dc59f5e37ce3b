// Finds the shape of Wren source without parsing it, so that it works on code that is half written.

const [OPENERS, CLOSERS] = ["([{“", ")]}”"];

/**
 * The source with its comments and the text of its strings blanked, and every position unchanged.
 * A string's quotes become “ and ”, which nest like brackets around its interpolations.
 * @param {string} source
 */
export function codeOf(source) {
  /** @type {string[]} */
  const parts = [];
  /** @type {number[]} For each open interpolation, how many parentheses are open inside it. */
  const interpolations = [];
  let at = 0;
  /** @type {(end: number, filler?: string) => void} */
  const blankTo = (end, filler = "") => {
    const text = source.slice(at, end);
    parts.push(filler ? filler.repeat(text.length) : text.replace(/[^\n]/g, " "));
    at += text.length;
  };
  /** @type {(pattern: RegExp, from?: number) => { index: number, text: string }} */
  const find = (pattern, from = at) => {
    pattern.lastIndex = from;
    const found = pattern.exec(source);
    return { index: found?.index ?? source.length, text: found?.[0] ?? "" };
  };
  const restOfString = () => {
    const ending = /\\[\s\S]|"|%\(/g;
    let end = find(ending);
    while (end.text[0] === "\\") end = find(ending, end.index + 2);
    blankTo(end.index);
    if (end.text === '"') return blankTo(at + 1, "”");
    blankTo(at + 1);
    blankTo(at + 1, "(");
    interpolations.push(0);
  };
  const blockComment = () => {
    let end = at;
    let depth = 0;
    do {
      const { index, text } = find(/\/\*|\*\//g, end);
      depth += text === "/*" ? 1 : -1;
      end = index + text.length;
    } while (depth > 0 && end < source.length);
    blankTo(end);
  };

  while (at < source.length) {
    const { index, text } = find(/\/\/.*|\/\*|"""|["()]/g);
    parts.push(source.slice(at, index));
    at = index;
    if (text === "/*") blockComment();
    else if (text[0] === "/") blankTo(at + text.length);
    else if (text[0] === '"') {
      blankTo(at + 1, "“");
      if (text === '"') restOfString();
      else {
        blankTo(find(/"""/g, at + 2).index + 2);
        blankTo(at + 1, "”");
      }
    } else if (text) {
      blankTo(at + 1, text);
      const open = interpolations.pop();
      if (open === 0 && text === ")") restOfString();
      else if (open !== undefined) interpolations.push(open + (text === "(" ? 1 : -1));
    }
  }
  return parts.join("");
}

/** @type {(character: string) => number} */
const nesting = (character) => Number(OPENERS.includes(character)) - Number(CLOSERS.includes(character));

/**
 * Where the innermost bracket around a position opens, or -1.
 * @type {(code: string, position: number) => number}
 */
export function openerBefore(code, position) {
  let depth = 0;
  for (let at = position - 1; at >= 0; at--) {
    depth += nesting(code[at]);
    if (depth > 0) return at;
  }
  return -1;
}

/**
 * Where the statement that begins at a position ends: at a line's end, or at a bracket that it did not open.
 * @type {(code: string, start: number) => number}
 */
export function statementEnd(code, start) {
  const leadingDot = /\s*\.(?!\.)/y;
  let depth = 0;
  let last = "";
  for (let at = start; at < code.length; at++) {
    const character = code[at];
    depth += nesting(character);
    if (depth < 0) return at;
    if (character === "\n" && depth === 0 && !/[-+*/%<>=&|^?:,.]/.test(last)) {
      leadingDot.lastIndex = at;
      if (!leadingDot.test(code)) return at;
      at = leadingDot.lastIndex - 2;
    }
    if (character > " ") last = character;
  }
  return code.length;
}

/**
 * The statements or class members from a position on, to the end of their block.
 * @param {string} code
 */
export function statementsIn(code, from = 0) {
  /** @type {{ start: number, end: number }[]} */
  const statements = [];
  const visible = /\S/g;
  visible.lastIndex = from;
  for (let next = visible.exec(code); next && nesting(next[0]) >= 0; next = visible.exec(code)) {
    const start = next.index;
    visible.lastIndex = statementEnd(code, start);
    statements.push({ start, end: start + code.slice(start, visible.lastIndex).trimEnd().length });
  }
  return statements;
}

/**
 * The code with whatever is inside brackets blanked.
 * @param {string} code
 */
export function outermost(code) {
  let depth = 0;
  return code.replace(/[\s\S]/g, (character) => {
    const before = depth;
    depth += nesting(character);
    return before > 0 && depth > 0 ? " " : character;
  });
}

/**
 * @param {string} source
 * @returns {{ path: string, names: { name: string, alias: string }[] }[]}
 */
export function importsIn(source, code = codeOf(source)) {
  const statement = /\b(import\s*“)( *)”(?:[ \t]*for\s+(\w+(?: +as +\w+)?(?: *,\s*\w+(?: +as +\w+)?)*))?/g;
  return [...code.matchAll(statement)].map(({ index, 1: opening, 2: path, 3: list }) => ({
    path: source.slice(index + opening.length, index + opening.length + path.length),
    names: (list?.split(",") ?? []).map((each) => {
      const [name, alias = name] = each.trim().split(/ +as +/);
      return { name, alias };
    }),
  }));
}
