// Puts the values of js/instance/abi.js where they are used. A bundle's own constants
// are variables, which hot code would have to load, and whose names would take room.

import * as groups from "../../js/instance/abi.js";

/** How esbuild writes a member of an enum that it has had to keep. */
const KEPT_MEMBER = /^\s*([A-Z][A-Za-z]+)\d*\[(?:\1\d*\[)?"[A-Z_\d]+"\] = /gm;

/** @type {import("esbuild").Plugin} esbuild inlines the members of TypeScript's enums, so each group becomes one. */
export const inlineConstants = {
  name: "inline-constants",
  setup(bundler) {
    const enums = Object.entries(groups).map(([name, group]) => {
      const members = Object.entries(group).map(([member, value]) => `${member} = ${JSON.stringify(value)}`);
      return `export enum ${name} { ${members.join(", ")} }`;
    });
    bundler.onLoad({ filter: /[\\/]instance[\\/]abi\.js$/ }, () => ({ contents: enums.join("\n"), loader: "ts" }));
  },
};

/**
 * An enum has other keys than the group that it stands for, so none may be left.
 * @param {string} bundle
 */
export function requireInlined(bundle) {
  for (const [, name] of bundle.matchAll(KEPT_MEMBER)) {
    if (name in groups) throw new Error(`${name}, of js/instance/abi.js, may only be used as in ${name}.MEMBER.`);
  }
}
