// Windows's rules, tried without Windows: through `path.win32`, and stand-ins for its files and its console.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, posix, win32 } from "node:path";
import { test } from "node:test";
import { firstSpellings } from "../../npm/system/paths.js";
import { Permission } from "../../npm/system/permission.js";
import { command, output, root, run, temporaryFolder } from "./support.js";

const FOLDERS = String.raw`C:\Users C:\Users\Zoë C:\Users\Zoë\Data C:\Users\Zoë\Data2 C:\Secret C:\Maß C:\MASS D:\Users`;
const DATA = String.raw`C:\Users\Zoë\Data`;
const asBytes = (text) => Buffer.from(text).toString("latin1");

/** Gives what a grant makes of each path, and the places that were looked at. */
function checker(grant) {
  const looked = [];
  const system = {
    path: win32,
    workingDirectory: () => asBytes(String.raw`C:\Users\Zoë`),
    look(bytes) {
      const path = Buffer.from(bytes, "latin1").toString().toLowerCase();
      looked.push(path);
      const isLink = path === `${DATA}\\junction`.toLowerCase();
      const isFolder = FOLDERS.toLowerCase().split(" ").includes(path);
      if (!isLink && !isFolder) throw Object.assign(new Error("missing"), { code: "ENOENT" });
      return { isDirectory: () => isFolder, isSymbolicLink: () => isLink };
    },
    readLink: () => "C:\\Secret\\",
  };
  const permission = new Permission("read", grant, "", system);
  const check = (path) => {
    try {
      return permission.check(Buffer.from(path)).toString();
    } catch (error) {
      return error.message.startsWith("Not allowed") ? "refused" : error.message;
    }
  };
  return { check, looked };
}

test("a grant covers its folder in any case, with either separator and from any start", () => {
  for (const grant of [DATA, "c:/users/ZOË/data/", "DATA", String.raw`\Users\Zoë\Data`]) {
    const { check } = checker([grant]);
    for (const path of [`${DATA}\\a`, "c:/USERS/zoË/dAtA//a", "data\\a", "C:Data/a", "/users/zoë/../Zoë/data/a"]) {
      assert.equal(check(path).toLowerCase(), `${DATA}\\a`.toLowerCase(), `${grant} ${path}`);
    }
    for (const path of ["Data2\\a", "data\\..\\a", "data\\JUNCTION\\a", "c:\\secret", "D:\\Users\\Zoë\\Data\\a"]) {
      assert.equal(check(path), "refused", `${grant} ${path}`);
    }
  }
});

test("letters that Windows does not pair stay apart", () => {
  const { check } = checker(["C:\\Maß", "C:\\I"]);
  assert.deepEqual(["C:\\MAß\\a", "C:\\i", "C:\\MASS\\a", "C:\\ı"].map(check), [
    "C:\\MAß\\a",
    "C:\\i",
    "refused",
    "refused",
  ]);
});

test("a grant leads to no device, and another share is refused without a look", () => {
  const { check, looked } = checker([DATA, "\\\\files\\public"]);
  for (const name of ["CON", "nul.txt", "Com1", "lpt¹", ".. ", "a."]) {
    assert.equal(check(`Data\\${name}`), "invalid argument", name);
  }
  assert.equal(check("Data\\console"), `${DATA}\\console`);
  assert.equal(check("//FILES/Public/a"), "\\\\FILES\\Public\\a");
  looked.length = 0;
  assert.deepEqual(["\\\\files\\private\\a", "\\\\.\\pipe\\a"].map(check), ["refused", "refused"]);
  assert.deepEqual(looked, []);
});

test("spellings of a module's path that differ in case are one only on Windows", () => {
  const paths = ["C:\\Jeu\\Été.wren", "c:\\jeu\\éTÉ.wren", "C:\\Jeu\\Ete.wren"];
  assert.deepEqual(paths.map(firstSpellings(win32)), [paths[0], paths[0], paths[2]]);
  assert.deepEqual(paths.map(firstSpellings(posix)), paths);
});

/** Runs the command where plain writes are read as Latin-1, and the end of input is an error. */
function onWindows(isConsole, input) {
  const standIn = `const fs = require("node:fs");
    const { readSync, writeSync } = fs;
    process.stdout.isTTY = process.stderr.isTTY = ${isConsole};
    Object.defineProperty(process, "platform", { value: "win32" });
    fs.writeSync = (descriptor, bytes) => (writeSync(descriptor, Buffer.from(bytes).toString("latin1")), bytes.length);
    fs.readSync = (descriptor, ...rest) => {
      const count = readSync(descriptor, ...rest);
      if (descriptor === 0 && count === 0) throw Object.assign(new Error("end of file"), { code: "EOF" });
      return count;
    };`;
  const cwd = temporaryFolder({ "windows.cjs": standIn });
  return run(process.execPath, ["-r", "./windows.cjs", command, "--allow-write"], { cwd, input });
}

test("the console gets text, and a pipe plain bytes", () => {
  const source = `import "io" for File
    System.write("é")
    File.create("/dev/stdout") {|file| file.writeBytes("ü") }
    Fiber.abort("ñ")`;
  const shown = [true, false].map((isConsole) => onWindows(isConsole, source));
  assert.deepEqual(
    shown.map(({ stdout, stderr }) => [stdout, stderr.split("\n")[0]]),
    [
      ["éü", "Error: ñ"],
      [asBytes("éü"), asBytes("Error: ñ")],
    ],
  );
});

test("a checkout with Git's settings for Windows has the same bytes", { skip: !existsSync(join(root, ".git")) }, () => {
  const git = (...args) => output("git", args, { cwd: root, encoding: "latin1" });
  const paths = git("ls-files", "tests/scripts/source", "npm/system", ".ci", "Makefile").trim().split("\n");
  const folder = temporaryFolder();
  git("-c", "core.autocrlf=true", "checkout-index", `--prefix=${folder}/`, ...paths);
  for (const path of paths) assert.equal(readFileSync(join(folder, path), "latin1"), git("show", `:${path}`), path);
});
