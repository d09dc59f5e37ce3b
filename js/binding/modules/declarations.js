// Describes a defined module as Wren source.

import { Kind } from "../../instance/abi.js";
import { string, wrongType } from "../../slots/arguments.js";
import { readOptions } from "../../slots/options.js";
import { isArrayLike, isClass, isPlainObject, isVariadic } from "../crossing/inspect.js";
import { discoverMembers, keyOf } from "./members.js";
import { constructorParameterNames, parameterNames } from "./parameter-names.js";
import { declaration, isName, MAX_ARITY, methodSignature, parseSignature } from "./signature.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("./classes.js").HostClass} HostClass */

/** @typedef {import("./members.js").Member} Member */

/**
 * By `Name` or `Name.member`, its documentation, or that and the class of its result.
 * @typedef {Record<string, string | { about?: string, returns?: string }>} Documentation
 */

/** The language tools know these two notes by how they start. */
const OPEN_NOTE = '// access: "all" also gives every field, and takes any number of arguments.';
const ELSEWHERE_NOTE = "// Results may be of the classes of other modules too:";

/** The host's documentation. It refuses a key that describes nothing, which is most likely misspelt. */
class Notes {
  #notes;
  #unused;

  /** @param {Documentation} documentation */
  constructor(documentation) {
    if (typeof documentation !== "object" || documentation === null || Array.isArray(documentation)) {
      throw wrongType("declarations", "the documentation", "an object", documentation);
    }
    this.#notes = new Map(Object.entries(documentation));
    this.#unused = new Set(this.#notes.keys());
  }

  /** @type {(key: string) => { comments: string[], returns: string | undefined }} */
  take(key) {
    const note = this.#notes.get(key) ?? {};
    this.#unused.delete(key);
    const { about, returns } =
      typeof note === "string"
        ? { about: note, returns: undefined }
        : readOptions("declarations", note, ["about", "returns"]);
    if (returns !== undefined && !(typeof returns === "string" && /^\w+( of \w+)?$/.test(returns))) {
      throw wrongType("declarations", `the result of ${key}`, 'a class, such as "Num" or "List of String"', returns);
    }
    const lines = about === undefined ? [] : string("declarations", about, `the text about ${key}`).split(/\r\n?|\n/);
    return { comments: lines.map((line) => `// ${line}`.trimEnd()), returns };
  }

  requireAllUsed() {
    for (const key of this.#unused) throw new TypeError(`declarations: the module has no ${key} to document.`);
  }
}

/** @type {(target: any) => Member[]} */
const liveMembers = (target) =>
  discoverMembers(typeof target === "function" || isPlainObject(target) ? target : fieldsShown(target));

/**
 * A plain object with an instance's fields and inherited members, whose getters stay uncalled.
 * @param {object} instance
 */
function fieldsShown(instance) {
  const plain = Object.create(null);
  for (let at = instance; Object.getPrototypeOf(at) !== null; at = Object.getPrototypeOf(at)) {
    for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      if (!(name in plain)) Object.defineProperty(plain, name, property);
    }
  }
  return plain;
}

/**
 * The names of the JavaScript parameters behind a method. No getter is called to find it.
 * @type {(member: Member, target: any) => string[]}
 */
function namesBehind({ callee, isStatic }, target) {
  if (callee === undefined) return constructorParameterNames(target);
  if (typeof callee === "function") return parameterNames(callee);
  for (let at = isStatic ? target : target.prototype; at; at = Object.getPrototypeOf(at)) {
    const property = Object.getOwnPropertyDescriptor(at, callee);
    if (property) return typeof property.value === "function" ? parameterNames(property.value) : [];
  }
  return [];
}

/**
 * The attribute that names a method's parameters, and says whether more may follow.
 * @type {(member: Member, target: any, takesMore: boolean) => string[]}
 */
function parametersLine(member, target, takesMore) {
  const known = namesBehind(member, target);
  const rest = known.find((name) => name.startsWith("..."));
  const plain = known.filter((name) => name !== rest).map((name) => name.replace("?", ""));
  const names = Array.from({ length: member.arity }, (_, i) => plain[i] ?? `p${i}`);
  if (takesMore) {
    const optional = plain.slice(member.arity).map((name) => `${name}?`);
    names.push(...optional, ...(rest ? [rest] : optional.length > 0 ? [] : ["...more"]));
  }
  return names.every((name, i) => name === `p${i}`) ? [] : [`#parameters = "${names.join(", ")}"`];
}

/** @type {(name: string, target: any, members: Member[], isLive: boolean, notes: Notes) => string} */
function classSource(name, target, members, isLive, notes) {
  const byKey = new Map(members.map((member) => [keyOf(member), member]));
  const lines = [...byKey].flatMap(([key, member]) => {
    const { form, name: memberName } = parseSignature(member.signature) ?? {};
    /** @param {number} least whether the same JavaScript method takes so many arguments, and every greater number */
    const takesFrom = (least) =>
      Array.from({ length: MAX_ARITY + 1 - least }, (_, i) =>
        byKey.get(keyOf({ ...member, signature: methodSignature(memberName ?? "", least + i) })),
      ).every((other) => other !== undefined && other.callee === member.callee);
    const isMethod = form === "method";
    // The least arity stands for them all.
    if (isMethod && member.arity > 0 && takesFrom(member.arity - 1)) return [];
    const { comments, returns } = notes.take(`${name}.${memberName || member.signature}`);
    return [
      ...comments,
      ...(isMethod ? parametersLine(member, target, member.arity < MAX_ARITY && takesFrom(member.arity)) : []),
      ...(returns && form !== "setter" ? [`#returns = "${returns}"`] : []),
      `foreign ${declaration(key)}`,
    ];
  });
  if (isLive) lines.unshift(OPEN_NOTE, "");
  const body = lines.length === 0 ? "" : `${lines.map((line) => (line ? `\n  ${line}` : "\n")).join("")}\n`;
  return [...notes.take(name).comments, `foreign class ${name} {${body}}`].join("\n");
}

/** @type {(name: string, hostClass: HostClass, notes: Notes) => string} */
function hostClassSource(name, { kind, target, members }, notes) {
  const isLive = kind === "live";
  return classSource(name, target, [...(isLive ? liveMembers(target) : []), ...members], isLive, notes);
}

/** @type {(name: string, fn: Function, isLive: boolean, notes: Notes) => string} */
function functionSource(name, fn, isLive, notes) {
  const known = parameterNames(fn);
  const places = Array.from({ length: Math.min(fn.length, MAX_ARITY) }, (_, i) => `p${i}`);
  const names = places.map((place, i) => (isName(known[i] ?? "") ? known[i] : place));
  const list = (new Set(names).size === names.length ? names : places).join(", ");
  const { comments, returns } = notes.take(name);
  const note = returns ? ` // returns ${returns}` : isLive || isVariadic(fn) ? " // takes any number of arguments" : "";
  return [...comments, `var ${name} = Fn.new {${list === "" ? "" : `|${list}|`}}${note}`].join("\n");
}

/** @type {(bridge: Bridge, module: string, documentation: Documentation) => string} */
export function declarationsOf(bridge, module, documentation) {
  const notes = new Notes(documentation);
  const { vm, raw, classes } = bridge;
  return bridge.withSlots("declarations", 1, (slot) => {
    const defined = bridge.variables.modules.get(module);
    if (defined === undefined)
      throw new Error(`declarations: defineModule has made no module ${JSON.stringify(module)}.`);
    const isLive = defined.rules.access === "all";
    const byIdentity = new Map(
      classes.all.map((hostClass) => {
        vm.setSlotHandle(slot, hostClass.handle);
        return [bridge.slots.identity(slot), hostClass];
      }),
    );
    /** @type {Set<HostClass>} */
    const shown = new Set();
    /** @type {Set<HostClass>} */
    const ofInstances = new Set();

    /** @param {string} name */
    const describe = (name) => {
      vm.getVariable(module, name, slot);
      const kind = raw.values.slotKind(slot);
      const hostClass = kind === Kind.CLASS ? byIdentity.get(bridge.slots.identity(slot)) : undefined;
      if (hostClass !== undefined) {
        shown.add(hostClass);
        return hostClassSource(name, hostClass, notes);
      }
      const value =
        kind === Kind.FN
          ? bridge.functions.functionIn(slot)
          : kind === Kind.FOREIGN
            ? bridge.objects.objectIn(slot)
            : undefined;
      if (typeof value === "function" && !isClass(value)) return functionSource(name, value, isLive, notes);
      if (typeof value === "object" && value !== null) {
        const ofInstance = classes.classOfInstance(value, defined.rules);
        if (ofInstance !== undefined) ofInstances.add(ofInstance);
        else if (isLive && !isArrayLike(value)) return classSource(name, value, liveMembers(value), true, notes);
      }
      const { comments, returns } = notes.take(name);
      return [...comments, `var ${name} // ${returns ?? vm.getSlotClassName(slot)}`].join("\n");
    };
    const parts = Array.from(defined.names, describe);
    for (const hostClass of ofInstances) {
      if (shown.has(hostClass) || defined.names.has(hostClass.name)) continue;
      parts.push(
        `// The class of a variable above, from another module.\n\n${hostClassSource(hostClass.name, hostClass, notes)}`,
      );
    }
    notes.requireAllUsed();
    if (isLive && !parts.some((part) => part.includes(OPEN_NOTE))) parts.unshift(OPEN_NOTE);
    // Which classes a method returns cannot be known.
    const others = [...bridge.variables.modules]
      .filter(
        ([name, { rules }]) => name !== module && (defined.rules.access !== "listed" || rules.access === "listed"),
      )
      .map(([name]) => JSON.stringify(name));
    if (others.length > 0) parts.push(`${ELSEWHERE_NOTE} ${others.join(", ")}.`);
    return parts.map((part) => `${part}\n`).join("\n");
  });
}
