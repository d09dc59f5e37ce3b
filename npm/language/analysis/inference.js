// Finds the classes of expressions, on demand. A variable has a class if all that it is ever given has, apart from null.

import { attributeOf, homeOf, keyOf, membersOf, namesIn } from "./document.js";
import { asGuess, GIVEN, isSameType, join, NONE, OPEN, UNKNOWN } from "./types.js";
import { ANY_CLASS } from "./workspace.js";

/** @import { Block, Call, ClassNode, Expression, Method, Variable } from "../syntax/tree.js" */
/** @import { Known, Type } from "./types.js" */
/** @typedef {import("./document.js").Document} Document */

/** A longer chain of definitions gives up, which bounds the recursion. */
const MAX_DEPTH = 100;
/** So does a longer chain of superclasses, or a circle of them. */
const MAX_ANCESTORS = 64;
/** In the core library's `#block`, the parameters that get an element. */
const ELEMENT_PARAMETERS = ["item", "a", "b"];
/** Methods whose name tells their result, whatever the receiver. */
const CONVERSIONS = new Map(Object.entries({ toString: "String", toList: "List" }));

/** @type {(home: Document) => Type} */
const undeclaredResult = (home) => (home.isOpen ? OPEN : home.hasResultsFromElsewhere ? GIVEN : UNKNOWN);

export class Inference {
  /** @type {Map<object, Type>} */
  #types = new Map();
  /** @type {object[]} The keys of the types, in the order in which they were found. */
  #trail = [];
  /** @type {Map<object, { soFar: Type, assumed: Type[] }>} What is being worked out, and what was taken of it meanwhile. */
  #open = new Map();
  /** @type {Map<ClassNode, { classes: ClassNode[], isWhole: boolean }>} */
  #ancestries = new Map();
  /** @type {Map<ClassNode, Map<string, Method[]>>} */
  #overrides = new Map();

  /** @param {import("./view.js").View} view */
  constructor(view) {
    this.view = view;
  }

  /** @type {(expression: Expression, home: Document) => Type} */
  typeOf(expression, home) {
    switch (expression.kind) {
      case "literal":
        return expression.className === "Null" ? NONE : this.coreType(expression.className);
      case "class":
        return { kind: "class", node: expression };
      case "block":
        return { ...this.coreType("Fn"), fn: { block: expression, home } };
      case "this":
      case "super": {
        const { owner, isStatic, isConstructor } = expression.method;
        if (isStatic && !isConstructor) return expression.kind === "this" ? { kind: "class", node: owner } : OPEN;
        if (expression.kind === "this") return { kind: "instance", node: owner, mayBeSubclass: true };
        const { classes, isWhole } = this.ancestry(owner);
        return isWhole && classes[1] ? { kind: "instance", node: classes[1] } : OPEN;
      }
      case "missing":
        return OPEN;
      case "list":
        return { ...this.coreType("List"), element: asGuess(this.#joined(expression, expression.values, home)) };
      case "either":
      case "field":
        return this.#joined(expression, expression.values, home);
      case "variable":
        return this.#variable(expression, home);
      case "imported":
        return this.#once(expression, () => {
          const found = this.view.variableIn(this.view.imported(home, expression.from), expression.token.text);
          return found ? this.typeOf(found.variable, found.home) : OPEN;
        });
      case "element":
        return this.#once(expression, () => this.#elementIn(expression.sequence, home));
      case "argument":
        return this.#once(expression, () => this.#argument(expression.of, expression.index, home));
      case "call":
        return this.#once(expression, () => this.#call(expression, home));
    }
  }

  /** @type {(name: string) => Known} */
  coreType(name) {
    return { kind: "instance", node: /** @type {ClassNode} */ (this.view.core.tree.variables.get(name)?.values[0]) };
  }

  /**
   * A definition that leads back to itself gets what is known so far. If that proves wrong, all that was built on it
   * is forgotten, and the definition stays unknown.
   * @type {(key: object, work: (state: { soFar: Type }) => Type) => Type}
   */
  #once(key, work) {
    const known = this.#types.get(key);
    if (known) return known;
    const pending = this.#open.get(key);
    if (pending) {
      if (pending.assumed.at(-1) !== pending.soFar) pending.assumed.push(pending.soFar);
      return pending.soFar;
    }
    if (this.#open.size >= MAX_DEPTH) return GIVEN;
    const state = { soFar: NONE, assumed: /** @type {Type[]} */ ([]) };
    const mark = this.#trail.length;
    this.#open.set(key, state);
    let type = work(state);
    this.#open.delete(key);
    if (state.assumed.every((each) => isSameType(each, type))) this.#trail.push(key);
    else {
      for (const stale of this.#trail.splice(mark)) this.#types.delete(stale);
      if (type.node || type === NONE) type = asGuess(type);
    }
    this.#types.set(key, type);
    return type;
  }

  /** @type {(key: object, values: Expression[], home: Document, first?: () => Type) => Type} */
  #joined(key, values, home, first) {
    return this.#once(key, (state) => {
      if (first) state.soFar = first();
      for (const value of values) {
        // This comes first, since it may look at what is known so far.
        const type = this.typeOf(value, home);
        state.soFar = join(state.soFar, type);
      }
      return state.soFar;
    });
  }

  /** @type {(variable: Variable, home: Document) => Type} */
  #variable(variable, home) {
    const [first] = variable.values;
    if (variable.values.length === 1 && first.kind === "class") return { kind: "class", node: first };
    return this.#joined(variable, variable.values, home, () => {
      if (home.isDeclaration && variable.origin === "var" && first.kind === "literal" && first.className === "Null") {
        const note = home.noteAfter(variable.token);
        return note === undefined || note === "Null" ? GIVEN : this.#written(note, home, UNKNOWN);
      }
      if (variable.token) return NONE;
      const found = this.view.predefined(home, variable.name);
      return found ? this.typeOf(found.variable, found.home) : OPEN;
    });
  }

  /** @type {(of: Method | Block, index: number, home: Document) => Type} */
  #argument(of, index, home) {
    if (of.kind === "method") return this.isLibrary(home) || !home.calledSignatures.has(of.signature) ? GIVEN : UNKNOWN;
    const receiver = this.typeOf(of.call.receiver, home);
    if (receiver === OPEN || receiver === GIVEN) return receiver;
    const method = receiver.node && this.lookUp(receiver, of.call.signature);
    if (method && homeOf(method.owner).isOpen) return OPEN;
    const name = namesIn((method && attributeOf(method, "block")) ?? "")[index];
    if (method && homeOf(method.owner) === this.view.core && ELEMENT_PARAMETERS.includes(name)) {
      return this.#elementIn(of.call.receiver, home);
    }
    return this.isLibrary(home) ? GIVEN : UNKNOWN;
  }

  /**
   * Whether a file may have callers that are not in the project.
   * @param {Document} document
   */
  isLibrary(document) {
    return !document.tree.hasStatements || this.view.isImported(document);
  }

  /** @type {(call: Call, home: Document) => Type} */
  #call(call, home) {
    const receiver = this.typeOf(call.receiver, home);
    if (!receiver.node) {
      const promised = receiver === OPEN ? undefined : CONVERSIONS.get(call.signature);
      return asGuess(promised ? this.coreType(promised) : receiver);
    }
    const result = this.#resultOfCall(receiver, call, home);
    return receiver.isGuess ? asGuess(result) : result;
  }

  /** @type {(receiver: Known, call: Call, home: Document) => Type} */
  #resultOfCall(receiver, call, home) {
    const { signature, name, values } = call;
    const [first] = values;
    if (signature.endsWith("=(_)") && !/^[=!<>]/.test(signature)) return UNKNOWN;
    if (receiver.fn && name === "call") {
      const { block, home } = receiver.fn;
      if (!home.isDeclaration) return this.#joined(block, block.values, home);
      const note = home.noteAfter(block.call.token);
      return note === undefined ? undeclaredResult(home) : this.#written(note, home, UNKNOWN);
    }
    if (receiver.node === this.coreType("Fn").node && name === "new" && first) return this.typeOf(first, home);
    if (receiver.node === this.coreType("List").node && signature === "[_]") {
      const index = this.typeOf(first, home);
      if (index.node === this.coreType("Range").node) return receiver;
    }
    const result = this.#resultOf(receiver, signature);
    if (signature === "[_]") return this.#orStored(result, call.receiver, home);
    if (signature !== "map(_)" || !result.node || homeOf(result.node) !== this.view.core) return result;
    const mapper = this.typeOf(first, home);
    if (!mapper.node || !mapper.fn) return result;
    return { ...result, element: asGuess(this.#joined(mapper.fn.block, mapper.fn.block.values, mapper.fn.home)) };
  }

  /** @type {(receiver: Known, signature: string) => Type} */
  #resultOf(receiver, signature) {
    const method = this.lookUp(receiver, signature);
    if (!method) return this.hasUnseenMembers(receiver) ? OPEN : GIVEN;
    const result = this.resultOf(method, receiver);
    return this.overridesOf(receiver, signature).length > 0 || this.#isAbstract(receiver) ? asGuess(result) : result;
  }

  /** @type {(method: Method, receiver?: Known) => Type} */
  resultOf(method, receiver) {
    const home = homeOf(method.owner);
    if (method.isConstructor) return { kind: "instance", node: method.owner };
    const written = attributeOf(method, "returns");
    if (written !== undefined) return this.#written(written, home, receiver ?? UNKNOWN);
    if (!method.isForeign && !home.isDeclaration) return this.#joined(method, method.values, home);
    if (home.isDeclaration && method.isStatic && method.name === "new") return { kind: "instance", node: method.owner };
    return undeclaredResult(home);
  }

  /**
   * A class as declarations write it: `Num`, `List of String`, or `element` for one of the receiver's.
   * @type {(written: string, home: Document, receiver: Type) => Type}
   */
  #written(written, home, receiver) {
    const [name, element] = written.split(" of ");
    if (name === "element") return this.#elementOf(receiver);
    const found = this.view.variableIn([home], name);
    const type = found ? this.typeOf(found.variable, found.home) : OPEN;
    if (type.kind !== "class") return OPEN;
    const { node } = type;
    // These are what a core method that can give any class, or a host's that can give any sequence, is said to give.
    const isGuess = homeOf(node) === this.view.core && ["Class", "Object", "Sequence"].includes(name);
    const elements = element === undefined ? undefined : this.#written(element, home, receiver);
    // A script may put anything in a list.
    return { kind: "instance", node, isGuess, element: elements && name === "List" ? asGuess(elements) : elements };
  }

  /** @type {(sequence: Expression, home: Document) => Type} */
  #elementIn(sequence, home) {
    return this.#orStored(this.#elementOf(this.typeOf(sequence, home)), sequence, home);
  }

  /**
   * When nothing else tells an element's class, what the file puts in that list or map gives a guess.
   * @type {(element: Type, holder: Expression, home: Document) => Type}
   */
  #orStored(element, holder, home) {
    const values = home.stored.get(holder);
    if (element.node || !values) return element;
    const { node } = this.typeOf(holder, home);
    if (!node || homeOf(node) !== this.view.core) return element;
    const stored = this.#joined(values, values, home);
    return stored.node ? asGuess(stored) : element;
  }

  /** @type {(sequence: Type) => Type} */
  #elementOf(sequence) {
    if (!sequence.node) return asGuess(sequence);
    const method = this.lookUp(sequence, "iteratorValue(_)");
    const isCircular = method && attributeOf(method, "returns")?.includes("element");
    const element = sequence.element ?? (isCircular ? UNKNOWN : this.#resultOf(sequence, "iteratorValue(_)"));
    return sequence.isGuess ? asGuess(element) : element;
  }

  /**
   * A class and its superclasses, and whether all of those are known.
   * @param {ClassNode} node
   */
  ancestry(node) {
    let ancestry = this.#ancestries.get(node);
    if (ancestry) return ancestry;
    const root = this.coreType("Object").node;
    ancestry = { classes: [node], isWhole: false };
    this.#ancestries.set(node, ancestry);
    for (let at = node; at.superclass && ancestry.classes.length < MAX_ANCESTORS; ) {
      const parent = this.typeOf(at.superclass, homeOf(at));
      if (parent.kind !== "class" || parent.isGuess) break;
      at = parent.node;
      ancestry.classes.push(at);
    }
    ancestry.isWhole = ancestry.classes.at(-1)?.superclass === undefined;
    if (!ancestry.classes.includes(root)) ancestry.classes.push(root);
    return ancestry;
  }

  /**
   * Where a receiver's methods are, nearest first. Static methods are not inherited.
   * @type {(type: Known) => Array<{ node: ClassNode, isStatic: boolean }>}
   */
  sourcesOf({ kind, node }) {
    const { classes } = this.ancestry(kind === "class" ? this.coreType("Class").node : node);
    const inherited = classes.map((each) => ({ node: each, isStatic: false }));
    return kind === "class" ? [{ node, isStatic: true }, ...inherited] : inherited;
  }

  /** @type {(type: Known, signature: string) => Method | undefined} */
  lookUp(type, signature) {
    for (const { node, isStatic } of this.sourcesOf(type)) {
      const method = membersOf(node).get(keyOf(isStatic, signature));
      if (method) return method;
    }
    return undefined;
  }

  /** @type {(type: Known) => Method[]} Without those that are overridden. */
  methodsOf(type) {
    const methods = new Map();
    for (const { node, isStatic } of this.sourcesOf(type)) {
      for (const method of node.methods) {
        if (method.isStatic === isStatic && !methods.has(method.signature)) methods.set(method.signature, method);
      }
    }
    return [...methods.values()];
  }

  /**
   * The method that a call means, if its receiver's class is known or guessed.
   * @type {(call: Call, home: Document) => Method | undefined}
   */
  calleeOf({ receiver, signature, token }, home) {
    const type = this.typeOf(receiver, home);
    if (!type.node) return undefined;
    if (token.kind !== "super" || receiver.kind !== "super" || !receiver.method.isConstructor) {
      return this.lookUp(type, signature);
    }
    const constructors = this.ancestry(type.node).classes.map((node) => membersOf(node).get(keyOf(true, signature)));
    return constructors.find((method) => method?.isConstructor);
  }

  /** @type {(type: Known, signature: string) => Method[]} Those of the subclasses that a receiver may be of. */
  overridesOf({ node, mayBeSubclass }, signature) {
    if (!mayBeSubclass) return [];
    let methods = this.#overrides.get(node);
    if (methods === undefined) {
      methods = new Map();
      this.#overrides.set(node, methods);
      for (const method of this.descendantsOf(node).flatMap((each) => each.methods)) {
        if (method.isStatic) continue;
        if (!methods.get(method.signature)?.push(method)) methods.set(method.signature, [method]);
      }
    }
    return methods.get(signature) ?? [];
  }

  /** @param {ClassNode} node */
  descendantsOf(node) {
    const found = new Set([node]);
    for (const parent of found) {
      for (const child of [parent.name, ANY_CLASS].flatMap((name) => this.view.subclassesOf(name))) {
        const { classes, isWhole } = this.ancestry(child);
        if (classes[1] === parent || (!isWhole && classes.length === 2)) found.add(child);
      }
    }
    return [...found].slice(1);
  }

  /** @type {(type: Known) => boolean} */
  hasUnseenMembers(type) {
    if (type.kind === "instance" && !this.ancestry(type.node).isWhole) return true;
    return this.sourcesOf(type).some(({ node }) => homeOf(node).isOpen || homeOf(node).tree.errors.length > 0);
  }

  /** @type {(type: Known) => boolean} Whether it must be of a subclass, which we may not see. */
  #isAbstract({ node, mayBeSubclass }) {
    return mayBeSubclass === true && !node.methods.some(({ isConstructor }) => isConstructor);
  }

  /** @param {Known} type */
  mayHaveUnseenSubclass(type) {
    return this.#isAbstract(type) && this.isLibrary(homeOf(type.node));
  }
}
