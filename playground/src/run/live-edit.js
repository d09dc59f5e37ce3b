// Applies edited files to a VM that is running them.
//
// `vm.reload` renews classes, functions and constants, and runs no statement again. The call of
// `onFrame` is what people edit in an animation, so that is carried over here.

import { moduleName, resolveImport } from "../project/project.js";
import { codeOf, importsIn, statementsIn } from "../project/source-text.js";

/** @typedef {{ text: string, code: string, line: number, name?: string }} Statement `name` is what it declares. */

const FRAME_CALL = /^\w+\.onFrame\b/;
const RENEWED = /^((foreign +)?class\b|import\b|#|var +\w+ *= *Fn\.new *\{)/;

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
   * @param {(module: string, skipped: import("wren-wasm").ReloadChange[]) => void} onApplied
   */
  apply(files, onApplied) {
    const sources = byModule(files);
    const changed = importedFirst(sources).filter(
      ([module, source]) => (this.#loaded.get(module) ?? source) !== source,
    );
    for (const [module, source] of changed) this.#check(module, source);
    this.#latest = sources;
    for (const [module, source] of changed) {
      const old = this.#loaded.get(module) ?? "";
      const report = this.#vm.hasModule(module) ? this.#vm.reload(source, { module, constants: true }) : undefined;
      this.#loaded.set(module, source);
      if (old.split("\n").length !== source.split("\n").length) this.linesMovedAt = performance.now();
      /** @type {number[]} */
      let renewed = [];
      try {
        renewed = this.#renewFrameCalls(module, old, source);
      } finally {
        // What has been removed has no line to mark.
        onApplied(module, report?.skipped.filter(({ line }) => line > 0 && !renewed.includes(line)) ?? []);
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
    const before = statementsOf(this.#loaded.get(module) ?? "");
    for (const { name, text, code, line } of diagnostics.length > 0 ? [] : statementsOf(source)) {
      const isChanged =
        name &&
        RENEWED.test(code) &&
        before.some((old) => old.name === name && old.text !== text && RENEWED.test(old.code));
      if (!isChanged || !this.#isUnset(module, name)) continue;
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
    const [before, after] = [old, source].map((each) => statementsOf(each).filter(({ code }) => FRAME_CALL.test(code)));
    /** @param {Statement} call */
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

/** @param {Map<string, string>} sources */
function importedFirst(sources) {
  const unseen = new Map(sources);
  /** @type {(module: string) => [string, string][]} */
  const visit = (module) => {
    const source = unseen.get(module);
    if (source === undefined) return [];
    unseen.delete(module);
    return [...importsIn(source).flatMap(({ path }) => visit(resolveImport(module, path))), [module, source]];
  };
  return [...sources.keys()].flatMap(visit);
}

/** @type {(source: string) => Statement[]} */
function statementsOf(source) {
  const whole = codeOf(source);
  let [line, counted] = [1, 0];
  return statementsIn(whole).map(({ start, end }) => {
    line += source.slice(counted, start).split("\n").length - 1;
    counted = start;
    const code = whole.slice(start, end);
    return { text: source.slice(start, end), code, line, name: /^(?:var|class) +(\w+)/.exec(code)?.[1] };
  });
}
