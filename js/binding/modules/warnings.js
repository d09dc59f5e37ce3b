// One definition can undo the list of another. The host is told, once for each class.

import { toConsole } from "../../instance/platform.js";

/** @typedef {import("./classes.js").HostClass} HostClass */

/** @type {WeakMap<object, WeakSet<object>>} The classes that each VM has warned of. */
const warned = new WeakMap();

/** @type {(hostClass: HostClass) => string[]} */
const instanceSignatures = ({ members }) =>
  members.filter(({ isStatic }) => !isStatic).map(({ signature }) => signature);

/**
 * A member that scripts can reach on the instances of one class, though another's list leaves it out.
 * @type {(open: HostClass, listed: HostClass, isHidden?: (name: string) => boolean) => string | undefined}
 */
function extraMember(open, listed, isHidden = () => true) {
  if (open.kind === "live") return "every member";
  const allowed = new Set(instanceSignatures(listed));
  return instanceSignatures(open).find((each) => !allowed.has(each) && isHidden(each.replace(/[=(].*/, "")));
}

/** @type {(first: HostClass, second: HostClass) => string | undefined} */
function ignoredList(first, second) {
  const member = second.hasList && (extraMember(first, second) ?? extraMember(second, first));
  if (!member) return undefined;
  return (
    `${second.name} is defined already, and its instances that come from JavaScript keep the members of ` +
    `that definition rather than those of this list. They differ in ${member}.`
  );
}

/** @type {(subclass: HostClass, superclass: HostClass) => string | undefined} */
function reopenedList(subclass, superclass) {
  const { prototype } = superclass.target;
  const isTooEarly = superclass.rules.access === "listed" && !subclass.isGuarded;
  if (!(subclass.isUnlisted || isTooEarly) || !(subclass.target.prototype instanceof superclass.target)) return;
  const member = extraMember(
    subclass,
    superclass,
    (name) => name.replace(/_$/, "") in prototype || /^iterat/.test(name),
  );
  if (member === undefined) return undefined;
  const [cause, cure] = isTooEarly
    ? ["was defined first", `Define ${superclass.name} no later than ${subclass.name}`]
    : ["has no list of members", `Give ${subclass.name} a list, or use { access: "listed" }`];
  const hider = `the list of its superclass ${superclass.name}`;
  return `${subclass.name} ${cause}, so scripts can reach ${member}, which ${hider} hides. ${cure}.`;
}

/**
 * @param {import("../bridge.js").Bridge} bridge
 * @param {HostClass[]} added by one call of defineModule
 */
export function warnOfDefeatedLists(bridge, added) {
  const known = warned.get(bridge) ?? new WeakSet();
  warned.set(bridge, known);
  /** @type {(about: HostClass, message: string | undefined) => void} */
  const warn = ({ target }, message) => {
    if (message === undefined || known.has(target)) return;
    known.add(target);
    toConsole("warn", `defineModule: ${message}`);
  };

  for (const hostClass of added.filter(({ target }) => typeof target === "function")) {
    const { below, above } = bridge.classes.kinOf(hostClass.target);
    for (const listed of above) if (listed.hasList) warn(hostClass, reopenedList(hostClass, listed));
    if (!hostClass.hasList) continue;
    const inForce = bridge.classes.classFor(hostClass.target, hostClass.rules);
    if (inForce !== undefined && inForce !== hostClass) warn(hostClass, ignoredList(inForce, hostClass));
    for (const subclass of below) warn(subclass, reopenedList(subclass, hostClass));
  }
}
