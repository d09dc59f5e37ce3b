// Parses classes, their methods and attributes.

import { CALL, expression, isInfixMethod } from "./expressions.js";
import { stringValue } from "./lexer.js";
import { MAX_NAME_LENGTH } from "./scopes.js";
import { placeholders } from "./tree.js";

/** @import { ClassNode, Method } from "./tree.js" */
/** @typedef {import("./parser.js").Parser} Parser */

/**
 * Parses any lines of attributes, and gives the values of those outside groups.
 * @param {Parser} parser
 */
export function attributes({ cursor }) {
  const value = () => {
    if (!cursor.match("=", "infix")) return "";
    if (cursor.sees("string")) return stringValue(cursor.advance());
    const isLiteral = ["name", "number", "true", "false"].includes(cursor.current.kind);
    return isLiteral ? cursor.advance().text : (cursor.fail("a literal") ?? "");
  };
  /** @type {Map<string, string>} */
  const found = new Map();
  while (cursor.match("#", "prefix")) {
    cursor.match("!", "prefix");
    const key = cursor.expect("name");
    if (cursor.match("(", "attached")) {
      cursor.skipNewlines();
      while (cursor.expect("name")) {
        value();
        cursor.skipNewlines();
        if (!cursor.match(",")) break;
        cursor.skipNewlines();
        if (cursor.sees(")")) break;
      }
      cursor.expect(")");
    } else if (key) found.set(key.text, value());
    cursor.endStatement();
  }
  return found;
}

/** @type {(parser: Parser, start: number) => void} */
export function classDefinition(parser, start) {
  const { cursor, scopes } = parser;
  const isForeign = cursor.match("foreign") !== undefined;
  const token = cursor.expect("class") && cursor.expect("name");
  if (!token) return;
  cursor.nest();
  const [name, superclass, end] = [token.text, undefined, token.end];
  /** @type {ClassNode} */
  const node = { kind: "class", name, token, superclass, isForeign, methods: [], fields: new Map(), start, end };
  parser.tree.classes.push(node);
  scopes.declare(token, "class", node);
  if (cursor.match("is", "infix")) node.superclass = expression(parser, CALL);

  const outerCount = parser.fieldCount;
  parser.fieldCount = 0;
  const brace = cursor.expect("{");
  const keys = new Set();
  cursor.skipNewlines();
  while (brace && !cursor.closes(brace)) {
    cursor.beginStatement();
    const method = methodDefinition(parser, node);
    if (method) {
      const key = `${method.isConstructor ? "construct" : method.isStatic} ${method.signature}`;
      if (keys.has(key)) cursor.error(method.token, `Class ${name} already defines '${method.signature}'.`);
      keys.add(key);
    }
    if (!cursor.sees("}")) cursor.endStatement();
  }
  parser.fieldCount = outerCount;
  node.end = cursor.previous.kind === "}" ? cursor.previous.end : cursor.current.start;
  cursor.unnest();
}

/** @type {(parser: Parser, owner: ClassNode) => Method | undefined} */
function methodDefinition(parser, owner) {
  const { cursor } = parser;
  const { start } = cursor.current;
  const found = attributes(parser);
  const isForeign = cursor.match("foreign") !== undefined;
  const isStatic = cursor.match("static") !== undefined;
  const isConstructor = cursor.match("construct") !== undefined;
  const { kind } = cursor.current;
  const isOperator = ["[", "!", "~"].includes(kind) || isInfixMethod(kind);
  if (kind !== "name" && (isConstructor || !isOperator)) return cursor.fail("a method definition");
  const token = cursor.advance();
  if (isStatic && isConstructor) cursor.error(token, "A constructor cannot be static.");
  if (token.text.length > MAX_NAME_LENGTH) cursor.error(token, "Method names cannot be longer than 64 characters.");
  /** @type {Method} */
  const method = {
    kind: "method",
    owner,
    token,
    name: kind === "[" ? "[]" : token.text,
    signature: "",
    isStatic: isStatic || isConstructor,
    isConstructor,
    isForeign,
    parameters: [],
    values: [],
    attributes: found,
    start,
    end: token.end,
  };
  token.meaning = method;
  owner.methods.push(method);
  parser.scopes.inFunction(method, () => {
    method.signature = signature(parser, method);
    const brace = isForeign ? undefined : cursor.expect("{");
    if (brace) parser.functionBody(method, brace);
  });
  method.end = cursor.previous.kind === "}" || isForeign ? cursor.previous.end : cursor.current.start;
  return method;
}

/** @type {(parser: Parser, method: Method) => string} */
function signature(parser, method) {
  const { cursor } = parser;
  const { name, token, parameters, isConstructor } = method;
  const onlyParameter = () => {
    if (cursor.expect("(", "attached")) parser.parameter(method);
    cursor.expect(")");
    return "(_)";
  };
  const setter = () => (cursor.match("=", "tight") ? `=${onlyParameter()}` : "");

  if (token.kind === "[") {
    parser.parameters(method);
    cursor.expect("]");
    return `[${placeholders(parameters.length)}]${setter()}`;
  }
  if (name === "!" || name === "~" || (name === "-" && !cursor.sees("("))) return name;
  if (token.kind !== "name") return name + onlyParameter();
  if (!isConstructor && !cursor.sees("(")) return name + setter();
  cursor.expect("(", "attached");
  if (!isConstructor) cursor.skipNewlines();
  if (!cursor.sees(")")) parser.parameters(method);
  cursor.expect(")");
  return `${name}(${placeholders(parameters.length)})`;
}
