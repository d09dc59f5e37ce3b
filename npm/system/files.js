// File, Directory and Stat, of the module "io".

import * as fs from "node:fs";
import { reasonFor } from "./calls.js";
import { OpenFile } from "./open-file.js";

/** @typedef {import("../../js/index.js").VM} VM */
/** @typedef {import("./configure.js").ForeignMethod} ForeignMethod */
/** @typedef {import("./permission.js").Permission} Permission */

/** As in io.wren. */
const Flag = Object.freeze({ READ: 1, WRITE: 2, READ_WRITE: 4, SYNC: 8, CREATE: 16, TRUNCATE: 32, EXCLUSIVE: 64 });

/** Opened anew, a file behind these would be truncated, and written at a position of its own. */
const STANDARD_OUTPUTS = new Map(Object.entries({ "/dev/stdout": 1, "/dev/stderr": 2 }));

/** @type {(vm: VM, slot: number, what: string) => Buffer} */
function bytesIn(vm, slot, what) {
  if (vm.getSlotType(slot) !== "WREN_TYPE_STRING") throw new TypeError(`${what} must be a string.`);
  const { buffer, byteOffset, length } = vm.getSlotByteArray(slot);
  return Buffer.from(buffer, byteOffset, length);
}

/** @param {VM} vm */
function pathIn(vm) {
  const path = bytesIn(vm, 1, "Path");
  if (path.includes(0)) throw new TypeError("Path cannot contain a NUL byte.");
  return path;
}

/** @type {(vm: VM, slot: number, what: string) => number} */
function naturalIn(vm, slot, what) {
  const number = vm.getSlotType(slot) === "WREN_TYPE_NUM" ? vm.getSlotDouble(slot) : Number.NaN;
  if (!Number.isInteger(number)) throw new TypeError(`${what} must be an integer.`);
  if (number < 0) throw new RangeError(`${what} cannot be negative.`);
  return number;
}

/** @type {(vm: VM) => OpenFile} */
function openFileIn(vm) {
  const file = vm.getSlotForeign(0);
  if (!file.isOpen) throw new Error("File is not open.");
  return file;
}

/** @param {fs.Stats} stats */
const fieldsOf = (stats) => ({
  blockCount: stats.blocks,
  blockSize: stats.blksize,
  device: stats.dev,
  group: stats.gid,
  inode: stats.ino,
  isDirectory: stats.isDirectory(),
  isFile: stats.isFile(),
  linkCount: stats.nlink,
  mode: stats.mode,
  size: stats.size,
  specialDevice: stats.rdev,
  user: stats.uid,
});

/** @param {number} flags */
function systemFlags(flags) {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_SYNC, O_CREAT, O_TRUNC, O_EXCL } = fs.constants;
  return (
    (flags & Flag.READ_WRITE ? O_RDWR : flags & Flag.WRITE ? O_WRONLY : O_RDONLY) |
    (flags & Flag.SYNC ? O_SYNC : 0) |
    (flags & Flag.CREATE ? O_CREAT : 0) |
    (flags & Flag.TRUNCATE ? O_TRUNC : 0) |
    (flags & Flag.EXCLUSIVE ? O_EXCL : 0)
  );
}

/** @type {(error: unknown) => never} */
function rethrow(error) {
  throw new Error(reasonFor(error), { cause: error });
}

/**
 * Makes a method whose work is done at once, as a rule. In an asynchronous run its fiber
 * waits all the same, since in wren-cli every file operation lets scheduled fibers run.
 * @type {(work: (vm: VM) => unknown) => ForeignMethod}
 */
const operation = (work) => (vm) => {
  let result;
  try {
    result = work(vm);
  } catch (error) {
    // A wrong argument fails at once; the system's answer is waited for, good or bad.
    if (!vm.runEndSignal || /** @type {NodeJS.ErrnoException} */ (error).code === undefined) rethrow(error);
    result = Promise.reject(error);
  }
  if (result instanceof Promise) return result.catch(rethrow);
  return vm.runEndSignal ? Promise.resolve(result) : vm.setSlotValue(0, result);
};

/** @type {(reading: Permission, path: Buffer) => fs.Stats | undefined} */
function statsIfAny(reading, path) {
  try {
    return fs.statSync(reading.check(path));
  } catch (error) {
    // A refusal is no answer.
    if (/** @type {NodeJS.ErrnoException} */ (error).code === undefined) throw error;
    return undefined;
  }
}

/** @type {import("../../js/index.js").ForeignClass} */
export const fileClass = {
  allocate: (vm) => void vm.setSlotNewForeign(0, 0, new OpenFile()),
  finalize: (/** @type {OpenFile} */ file) => file.abandon(),
};

/**
 * @param {Permission} reading
 * @param {Permission} writing
 * @param {() => void} flush
 * @returns {Record<string, ForeignMethod>}
 */
export function fileMethods(reading, writing, flush) {
  /** @param {VM} vm */
  function open(vm) {
    const [path, flags] = [pathIn(vm), naturalIn(vm, 2, "Flags")];
    const followsLink = !(flags & Flag.CREATE && flags & Flag.EXCLUSIVE);
    const needed = [];
    if (flags & (Flag.WRITE | Flag.READ_WRITE | Flag.CREATE | Flag.TRUNCATE)) needed.push(writing);
    if (flags & Flag.READ_WRITE || !(flags & Flag.WRITE)) needed.push(reading);
    const resolved = needed.map((permission) => permission.check(path, followsLink)).find((each) => each !== path);
    // Another process may have put a link there since, except in /proc, where a link may be the file.
    const guard = resolved && !resolved.toString().startsWith("/proc/") ? fs.constants.O_NOFOLLOW : 0;
    /** @type {OpenFile} */
    const file = vm.getSlotForeign(0);
    if (file.isOpen) throw new Error("File is already open.");
    const standard = needed.includes(reading) ? undefined : STANDARD_OUTPUTS.get(path.toString());
    if (standard !== undefined) return file.borrow(standard);
    return file.open(resolved ?? path, systemFlags(flags) | guard, vm);
  }

  /** @type {(vm: VM, hasOffset: boolean) => unknown} */
  function write(vm, hasOffset) {
    const file = openFileIn(vm);
    const bytes = bytesIn(vm, 1, "Bytes");
    const offset = hasOffset ? naturalIn(vm, 2, "Offset") : undefined;
    // It may be /dev/stdout.
    if (file.isStream) flush();
    return file.write(bytes, offset, vm);
  }

  const close = operation((vm) => vm.getSlotForeign(0).close());
  /** @type {Record<string, (vm: VM) => unknown>} */
  const works = {
    "static Directory.create(_)": (vm) => void fs.mkdirSync(writing.check(pathIn(vm), false)),
    "static Directory.delete(_)": (vm) => fs.rmdirSync(writing.check(pathIn(vm), false)),
    "static Directory.exists(_)": (vm) => statsIfAny(reading, pathIn(vm))?.isDirectory() ?? false,
    "static Directory.list(_)": (vm) => fs.readdirSync(reading.check(pathIn(vm)), "buffer").sort(Buffer.compare),
    "static File.delete(_)": (vm) => fs.unlinkSync(writing.check(pathIn(vm), false)),
    "static File.exists(_)": (vm) => statsIfAny(reading, pathIn(vm))?.isFile() ?? false,
    "static File.realPath(_)": (vm) => fs.realpathSync.native(reading.check(pathIn(vm)), "buffer"),
    "static File.size(_)": (vm) => fs.statSync(reading.check(pathIn(vm))).size,
    "static Stat.fields_(_)": (vm) => fieldsOf(fs.statSync(reading.check(pathIn(vm)))),
    "File.open_(_,_)": open,
    "File.readBytes(_,_)": (vm) => openFileIn(vm).read(naturalIn(vm, 1, "Count"), naturalIn(vm, 2, "Offset"), vm),
    "File.readNext_()": (vm) => openFileIn(vm).readNext(vm),
    "File.size": (vm) => fs.fstatSync(openFileIn(vm).descriptor).size,
    "File.stat_": (vm) => fieldsOf(fs.fstatSync(openFileIn(vm).descriptor)),
    "File.writeBytes(_)": (vm) => write(vm, false),
    "File.writeBytes(_,_)": (vm) => write(vm, true),
  };
  return {
    ...Object.fromEntries(Object.entries(works).map(([signature, work]) => [signature, operation(work)])),
    "File.close()": (vm) => (vm.getSlotForeign(0).isOpen ? close(vm) : vm.setSlotNull(0)),
    "File.isTrying_": (vm) => vm.setSlotBool(0, vm.isTrying),
    "File.descriptor": (vm) => vm.setSlotDouble(0, vm.getSlotForeign(0).descriptor),
  };
}
