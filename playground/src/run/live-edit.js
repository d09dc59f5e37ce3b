// Applies edited files to a VM that is running them.
//
// `vm.reload` renews classes, functions and constants, and runs no statement again. The call of
// `onFrame` is what people edit in an animation, so that is carried over here.

import { importsOf } from "../project/imports.js";
import { moduleName } from "../project/project.js";
import { declarationsIn, frameCallsIn } from "./top-level.js";

const IN_PROGRESS = "A call of this is under way, and goes on with the old code.";

export class LiveEdit {
  #Wren;
  #vm;
  #stage;
  /** @type {Map<string, string>} By module, what an import would load now. */
  #latest;
  /** @type {Map<string, string>} By module, what the VM has. */
  #loaded = new Map();
  /** When an edit last changed the number of lines in a module. */
  linesMovedAt = -1;

  /**
   * @param {import("./execution.js").Wren} Wren
   * @param {import("wren-wasm").VM} vm
   * @param {import("./stage.js").Stage} stage
   * @param {import("../project/project.js").SourceFile[]} files
   */
  constructor(Wren, vm, stage, files) {
    this.#Wren = Wren;
    this.#vm = vm;
    this.#stage = stage;
    this.#latest = byModule(files);
  }

  /** The source of a module that the VM is about to run. */
  load(/** @type {string} */ module) {
    const source = this.#latest.get(module);
    if (source !== undefined) this.#loaded.set(module, source);
    return source;
  }

  /**
   * Reloads the changed modules, each after those that it imports. It throws at the first that fails.
   * @param {import("../project/project.js").SourceFile[]} files
   * @param {import("./messages.js").Frame[]} calls those in progress
   * @param {(outcome: import("./messages.js").ModuleOutcome) => void} onApplied
   */
  apply(files, calls, onApplied) {
    const sources = byModule(files);
    const changed = importedFirst(files).filter(([module, source]) => (this.#loaded.get(module) ?? source) !== source);
    for (const [module, source] of changed) this.#check(module, source);
    this.#latest = sources;
    for (const [module, source] of changed) {
      const old = this.#loaded.get(module) ?? "";
      const report = this.#vm.hasModule(module) ? this.#vm.reload(source, { module, constants: true }) : undefined;
      this.#loaded.set(module, source);
      if (old.split("\n").length !== source.split("\n").length) this.linesMovedAt = performance.now();
      const { applied = [], skipped = [] } = report ?? {};
      /** @param {import("wren-wasm").ReloadChange} change */
      const isUnderWay = ({ name }) => calls.some((call) => call.module === module && isCallOf(call, name));
      const unfelt = applied.filter(isUnderWay).map((change) => ({ ...change, reason: IN_PROGRESS }));
      /** @type {number[]} */
      let renewed = [];
      try {
        renewed = this.#renewFrameCalls(module, old, source);
      } finally {
        const left = skipped.filter(({ line }) => !renewed.includes(line));
        const hasEffect = applied.length > unfelt.length || left.length < skipped.length;
        onApplied({ module, hasEffect, skipped: [...unfelt, ...left] });
      }
    }
  }

  /**
   * Throws if the source does not compile, or if the old top level would go on to declare over what it changes.
   * @type {(module: string, source: string) => void}
   */
  #check(module, source) {
    const checker = new this.#Wren.VM();
    const diagnostics = checker.check(source, module);
    checker.free();
    const [before, after] = [this.#loaded.get(module) ?? "", diagnostics.length > 0 ? "" : source].map((each) =>
      declarationsIn(each, (name) => this.#isUnset(module, name)),
    );
    for (const [name, { text, line }] of after) {
      if ((before.get(name)?.text ?? text) === text) continue;
      const message = `The script has yet to declare ${name}. Apply again once it has, or press Run.`;
      diagnostics.push({ message, module, line, column: 1, length: 1 });
    }
    if (diagnostics.length > 0) throw new this.#Wren.WrenError("", { kind: "compile", diagnostics });
  }

  /**
   * Even a call that is the same may have moved, or name a function that is new. Returns the lines of those that ran.
   * @type {(module: string, old: string, source: string) => number[]}
   */
  #renewFrameCalls(module, old, source) {
    const [before, after] = [old, source].map(frameCallsIn);
    /** @param {import("./top-level.js").Statement} call */
    const renew = ({ text, line }) =>
      this.#stage.renewOnlyAnimation(() => this.#vm.run("\n".repeat(line - 1) + text, module));
    return before.length > 0 ? after.filter(renew).map(({ line }) => line) : [];
  }

  /** @type {(module: string, variable: string) => boolean} */
  #isUnset(module, variable) {
    const vm = this.#vm;
    return (
      vm.hasModule(module) && vm.hasVariable(module, variable) && vm.eval(`Object.same(${variable}, null)`, module)
    );
  }
}

/** @type {(files: import("../project/project.js").SourceFile[]) => Map<string, string>} */
const byModule = (files) => new Map(files.map(({ name, source }) => [moduleName(name), source]));

/** @type {(call: import("./messages.js").Frame, changed: string) => boolean} A stack trace may leave out the class. */
const isCallOf = ({ name }, changed) => changed === name || changed.endsWith(`.${name}`);

/** @param {import("../project/project.js").SourceFile[]} files */
function importedFirst(files) {
  const imports = importsOf(files);
  const unseen = new Map(files.map(({ name, source }) => [name, source]));
  /** @type {(name: string) => [string, string][]} */
  const visit = (name) => {
    const source = unseen.get(name);
    if (source === undefined) return [];
    unseen.delete(name);
    return [...[...(imports.get(name) ?? [])].flatMap(visit), [moduleName(name), source]];
  };
  return files.flatMap(({ name }) => visit(name));
}
