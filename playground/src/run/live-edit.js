// Applies edited files to a VM that is running them.
//
// `vm.reload` renews classes and functions, and runs no statement again. Two kinds of top-level
// statement are what people edit in an animation, so they are carried over here: the call of
// `onFrame`, and a variable that holds a literal which the script has not changed.

import { moduleName, resolveImport } from "../project/project.js";
import { codeOf, importsIn, statementsIn } from "../project/source-text.js";

/** @typedef {{ text: string, code: string, line: number, variable?: string }} Statement */

const LITERAL = /^(-?(0x[\da-f]+|\d+(\.\d+)?(e[-+]?\d+)?)|true|false|“[^(]*”)$/i;
const FRAME_CALL = /^\w+\.onFrame\b/;
const RENEWED = /^((foreign +)?class\b|import\b|#|var +\w+ *= *Fn\.new *\{)/;

export class LiveEdit {
  #vm;
  #stage;
  /** @type {Map<string, string>} By module, what an import would load now. */
  #latest;
  /** @type {Map<string, string>} By module, what the VM has. */
  #loaded = new Map();

  /**
   * @param {import("wren-wasm").VM} vm
   * @param {import("./stage.js").Stage} stage
   * @param {import("../project/project.js").SourceFile[]} files
   */
  constructor(vm, stage, files) {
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
   * @param {(source: string, module: string) => void} check throws if the source does not compile
   * @param {(module: string, skippedLines: number[]) => void} onApplied
   */
  apply(files, check, onApplied) {
    const sources = byModule(files);
    const changed = importedFirst(sources).filter(
      ([module, source]) => (this.#loaded.get(module) ?? source) !== source,
    );
    for (const [module, source] of changed) check(source, module);
    this.#latest = sources;
    for (const [module, source] of changed) {
      const before = statementsOf(this.#loaded.get(module) ?? "");
      if (this.#vm.hasModule(module)) this.#vm.reload(source, module);
      this.#loaded.set(module, source);
      const skipped = statementsOf(source).filter((statement) => !this.#carryOver(module, statement, before));
      onApplied(
        module,
        skipped.map(({ line }) => line),
      );
    }
  }

  /**
   * Returns whether the statement, as it is now written, is in effect.
   * @type {(module: string, statement: Statement, before: Statement[]) => boolean}
   */
  #carryOver(module, statement, before) {
    const { text, code, line, variable } = statement;
    const isFrameCall = FRAME_CALL.test(code) && before.some((old) => FRAME_CALL.test(old.code));
    // Even if it is the same, its lines may have moved, or the function that it names may be new.
    if (isFrameCall && this.#stage.renewOnlyAnimation(() => this.#vm.run("\n".repeat(line - 1) + text, module)))
      return true;
    if (RENEWED.test(code) || before.some((old) => old.text === text)) return true;
    if (variable === undefined) return false;
    const old = before.find((each) => each.variable === variable);
    if (old === undefined) return true;
    const [from, to] = [literalOf(old), literalOf(statement)];
    return from !== undefined && to !== undefined && this.#retune(module, variable, from, to);
  }

  /**
   * Gives a variable another literal, here and where it is imported, unless the script has changed it.
   * @type {(module: string, variable: string, from: string, to: string) => boolean}
   */
  #retune(module, variable, from, to) {
    const vm = this.#vm;
    if (!vm.hasModule(module) || !vm.hasVariable(module, variable)) return false;
    if (from === to || !vm.eval(`Object.same(${variable}, ${from})`, module)) return from === to;
    vm.run(`${variable} = ${to}`, module);
    for (const [importer, source] of this.#loaded) {
      const imports = importsIn(source).filter(({ path }) => resolveImport(importer, path) === module);
      for (const { name, alias } of imports.flatMap(({ names }) => names)) {
        if (name === variable) this.#retune(importer, alias, from, to);
      }
    }
    return true;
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
    return { text: source.slice(start, end), code, line, variable: /^var +(\w+)/.exec(code)?.[1] };
  });
}

/** @param {Statement} declaration */
function literalOf({ text, code }) {
  const start = /^var +\w+ *=\s*/.exec(code)?.[0].length;
  return start !== undefined && LITERAL.test(code.slice(start)) ? text.slice(start) : undefined;
}
