// Describes a defined module as Wren source.

import { Kind } from "../../slots/slot-values.js";
import { isArrayLike, isClass, isPlainObject, isVariadic } from "../crossing/inspect.js";
import { discoverMembers, keyOf } from "./members.js";
import { declaration, MAX_ARITY, methodSignature } from "./signature.js";

/** @typedef {import("../bridge.js").Bridge} Bridge */
/** @typedef {import("./classes.js").HostClass} HostClass */

const OPEN_NOTE = '// access: "all" also gives every field, and takes any number of arguments.';

/**
 * Under "all" every arity works, so the least stands for them all.
 * @param {any} target
 */
function liveSignatures(target) {
  const members = discoverMembers(typeof target === "function" || isPlainObject(target) ? target : fieldsShown(target));
  const stems = members.map((member) => keyOf(member).replace(/(?<=\w)\(.*/, "("));
  return members.filter((_, i) => stems[i] !== stems[i - 1]).map(keyOf);
}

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

/** @type {(name: string, signatures: Iterable<string>, isLive: boolean) => string} */
function classSource(name, signatures, isLive) {
  const lines = [...(isLive ? [OPEN_NOTE] : []), ...Array.from(signatures, (each) => `foreign ${declaration(each)}`)];
  return lines.length === 0 ? `foreign class ${name} {}` : `foreign class ${name} {\n  ${lines.join("\n  ")}\n}`;
}

/** @type {(name: string, hostClass: HostClass) => string} */
function hostClassSource(name, { kind, target, members }) {
  const isLive = kind === "live";
  return classSource(name, new Set([...(isLive ? liveSignatures(target) : []), ...members.map(keyOf)]), isLive);
}

/** @type {(name: string, fn: Function, isLive: boolean) => string} */
function functionSource(name, fn, isLive) {
  const list = declaration(methodSignature("", Math.min(fn.length, MAX_ARITY)))
    .slice(1, -1)
    .replaceAll(",", ", ");
  const note = isLive || isVariadic(fn) ? " // takes any number of arguments" : "";
  return `var ${name} = Fn.new {${list === "" ? "" : `|${list}|`}}${note}`;
}

/** @type {(bridge: Bridge, module: string) => string} */
export function declarationsOf(bridge, module) {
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
        return hostClassSource(name, hostClass);
      }
      const value =
        kind === Kind.FN
          ? bridge.functions.functionIn(slot)
          : kind === Kind.FOREIGN
            ? bridge.objects.objectIn(slot)
            : undefined;
      if (typeof value === "function" && !isClass(value)) return functionSource(name, value, isLive);
      if (typeof value === "object" && value !== null) {
        const ofInstance = classes.classOfInstance(value, defined.rules);
        if (ofInstance !== undefined) ofInstances.add(ofInstance);
        else if (isLive && !isArrayLike(value)) return classSource(name, new Set(liveSignatures(value)), true);
      }
      return `var ${name} // ${vm.getSlotClassName(slot)}`;
    };
    const parts = Array.from(defined.names, describe);
    for (const hostClass of ofInstances) {
      if (shown.has(hostClass) || defined.names.has(hostClass.name)) continue;
      parts.push(
        `// The class of a variable above, from another module.\n${hostClassSource(hostClass.name, hostClass)}`,
      );
    }
    // Which classes a method returns cannot be known.
    const others = [...bridge.variables.modules]
      .filter(
        ([name, { rules }]) => name !== module && (defined.rules.access !== "listed" || rules.access === "listed"),
      )
      .map(([name]) => JSON.stringify(name));
    if (others.length > 0) parts.push(`// Results may be of the classes of other modules too: ${others.join(", ")}.`);
    return parts.map((part) => `${part}\n`).join("\n");
  });
}
