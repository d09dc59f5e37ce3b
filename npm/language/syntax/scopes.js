// Which variable a name means, at each point of a parse.

/** @import { Block, Expression, Method, Problem, Span, Token, Tree, Variable } from "./tree.js" */

export const MAX_NAME_LENGTH = 64;
const MAX_LOCALS = 256;

/**
 * @typedef {object} FunctionState
 * @property {Method | Block | undefined} node Undefined for the module's body.
 * @property {Method | undefined} method
 * @property {number} locals With those that the VM keeps for itself.
 * @property {number} loops
 */

/** @type {(name: string) => boolean} Such a name can mean a call on `this`. */
export const isLowercase = (name) => name[0] >= "a" && name[0] <= "z";

export class Scopes {
  #tree;
  #cursor;
  /** @type {Array<{ variables: Variable[], outerLocals: number }>} */
  #open = [];
  /** @type {Map<string, Array<{ variable: Variable, depth: number }>>} Innermost last. */
  #byName = new Map();
  /** @type {FunctionState} */
  function = { node: undefined, method: undefined, locals: 1, loops: 0 };

  /**
   * @param {Tree} tree
   * @param {import("./cursor.js").Cursor} cursor
   */
  constructor(tree, cursor) {
    this.#tree = tree;
    this.#cursor = cursor;
  }

  begin() {
    this.#open.push({ variables: [], outerLocals: this.function.locals });
  }

  end() {
    const { variables = [], outerLocals = 0 } = this.#open.pop() ?? {};
    const { previous, current } = this.#cursor;
    for (const { name, scope } of variables) {
      this.#byName.get(name)?.pop();
      /** @type {Span} */ (scope).end = previous.kind === "}" ? previous.start : current.start;
    }
    this.function.locals = outerLocals;
  }

  /** @type {(node: Method | Block, parse: () => void) => void} */
  inFunction(node, parse) {
    const outer = this.function;
    this.function = { node, method: node.kind === "method" ? node : outer.method, locals: 1, loops: 0 };
    this.begin();
    parse();
    this.end();
    this.function = outer;
  }

  /** @type {(token: Token, origin: Variable["origin"], value: Expression) => Variable} */
  declare(token, origin, value) {
    const name = token.text;
    if (name.length > MAX_NAME_LENGTH && origin !== "loop") {
      this.#cursor.error(token, "Variable name cannot be longer than 64 characters.");
    }
    // The VM does not hold the variable of a loop to the limit.
    if (origin === "loop") this.function.locals++;
    else if (this.#open.length > 0) this.reserve(1, token);
    const variable = this.#open.length === 0 ? this.#defineInModule(token) : this.#defineLocal(token);
    variable.token = token;
    variable.origin = origin;
    variable.values.push(value);
    token.meaning = variable;
    return variable;
  }

  /** @param {Token} token */
  #defineInModule(token) {
    const variable = this.#moduleVariable(token.text);
    if (variable.token) {
      this.#cursor.error(token, "Module variable is already defined.");
      return this.#create(token.text);
    }
    if (variable.uses.length > 0 && isLowercase(token.text)) {
      this.#cursor.error(token, `Variable '${token.text}' referenced before this definition.`);
    }
    return variable;
  }

  /** @param {Token} token */
  #defineLocal(token) {
    const depth = this.#open.length;
    const shadowed = this.#byName.get(token.text) ?? [];
    if (shadowed.at(-1)?.depth === depth) this.#cursor.error(token, "Variable is already declared in this scope.");
    const variable = this.#create(token.text);
    variable.scope = { start: this.#cursor.previous.end, end: this.#tree.text.length };
    variable.method = this.function.method;
    shadowed.push({ variable, depth });
    this.#byName.set(token.text, shadowed);
    this.#open[depth - 1].variables.push(variable);
    this.#tree.locals.push(variable);
    return variable;
  }

  /** @type {(count: number, token: Token) => void} */
  reserve(count, token) {
    this.function.locals += count;
    if (this.function.locals > MAX_LOCALS) {
      this.#cursor.error(token, "Cannot declare more than 256 variables in one scope.");
    }
  }

  /**
   * A method sees no locals from outside its class.
   * @param {string} name
   */
  local(name) {
    const variable = this.#byName.get(name)?.at(-1)?.variable;
    return variable?.method === this.function.method ? variable : undefined;
  }

  /** @param {Token} token */
  use(token) {
    const variable = this.local(token.text) ?? this.#moduleVariable(token.text);
    variable.uses.push(token);
    token.meaning = variable;
    return variable;
  }

  /** @param {string} name */
  #moduleVariable(name) {
    const variable = this.#tree.variables.get(name) ?? this.#create(name);
    this.#tree.variables.set(name, variable);
    return variable;
  }

  /** @type {(name: string) => Variable} */
  #create(name) {
    const [token, scope, method] = [undefined, undefined, undefined];
    return { kind: "variable", name, origin: "undefined", token, uses: [], values: [], scope, method };
  }
}

/**
 * The errors that depend on which variables a module has before its source runs.
 * @type {(tree: Tree, isPredefined: (name: string) => boolean) => Problem[]}
 */
export function variableErrors(tree, isPredefined) {
  return [...tree.variables.values()].flatMap(({ name, token, uses }) => {
    if (isPredefined(name) === (token === undefined)) return [];
    const { start, end } = token ?? uses[0];
    return [
      { start, end, message: token ? "Module variable is already defined." : "Variable is used but not defined." },
    ];
  });
}
