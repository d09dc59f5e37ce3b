// Parses expressions, by precedence.

import { isLowercase, MAX_NAME_LENGTH } from "./scopes.js";
import { placeholders } from "./tree.js";

/** @import { Block, Call, Expression, Field, Method, Token, Variable } from "./tree.js" */
/** @typedef {import("./parser.js").Parser} Parser */

export const MAX_ARITY = 16;
const MAX_FIELDS = 255;

/** Loosest first. The gaps are an operand of `?:`, which is the tightest that can be an assignment, and a map's key. */
const LEVELS = [
  "?",
  "",
  "||",
  "&&",
  "== !=",
  "is",
  "< <= > >=",
  "|",
  "^",
  "&",
  "<< >>",
  ".. ...",
  "+ -",
  "* / %",
  "",
  ". [",
];
const PRECEDENCE = new Map(LEVELS.flatMap((kinds, level) => kinds.split(" ").map((kind) => [kind, level])));
const [LOWEST, BRANCH, KEY] = [0, 1, LEVELS.length - 2];
export const CALL = LEVELS.length - 1;

/** @type {(kind: string) => boolean} Whether a class can define it. */
export const isInfixMethod = (kind) => PRECEDENCE.has(kind) && !["?", "||", "&&", ".", "["].includes(kind);

/** @type {(className: string) => Expression} */
const literal = (className) => ({ kind: "literal", className });
export const NULL = literal("Null");
const [STRING, MAP, BOOL] = ["String", "Map", "Bool"].map(literal);
const LITERALS = new Map(
  Object.entries({ number: literal("Num"), string: STRING, true: BOOL, false: BOOL, null: NULL }),
);
/** @type {Expression} */
const MISSING = { kind: "missing" };

/** @type {(parser: Parser, loosest?: number) => Expression} */
export function expression(parser, loosest = LOWEST) {
  const { cursor } = parser;
  cursor.nest();
  const canAssign = loosest <= BRANCH;
  const { start } = cursor.current;
  let left = primary(parser, canAssign);
  while ((PRECEDENCE.get(cursor.current.kind) ?? -1) >= loosest) left = infix(parser, left, start, canAssign);
  cursor.unnest();
  return left;
}

/** @type {(parser: Parser, canAssign: boolean) => Expression} */
function primary(parser, canAssign) {
  const { cursor, scopes } = parser;
  const token = cursor.current;
  const { method } = scopes.function;
  switch (token.kind) {
    case "name":
      cursor.advance();
      if (method && isLowercase(token.text) && !scopes.local(token.text)) {
        return namedCall(parser, { ...newCall({ kind: "this", method }, token, token.start), isBare: true }, canAssign);
      }
      return loadOrAssign(parser, scopes.use(token), canAssign);
    case "field":
      return field(parser, canAssign);
    case "interpolation":
      while (cursor.match("interpolation", "opening")) {
        cursor.skipNewlines();
        expression(parser);
        cursor.skipNewlines();
      }
      cursor.expect("string", "closing");
      return STRING;
    case "(": {
      cursor.advance();
      const inner = expression(parser);
      cursor.expect(")");
      return inner;
    }
    case "[":
      cursor.advance();
      return { kind: "list", values: elements(parser, "]", () => expression(parser)) };
    case "{":
      cursor.advance("map");
      elements(parser, "}", () => {
        expression(parser, KEY);
        cursor.expect(":", "attached");
        cursor.skipNewlines();
        return expression(parser);
      });
      return MAP;
    case "-":
    case "!":
    case "~":
      cursor.advance("prefix");
      cursor.skipNewlines();
      return finish(parser, newCall(expression(parser, CALL), token, token.start), token.text);
    case "this":
    case "super":
      cursor.advance();
      if (method) return token.kind === "this" ? { kind: "this", method } : superCall(parser, method, canAssign);
      cursor.error(token, `Cannot use '${token.kind}' outside of a method.`);
      return MISSING;
  }
  const value = LITERALS.get(token.kind);
  if (value) cursor.advance();
  return value ?? cursor.fail("an expression") ?? MISSING;
}

/** @type {(parser: Parser, left: Expression, start: number, canAssign: boolean) => Expression} */
function infix(parser, left, start, canAssign) {
  const { cursor } = parser;
  const { kind } = cursor.current;
  if (kind === "[") return subscript(parser, newCall(left, cursor.advance("attached"), start), canAssign);
  const token = cursor.advance(kind[0] === "." ? "tight" : "infix");
  cursor.skipNewlines();
  if (kind === ".") return afterDot(parser, left, token, start, canAssign);
  if (kind === "?") {
    const then = expression(parser, BRANCH);
    cursor.expect(":", "infix");
    cursor.skipNewlines();
    const otherwise = expression(parser, BRANCH);
    return { kind: "either", values: [then, otherwise] };
  }
  const right = expression(parser, (PRECEDENCE.get(kind) ?? 0) + 1);
  if (kind === "&&" || kind === "||") return { kind: "either", values: [left, right] };
  return finish(parser, { ...newCall(left, token, start), values: [right] }, `${kind}(_)`);
}

/** @type {(parser: Parser, closer: string, element: () => Expression) => Expression[]} */
function elements({ cursor }, closer, element) {
  const values = [];
  do {
    cursor.skipNewlines();
    if (cursor.sees(closer)) break;
    values.push(element());
  } while (cursor.match(","));
  cursor.skipNewlines();
  cursor.expect(closer, closer === "}" ? "map" : undefined);
  return values;
}

/** @type {(parser: Parser, target: Variable | Field, canAssign: boolean) => Expression} */
function loadOrAssign(parser, target, canAssign) {
  if (!canAssign || !parser.cursor.match("=", "infix")) {
    parser.cursor.allowNewlineBeforeDot();
    return target;
  }
  const value = expression(parser);
  target.values.push(value);
  return value;
}

/** @type {(parser: Parser, canAssign: boolean) => Expression} */
function field(parser, canAssign) {
  const { cursor } = parser;
  const token = cursor.advance();
  const { method } = parser.scopes.function;
  const name = token.text;
  const isStatic = name.startsWith("__");
  /** @type {Field} */
  const found = method?.owner.fields.get(name) ?? { kind: "field", name, reads: [], writes: [], values: [] };
  if (!method) cursor.error(token, "Cannot reference a field outside of a class definition.");
  else if (isStatic) {
    if (name.length > MAX_NAME_LENGTH) cursor.error(token, "Variable name cannot be longer than 64 characters.");
  } else if (method.owner.isForeign) cursor.error(token, "Cannot define fields in a foreign class.");
  else if (method.isStatic && !method.isConstructor) {
    cursor.error(token, "Cannot use an instance field in a static method.");
  } else if (!method.owner.fields.has(name) && ++parser.fieldCount > MAX_FIELDS) {
    cursor.error(token, "A class can only have 255 fields.");
  }
  method?.owner.fields.set(name, found);
  token.meaning = found;
  (canAssign && cursor.sees("=") ? found.writes : found.reads).push(token);
  const value = loadOrAssign(parser, found, canAssign);
  if (!isStatic) cursor.allowNewlineBeforeDot();
  return value;
}

/** @type {(receiver: Expression, token: Token, start: number) => Call} */
function newCall(receiver, token, start) {
  const [name, dot, list] = [token.kind === "[" ? "[]" : token.text, undefined, undefined];
  return { kind: "call", receiver, token, name, signature: "", values: [], start, dot, isBare: false, list };
}

/** @type {(parser: Parser, call: Call, signature: string) => Call} */
function finish({ cursor, tree }, call, signature) {
  if (call.values.length > MAX_ARITY) cursor.error(call.token, "Methods cannot have more than 16 parameters.");
  if (call.name.length > MAX_NAME_LENGTH) cursor.error(call.token, "Method names cannot be longer than 64 characters.");
  call.signature = signature;
  call.token.meaning = call;
  if (call.dot) call.dot.meaning = call;
  tree.calls.push(call);
  return call;
}

/** @type {(parser: Parser, receiver: Expression, dot: Token, start: number, canAssign: boolean) => Expression} */
function afterDot(parser, receiver, dot, start, canAssign) {
  const name = parser.cursor.expect("name");
  const call = { ...newCall(receiver, name ?? dot, start), dot };
  return name ? namedCall(parser, call, canAssign) : finish(parser, { ...call, name: "" }, "");
}

/** @type {(parser: Parser, call: Call, canAssign: boolean) => Call} */
function namedCall(parser, call, canAssign) {
  const { cursor } = parser;
  if (canAssign && cursor.match("=", "infix")) {
    cursor.skipNewlines();
    call.values.push(expression(parser));
    return finish(parser, call, `${call.name}=(_)`);
  }
  methodCall(parser, call);
  cursor.allowNewlineBeforeDot();
  return call;
}

/** @type {(parser: Parser, call: Call) => Call} */
function methodCall(parser, call) {
  const { cursor, scopes } = parser;
  if (cursor.match("(", "attached")) argumentList(parser, call, ")");
  const brace = cursor.match("{");
  if (brace) {
    /** @type {Block} */
    const block = { kind: "block", call, parameters: [], values: [] };
    scopes.inFunction(block, () => {
      if (cursor.match("|", "tight")) {
        parser.parameters(block);
        cursor.expect("|", "attached");
      }
      parser.functionBody(block, brace);
    });
    call.values.push(block);
  }
  return finish(parser, call, brace || call.list ? `${call.name}(${placeholders(call.values.length)})` : call.name);
}

/** @type {(parser: Parser, call: Call, closer: string) => void} */
function argumentList(parser, call, closer) {
  const { cursor } = parser;
  const start = cursor.previous.end;
  const commas = [];
  cursor.skipNewlines();
  while (commas.length > 0 || closer === "]" || !cursor.sees(closer)) {
    call.values.push(expression(parser));
    if (!cursor.sees(",")) break;
    commas.push(cursor.advance().start);
    cursor.skipNewlines();
  }
  cursor.skipNewlines();
  call.list = { start, end: (cursor.expect(closer) ?? cursor.current).start, commas };
}

/** @type {(parser: Parser, call: Call, canAssign: boolean) => Call} */
function subscript(parser, call, canAssign) {
  argumentList(parser, call, "]");
  parser.cursor.allowNewlineBeforeDot();
  const signature = `[${placeholders(call.values.length)}]`;
  if (!canAssign || !parser.cursor.match("=", "infix")) return finish(parser, call, signature);
  call.values.push(expression(parser));
  return finish(parser, call, `${signature}=(_)`);
}

/** @type {(parser: Parser, method: Method, canAssign: boolean) => Expression} */
function superCall(parser, method, canAssign) {
  const { cursor } = parser;
  const token = cursor.previous;
  /** @type {Expression} */
  const receiver = { kind: "super", method };
  const dot = cursor.match(".", "tight");
  if (dot && cursor.sees("newline")) cursor.fail("a name");
  if (dot) return afterDot(parser, receiver, dot, token.start, canAssign);
  const call = methodCall(parser, { ...newCall(receiver, token, token.start), name: method.name });
  if (method.isConstructor && call.signature === call.name) {
    cursor.error(token, "A superclass constructor must have an argument list.");
  }
  return call;
}
