// A project whose imports find files on the disk, by the commands' rules.

import { readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { excerpt, linesOf } from "../../errors/excerpt.js";
import { Project } from "../../language/main.js";
import io from "../../system/io.wren";
import os from "../../system/os.wren";
import scheduler from "../../system/scheduler.wren";
import timer from "../../system/timer.wren";
import { Modules } from "../modules.js";
import { decode } from "./sources.js";

/** @typedef {import("./sources.js").Source} Source */

const SYSTEM = new Map(Object.entries({ io, os, scheduler, timer }).map(([name, text]) => [`wren:${name}`, text]));

/** Files are named by their absolute paths. */
export class DiskProject {
  #command;
  /** @type {Map<string, Buffer>} By text. Only its bytes tell the compiler that a file's encoding is wrong. */
  #bytes = new Map();
  /** @type {Map<string, string>} For each file, the script that it was first reached from. */
  #scripts = new Map();
  /** @type {Map<string, string[]>} */
  #lines = new Map();

  /**
   * @param {import("../options.js").Command} command
   * @param {import("../../../js/index.js").VM} vm it only checks
   */
  constructor(command, vm) {
    this.#command = command;
    this.project = new Project({
      resolve: (importer, name) => [this.resolve(importer, name)],
      read: (file) => this.read(file),
      check: (text) => vm.check(this.#bytes.get(text) ?? text, "(checked)"),
    });
  }

  /**
   * @param {Source} source
   * @returns {string} its name in the project
   */
  add({ label, path, bytes }) {
    const file = path === undefined ? resolve(label) : this.nameOf(path);
    this.#scripts.set(file, file);
    this.project.set(file, this.#decoded(bytes));
    return file;
  }

  /**
   * One name for a file, however its path is spelt: through links, or in another case on Windows. It need not exist.
   * @type {(path: string) => string}
   */
  nameOf(path) {
    const file = resolve(path);
    if (this.#command.isDropIn) return file;
    try {
      return realpathSync.native(file);
    } catch {
      return dirname(file) === file ? file : join(this.nameOf(dirname(file)), basename(file));
    }
  }

  /** @type {(label: string, file: string, diagnostic: import("../../language/main.js").Diagnostic) => string} */
  report(label, file, { line, column, start, end, message }) {
    const lines = this.#lines.get(file) ?? linesOf(this.project.text(file));
    this.#lines.set(file, lines);
    const quoted = lines[line - 1] ? `\n${excerpt(lines[line - 1], line, { column, length: end - start })}` : "";
    return `${label}:${line}:${column}: ${message.replace(/\p{Cc}/gu, "\ufffd")}${quoted}`;
  }

  /** @param {Buffer} bytes */
  #decoded(bytes) {
    const { text } = decode(bytes);
    if (Buffer.byteLength(text) !== bytes.length) this.#bytes.set(text, bytes);
    return text;
  }

  /** @param {string} file */
  read(file) {
    if (SYSTEM.has(file)) return SYSTEM.get(file);
    try {
      return this.#decoded(readFileSync(file));
    } catch {
      // The import that wanted it is reported.
      return undefined;
    }
  }

  /** @type {(importer: string, imported: string) => string} */
  resolve(importer, imported) {
    if (SYSTEM.has(importer)) return `wren:${imported}`;
    const modules = new Modules(this.#command, { findsDeclarations: true });
    /** @param {string} file */
    const enter = (file) => {
      try {
        return modules.addScript(file).name;
      } catch {
        return modules.addText(file, "", dirname(file)).name;
      }
    };
    const script = this.#scripts.get(importer) ?? importer;
    const own = enter(importer);
    // The last script to be added decides where packages are.
    if (script !== importer) enter(script);
    const name = modules.resolve(own, imported);
    const path = modules.pathOf(name);
    const file = path === undefined ? `wren:${name}` : this.nameOf(path);
    if (!this.#scripts.has(file)) this.#scripts.set(file, script);
    return file;
  }
}
