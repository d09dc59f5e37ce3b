// File, Directory and Stat, of the module "io".

import * as fs from "node:fs";
import { isAbsolute, resolve } from "node:path";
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

/**
 * The same path for any later working directory. A ".." stays, since a link may come before it.
 * @param {Buffer} path
 */
function anchored(path) {
  if (process.platform === "win32") return Buffer.from(resolve(path.toString()));
  return isAbsolute(path.toString()) ? path : Buffer.concat([Buffer.from(`${process.cwd()}/`), path]);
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
 * @param {(vm: VM) => unknown} work
 * @param {boolean} [isBulky] The result goes into the VM at once, where its limit counts it, and io.wren does the waiting.
 * @returns {ForeignMethod}
 */
const operation =
  (work, isBulky = false) =>
  (vm) => {
    let result;
    try {
      result = work(vm);
    } catch (error) {
      // A wrong argument fails at once; the system's answer is waited for, good or bad.
      if (!vm.runEndSignal || /** @type {NodeJS.ErrnoException} */ (error).code === undefined) rethrow(error);
      result = Promise.reject(error);
    }
    if (result instanceof Promise) return result.catch(rethrow);
    return vm.runEndSignal && !isBulky ? Promise.resolve(result) : vm.setSlotValue(0, result);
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
  clone: (/** @type {OpenFile} */ file) => file.copy(),
};

/** @type {(surroundings: import("./io.js").Surroundings) => Record<string, ForeignMethod>} */
export function fileMethods({ reading, writing, flush, redirect, creationMode = 0o666 }) {
  /**
   * The one way to a descriptor.
   * @type {(vm: VM, path: Buffer, flags: number, identity?: string) => Promise<void> | void}
   */
  function open(vm, path, flags, identity) {
    const followsLink = !(flags & Flag.CREATE && flags & Flag.EXCLUSIVE);
    const needed = [];
    if (flags & (Flag.WRITE | Flag.READ_WRITE | Flag.CREATE | Flag.TRUNCATE)) needed.push(writing);
    if (flags & Flag.READ_WRITE || !(flags & Flag.WRITE)) needed.push(reading);
    const resolved = needed.map((permission) => permission.check(path, followsLink)).find((each) => each !== path);
    // Another process may have put a link there since, except in /proc, where a link may be the file.
    const guard = resolved && !resolved.toString().startsWith("/proc/") ? fs.constants.O_NOFOLLOW : 0;
    /** @type {OpenFile} */
    const file = vm.getSlotForeign(0);
    if (file.isInUse) throw new Error("File is already open.");
    const standard = needed.includes(reading) ? undefined : STANDARD_OUTPUTS.get(path.toString());
    const lasting = flags & ~(Flag.CREATE | Flag.TRUNCATE | Flag.EXCLUSIVE);
    const substitute = redirect?.(path, !(flags & Flag.WRITE));
    if (substitute) return file.borrow(substitute.descriptor, { path, flags: lasting }, substitute);
    if (standard !== undefined) return file.borrow(standard, { path, flags: lasting });
    const call = { path: resolved ?? path, flags: systemFlags(flags) | guard, mode: creationMode };
    return file.open(vm, call, { path: anchored(call.path), flags: lasting, identity });
  }

  /** @type {(vm: VM) => OpenFile} */
  function openFileIn(vm) {
    /** @type {OpenFile} */
    const file = vm.getSlotForeign(0);
    const { inheritance } = file;
    if (inheritance) open(vm, inheritance.path, inheritance.flags, inheritance.identity);
    if (!file.isOpen) throw new Error("File is not open.");
    return file;
  }

  /** @param {VM} vm */
  function descriptorIn(vm) {
    try {
      return openFileIn(vm).descriptor;
    } catch {
      // A file that a clone cannot open is closed to it.
      return -1;
    }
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
  /** @param {VM} vm */
  function closeAtOnce(vm) {
    vm.getSlotForeign(0).close();
    vm.setSlotNull(0);
  }

  /** @type {Record<string, (vm: VM) => unknown>} */
  const works = {
    "static Directory.create(_)": (vm) => void fs.mkdirSync(writing.check(pathIn(vm), false)),
    "static Directory.delete(_)": (vm) => fs.rmdirSync(writing.check(pathIn(vm), false)),
    "static Directory.exists(_)": (vm) => statsIfAny(reading, pathIn(vm))?.isDirectory() ?? false,
    "static File.delete(_)": (vm) => fs.unlinkSync(writing.check(pathIn(vm), false)),
    "static File.exists(_)": (vm) => statsIfAny(reading, pathIn(vm))?.isFile() ?? false,
    "static File.realPath(_)": (vm) => fs.realpathSync.native(reading.check(pathIn(vm)), "buffer"),
    "static File.size(_)": (vm) => fs.statSync(reading.check(pathIn(vm))).size,
    "static Stat.fields_(_)": (vm) => fieldsOf(fs.statSync(reading.check(pathIn(vm)))),
    "File.open_(_,_)": (vm) => open(vm, pathIn(vm), naturalIn(vm, 2, "Flags")),
    "File.size": (vm) => fs.fstatSync(openFileIn(vm).descriptor).size,
    "File.stat_": (vm) => fieldsOf(fs.fstatSync(openFileIn(vm).descriptor)),
    "File.writeBytes(_)": (vm) => write(vm, false),
    "File.writeBytes(_,_)": (vm) => write(vm, true),
  };
  /** @type {Record<string, (vm: VM) => unknown>} */
  const bulkyWorks = {
    "static Directory.list_(_)": (vm) => fs.readdirSync(reading.check(pathIn(vm)), "buffer").sort(Buffer.compare),
    "File.readBytes_(_,_)": (vm) => openFileIn(vm).read(naturalIn(vm, 1, "Count"), naturalIn(vm, 2, "Offset"), vm),
    "File.readNext_()": (vm) => openFileIn(vm).readNext(vm),
  };
  return {
    ...Object.fromEntries(Object.entries(works).map(([signature, work]) => [signature, operation(work)])),
    ...Object.fromEntries(Object.entries(bulkyWorks).map(([signature, work]) => [signature, operation(work, true)])),
    "static File.pass_()": operation(() => null),
    "File.close()": (vm) => (vm.getSlotForeign(0).isOpen ? close : closeAtOnce)(vm),
    "File.isTrying_": (vm) => vm.setSlotBool(0, vm.isTrying),
    "File.descriptor": (vm) => vm.setSlotDouble(0, descriptorIn(vm)),
  };
}
