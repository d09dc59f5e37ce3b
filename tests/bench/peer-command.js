// Runs a script on the peer, which has no command of its own: peer-command.js MODULE SCRIPT.

import { readFileSync } from "node:fs";

const [module, script] = process.argv.slice(2);
const { VM } = await import(module);

const lines = readFileSync(0, "utf8").split("\n").slice(0, -1);
let next = 0;
const printed = [];

new VM({
  loadModuleFn: () => "class Stdin {\nforeign static readLine()\n}",
  bindForeignMethodFn: () => (vm) => (next < lines.length ? vm.setSlotString(0, lines[next++]) : vm.setSlotNull(0)),
  // The peer does not pass on the newline that ends a print.
  writeFn: (text) => printed.push(text),
}).interpret("main", readFileSync(script, "utf8"));
process.stdout.write(`${printed.join("\n")}\n`);
