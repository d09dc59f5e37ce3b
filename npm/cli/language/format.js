// `wren --format`.

import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { VM } from "../../entries/main.js";
import { format } from "../../language/main.js";
import { reasonFor } from "../../system/calls.js";
import { Exit } from "../exit.js";
import { DiskProject } from "./disk-project.js";
import { decode, readSources } from "./sources.js";

/**
 * Only root can give a file to another user, or to a group that it is not in.
 * @type {(descriptor: number, uid: number, gid: number) => void}
 */
function keepOwners(descriptor, uid, gid) {
  const made = fs.fstatSync(descriptor);
  if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
  else if (made.gid !== gid && process.getgroups?.().includes(gid)) fs.fchownSync(descriptor, made.uid, gid);
}

/**
 * The file is whole at every moment: the new bytes are written beside it, and then take its place.
 * @type {(file: string, bytes: Buffer) => void}
 */
function replaceFile(file, bytes) {
  const path = fs.realpathSync(file);
  fs.accessSync(path, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(path);
  const temporary = join(dirname(path), `.wren-format-${process.pid}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", mode);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      keepOwners(descriptor, uid, gid);
      fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** @type {(options: import("../options.js").Options, terminal: import("../streams.js").Terminal) => number} */
export function formatFiles(options, terminal) {
  const { sources, status } = readSources(options, terminal);
  const vm = new VM();

  /** @param {import("./sources.js").Source} source */
  const formatOne = (source) => {
    const { label, path, bytes } = source;
    // Declarations beside the file may define what the compiler misses.
    if (vm.check(bytes, "(checked)").length > 0) {
      const disk = new DiskProject(options.command, vm);
      const file = disk.add(source);
      const error = disk.project.diagnostics(file).find(({ severity }) => severity === "error");
      if (error) {
        terminal.complain(disk.report(label, file, error));
        return Exit.COMPILE_ERROR;
      }
    }
    const { text, encode } = decode(bytes);
    const formatted = format(text);
    if (options.check) {
      if (formatted === text) return Exit.SUCCESS;
      terminal.print(`${label} is not formatted.\n`);
      return Exit.FINDINGS;
    }
    try {
      if (path === undefined) terminal.write(encode(formatted));
      else if (formatted !== text) replaceFile(path, encode(formatted));
      return Exit.SUCCESS;
    } catch (error) {
      terminal.complain(`${options.command.name}: cannot write ${label}, so it is as it was: ${reasonFor(error)}`);
      return Exit.OUTPUT;
    }
  };
  try {
    return sources.reduce((worst, source) => Math.max(worst, formatOne(source)), status);
  } finally {
    vm.free();
  }
}
