// What importing a .wren file gives.

import { AS_FILE, FILE_SUPPLIER } from "../../../js/binding/modules/bundled-files.js";
import { wrongType } from "../../../js/slots/arguments.js";
import { readOptions } from "../../../js/slots/options.js";
import { VMFiles, WAIT_FOR_IMPORT } from "./vm-files.js";

/** @typedef {import("../../../js/index.js").VM} VM */

/** @typedef {Pick<VM, "run" | "runAsync">} Runner A VM, whether TypeScript knows its class by `import` or by `require`. */

/**
 * @typedef {object} Script
 * @property {string} module The name of the module that it runs in, such as "./scripts/game".
 * @property {(vm: Runner) => any} run Runs it as `vm.run` does, unless the VM has imported it already.
 * @property {(vm: Runner, options?: { signal?: AbortSignal }) => Promise<any>} runAsync The same, as `vm.runAsync` does.
 */

/**
 * @param {import("./vm-files.js").File[]} files the script last, after all that it imports
 * @param {typeof VMFiles} [Files]
 * @returns {Script}
 */
export function script(files, Files = VMFiles) {
  const { module } = files[files.length - 1];
  const asFile = { module, [AS_FILE]: true };
  // A save may replace the files.
  const source = () => files[files.length - 1].source;
  /** @type {(vm: VM, hostLoaded: ReadonlySet<string>) => VMFiles} */
  const make = (vm, hostLoaded) => new Files(vm, hostLoaded);

  /** @type {(method: string, vm: any) => boolean} Returns whether an import has begun it. */
  function start(method, vm) {
    if (typeof vm?.[FILE_SUPPLIER] !== "function") throw wrongType(method, "the argument", "a VM", vm);
    return vm[FILE_SUPPLIER](method, make).start(files);
  }

  /** @type {Script} */
  const made = {
    module,
    run(vm) {
      start("run", vm);
      return vm.run(source(), asFile);
    },
    async runAsync(vm, options) {
      const { signal } = readOptions("runAsync", options, ["signal"]);
      if (start("runAsync", vm)) await vm.runAsync(WAIT_FOR_IMPORT, { module, signal });
      return vm.runAsync(source(), { ...asFile, signal });
    },
  };
  // To TypeScript it is a `{ module }`, as `vm.get` takes. That refuses any other key that it can see.
  return Object.defineProperties(made, { run: { enumerable: false }, runAsync: { enumerable: false } });
}
