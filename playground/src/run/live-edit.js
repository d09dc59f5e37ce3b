// Applies edited files to a VM that is running them.
//
// `vm.reload` renews classes and functions, and runs no statement again. Two kinds of top-level
// statement are what people edit in an animation, so they are carried over here: the call of
// `onFrame`, and a variable that holds a literal which the script has not changed.

import { moduleName, resolveImport } from "../project/project.js";
import { codeOf, importsIn, statementsIn } from "../project/source-text.js";

/** @typedef {{ text: string, code: string, line: number, name?: string }} Statement `name` is what it declares. */

const LITERAL = /^(-?(0x[\da-f]+|\d+(\.\d+)?(e[-+]?\d+)?)|true|false|“[^(]*”)$/i;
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
  /** @type {Map<string, string>} By variable and module, the literal that it was last given. */
  #literals = new Map();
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
   * @param {(module: string, skippedLines: number[]) => void} onApplied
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
      const [before, after] = [statementsOf(old), statementsOf(source)];
      const retuned = this.#reload(module, source, before, after);
      this.#loaded.set(module, source);
      if (old.split("\n").length !== source.split("\n").length) this.linesMovedAt = performance.now();
      /** @type {Statement[]} */
      let skipped = [];
      try {
        skipped = after.filter((statement) => !retuned.has(statement) && !this.#carryOver(module, statement, before));
      } finally {
        onApplied(
          module,
          skipped.map(({ line }) => line),
        );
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
      if (!isChanged || !this.#holds(module, name, "null")) continue;
      const message = `The script has yet to declare ${name}. Apply again once it has, or press Run.`;
      diagnostics.push({ message, module, line, column: 1, length: 1 });
    }
    if (diagnostics.length > 0) throw new this.#Wren.WrenError("", { kind: "compile", diagnostics });
  }

  /**
   * Changes literals first, since new variables may be computed from them. Returns their statements.
   * @type {(module: string, source: string, before: Statement[], after: Statement[]) => Set<Statement>}
   */
  #reload(module, source, before, after) {
    for (const old of before) {
      const [key, literal] = [`${old.name} ${module}`, literalOf(old)];
      if (literal !== undefined && !this.#literals.has(key)) this.#literals.set(key, literal);
    }
    const retuned = after.flatMap((statement) => {
      const { name = "" } = statement;
      const [from, to] = [this.#literals.get(`${name} ${module}`), literalOf(statement)];
      return from && to && this.#retune(module, name, from, to) ? { statement, name, from, to } : [];
    });
    try {
      if (this.#vm.hasModule(module)) this.#vm.reload(source, module);
    } catch (error) {
      for (const { name, from, to } of retuned) this.#retune(module, name, to, from);
      throw error;
    }
    for (const { name, to } of retuned) this.#literals.set(`${name} ${module}`, to);
    return new Set(retuned.map(({ statement }) => statement));
  }

  /**
   * Returns whether the statement, as it is now written, is in effect.
   * @type {(module: string, statement: Statement, before: Statement[]) => boolean}
   */
  #carryOver(module, { text, code, line, name }, before) {
    const isFrameCall = FRAME_CALL.test(code) && before.some((old) => FRAME_CALL.test(old.code));
    // Even if it is the same, its lines may have moved, or the function that it names may be new.
    if (isFrameCall && this.#stage.renewOnlyAnimation(() => this.#vm.run("\n".repeat(line - 1) + text, module)))
      return true;
    if (RENEWED.test(code) || before.some((old) => old.text === text)) return true;
    return name !== undefined && !before.some((old) => old.name === name);
  }

  /** @type {(module: string, variable: string, literal: string) => boolean} */
  #holds(module, variable, literal) {
    const vm = this.#vm;
    return (
      vm.hasModule(module) &&
      vm.hasVariable(module, variable) &&
      vm.eval(`Object.same(${variable}, ${literal})`, module)
    );
  }

  /**
   * Gives a variable another literal, here and where it is imported, unless the script has changed it.
   * @type {(module: string, variable: string, from: string, to: string) => boolean}
   */
  #retune(module, variable, from, to) {
    if (from === to || !this.#holds(module, variable, from)) return from === to;
    this.#vm.run(`${variable} = ${to}`, module);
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
    return { text: source.slice(start, end), code, line, name: /^(?:var|class) +(\w+)/.exec(code)?.[1] };
  });
}

/** @param {Statement} declaration */
function literalOf({ text, code }) {
  const start = /^var +\w+ *=\s*/.exec(code)?.[0].length;
  return start !== undefined && LITERAL.test(code.slice(start)) ? text.slice(start) : undefined;
}
