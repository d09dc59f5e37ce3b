// What importing a .wren file gives.

import { FILE_SUPPLIER } from "../../../js/binding/modules/bundled-files.js";
import { wrongType } from "../../../js/slots/arguments.js";
import { readOptions } from "../../../js/slots/options.js";
import { VMFiles } from "./vm-files.js";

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

  /** @type {(method: string, vm: any) => import("./vm-files.js").Source} */
  function start(method, vm) {
    if (typeof vm?.[FILE_SUPPLIER] !== "function") throw wrongType(method, "the argument", "a VM", vm);
    return vm[FILE_SUPPLIER](method, (/** @type {VM} */ own) => new Files(own)).start(files);
  }

  /** @type {Script} */
  const made = {
    module,
    run(vm) {
      const source = start("run", vm);
      return vm.run(source, module);
    },
    async runAsync(vm, options) {
      const { signal } = readOptions("runAsync", options, ["signal"]);
      const source = start("runAsync", vm);
      return vm.runAsync(source, { module, signal });
    },
  };
  // To TypeScript it is a `{ module }`, as `vm.get` takes. That refuses any other key that it can see.
  return Object.defineProperties(made, { run: { enumerable: false }, runAsync: { enumerable: false } });
}
