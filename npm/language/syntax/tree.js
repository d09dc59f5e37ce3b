// The syntax of one file: its tokens, which with the white space between them are all of its text, and what they mean.
//
// This folder reads one text and knows of no other file, not even the core library. Any text gives a tree and a list
// of errors. The tree has a table of each kind of node, so nothing needs to recurse over code, however long it is.

/** @typedef {{ start: number, end: number }} Span Offsets in UTF-16 code units. */
/** @typedef {Span & { message: string }} Problem */

/**
 * What the parser found a token to be, where its kind does not tell.
 * @typedef {"prefix" | "infix" | "attached" | "tight" | "map" | "opening" | "closing" | "import"} Role
 */

/**
 * @typedef {object} Token
 * @property {string} kind The text of a keyword or of punctuation, or else "name", "field", "number", "string",
 *   "interpolation" (a string up to a `%(`), "newline", "comment", "invalid" or "end".
 * @property {string} text
 * @property {number} start
 * @property {number} end
 * @property {number} indent Of the line on which it starts.
 * @property {Role | undefined} role
 * @property {Variable | Field | Call | Method | Import | Imported | undefined} meaning
 */

/**
 * @typedef {object} Variable
 * @property {"variable"} kind
 * @property {string} name
 * @property {"var" | "class" | "import" | "parameter" | "loop" | "undefined"} origin
 * @property {Token | undefined} token Where it is declared.
 * @property {Token[]} uses
 * @property {Expression[]} values All that it is ever given.
 * @property {Span | undefined} scope Undefined for a module variable.
 * @property {Method | undefined} method The one that it is a local of.
 */

/** @typedef {{ kind: "field", name: string, reads: Token[], writes: Token[], values: Expression[] }} Field */

/**
 * @typedef {object} Call
 * @property {"call"} kind
 * @property {Expression} receiver
 * @property {Token} token Its name, operator or bracket.
 * @property {string} name "[]" for a subscript, and empty if it is missing.
 * @property {string} signature
 * @property {Expression[]} values Its arguments.
 * @property {number} start Of its receiver.
 * @property {Token | undefined} dot
 * @property {boolean} isBare Whether it has no receiver in the text.
 * @property {Span & { commas: number[] } | undefined} list What is between its brackets.
 */

/**
 * @typedef {object} Method
 * @property {"method"} kind
 * @property {ClassNode} owner
 * @property {Token} token
 * @property {string} name
 * @property {string} signature
 * @property {boolean} isStatic True of a constructor too.
 * @property {boolean} isConstructor
 * @property {boolean} isForeign
 * @property {Variable[]} parameters
 * @property {Expression[]} values What it returns.
 * @property {Map<string, string>} attributes
 * @property {number} start
 * @property {number} end
 */

/**
 * @typedef {object} ClassNode
 * @property {"class"} kind
 * @property {string} name
 * @property {Token} token
 * @property {Expression | undefined} superclass
 * @property {boolean} isForeign
 * @property {Method[]} methods
 * @property {Map<string, Field>} fields
 * @property {number} start
 * @property {number} end
 */

/** @typedef {{ kind: "import", module: string, token: Token, names: Imported[], end: number }} Import */
/** @typedef {{ kind: "imported", from: Import, token: Token, variable: Variable }} Imported */
/** @typedef {{ kind: "block", call: Call, parameters: Variable[], values: Expression[] }} Block */

/**
 * @typedef {Variable | Field | Call | ClassNode | Imported | Block
 *   | { kind: "literal", className: string }
 *   | { kind: "list" | "either", values: Expression[] }
 *   | { kind: "this" | "super", method: Method }
 *   | { kind: "element", sequence: Expression }
 *   | { kind: "argument", of: Method | Block, index: number }
 *   | { kind: "missing" }} Expression
 */

/**
 * @typedef {object} Tree
 * @property {string} text With "\n" for each "\r", if those end its lines.
 * @property {Token[]} tokens
 * @property {Token[]} comments
 * @property {Problem[]} errors
 * @property {Map<string, Variable>} variables Those of the module, with any that it uses and does not define.
 * @property {Variable[]} locals
 * @property {ClassNode[]} classes
 * @property {Call[]} calls Each comes after those in its receiver and arguments.
 * @property {Import[]} imports
 * @property {boolean} hasStatements Whether its top level does more than declare.
 */

/**
 * The index of the last span that starts at or before an offset, or -1.
 * @type {(spans: Array<{ start: number }>, offset: number) => number}
 */
export function indexAt(spans, offset) {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (spans[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** @type {(span: Span, offset: number) => boolean} A cursor at either end counts. */
export const touches = ({ start, end }, offset) => start <= offset && offset <= end;

/** @type {(span: Span) => Span} */
export const spanOf = ({ start, end }) => ({ start, end });

/** @type {(count: number) => string} */
export const placeholders = (count) => "_,".repeat(count).slice(0, -1);
