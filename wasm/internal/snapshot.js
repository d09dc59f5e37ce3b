// Does a module's start-up at build time:  node snapshot.js IN.wasm OUT.wasm
//
// It initialises Go's runtime and makes and frees one VM, which compiles the core
// library. The memory and globals that result become the module's initial ones,
// so a host neither runs that code nor has its engine compile it.
//
// Nothing from outside gets in: the clock stands still and random bytes are fixed.

import { readFileSync, writeFileSync } from "node:fs";

const Section = { MEMORY: 5, GLOBAL: 6, EXPORT: 7, DATA: 11 };
const HEADER_SIZE = 8;
const PAGE_SIZE = 65536;
const EXPORTED_GLOBAL = 3;
const [I32, I64] = [0x7f, 0x7e];
const [I32_CONST, I64_CONST, END] = [0x41, 0x42, 0x0b];
/** Each segment costs the engine time, whereas zeros compress to almost nothing. */
const MAX_ZEROS_IN_SEGMENT = 256;

class Reader {
  #bytes;
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  get isDone() {
    return this.at >= this.#bytes.length;
  }

  byte() {
    return this.#bytes[this.at++];
  }

  /** Reads an unsigned LEB128 number, or skips a signed one. */
  number() {
    const byte = this.byte();
    /** @type {number} */
    const rest = byte & 0x80 ? this.number() : 0;
    return (byte & 0x7f) + rest * 0x80;
  }

  sized() {
    const length = this.number();
    this.at += length;
    return this.#bytes.subarray(this.at - length, this.at);
  }
}

/** @type {(value: number) => number[]} */
const unsigned = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)]);

/** @type {(value: bigint) => number[]} */
const signed = (value) =>
  value >= -64n && value < 64n ? [Number(value & 0x7fn)] : [Number(value & 0x7fn) | 0x80, ...signed(value >> 7n)];

/** @type {(...parts: (number[] | Uint8Array)[]) => Buffer} */
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** @type {(bytes: Uint8Array) => Buffer} */
const sized = (bytes) => join(unsigned(bytes.length), bytes);

/** @type {(items: Uint8Array[]) => Buffer} */
const vector = (items) => join(unsigned(items.length), Buffer.concat(items));

/**
 * @template T
 * @param {Uint8Array} section
 * @param {(reader: Reader) => T} readItem
 */
function itemsOf(section, readItem) {
  const reader = new Reader(section);
  return Array.from({ length: reader.number() }, () => readItem(reader));
}

const [inputPath, outputPath] = process.argv.slice(2);
const input = readFileSync(inputPath);

/** @type {{ id: number, content: Uint8Array }[]} */
const sections = [];
for (const reader = new Reader(input.subarray(HEADER_SIZE)); !reader.isDone; ) {
  sections.push({ id: reader.byte(), content: reader.sized() });
}

/** @param {number} id */
function section(id) {
  const found = sections.find((candidate) => candidate.id === id);
  if (found === undefined) throw new Error(`${inputPath} has no section ${id}.`);
  return found.content;
}

/** @param {Record<number, Uint8Array>} replacements by section id */
function moduleWith(replacements) {
  const parts = sections.map(({ id, content }) => join([id], sized(replacements[id] ?? content)));
  return Uint8Array.from(join(input.subarray(0, HEADER_SIZE), ...parts));
}

const globals = itemsOf(section(Section.GLOBAL), (reader) => {
  const [type, mutability] = [reader.byte(), reader.byte(), reader.byte(), reader.number(), reader.byte()];
  if (type !== I32 && type !== I64) throw new Error(`${inputPath} has a global that is not an integer.`);
  return { type, mutability };
});

const exported = itemsOf(section(Section.EXPORT), (reader) => {
  return { name: Buffer.from(reader.sized()).toString(), target: join([reader.byte()], unsigned(reader.number())) };
});

/** @type {(name: string, target: Uint8Array) => Buffer} */
const exportOf = (name, target) => join(sized(Buffer.from(name)), target);

/** Starts a copy of the module that also exports its globals, each under its index. */
function start() {
  const extra = globals.map((_, index) => exportOf(`${index}`, join([EXPORTED_GLOBAL], unsigned(index))));
  const module = new WebAssembly.Module(
    moduleWith({ [Section.EXPORT]: vector([...exported.map(({ name, target }) => exportOf(name, target)), ...extra]) }),
  );

  /** @type {Record<string, (...args: any[]) => number>} */
  const answers = {
    // Go takes a time of zero for a broken clock.
    clock_time_get(_clock, _precision, address) {
      new DataView(memory.buffer).setBigUint64(address, 1n, true);
      return 0;
    },
    random_get(address, length) {
      new Uint8Array(memory.buffer, address, length).fill(0x5a);
      return 0;
    },
    // There are none, and the sizes are zero already.
    args_sizes_get: () => 0,
    environ_sizes_get: () => 0,
    code_release: () => 0,
  };
  /** @type {Record<string, WebAssembly.ModuleImports>} */
  const imports = {};
  for (const { module: namespace, name } of WebAssembly.Module.imports(module)) {
    imports[namespace] ??= {};
    imports[namespace][name] =
      answers[name] ??
      (() => {
        throw new Error(`Start-up called ${namespace}.${name}, which a snapshot cannot repeat.`);
      });
  }

  const go = /** @type {Record<string, any>} */ (new WebAssembly.Instance(module, imports).exports);
  const memory = /** @type {WebAssembly.Memory} */ (go.memory);
  go._initialize();
  go.vm_free(go.vm_new(0, 0, 0, 0, 0, 0, 0));
  return { memory: Buffer.from(memory.buffer), values: globals.map((_, index) => BigInt(go[index].value)) };
}

/** @param {Buffer} memory */
function segmentsOf(memory) {
  const gap = Buffer.alloc(MAX_ZEROS_IN_SEGMENT);
  const segments = [];
  for (let address = 0; address < memory.length; address++) {
    if (memory[address] === 0) continue;
    const gapAt = memory.indexOf(gap, address);
    const end = gapAt < 0 ? memory.length : gapAt;
    segments.push(join([0, I32_CONST], signed(BigInt(address)), [END], sized(memory.subarray(address, end))));
    address = end;
  }
  return segments;
}

const { memory, values } = start();
const startedGlobals = globals.map(({ type, mutability }, index) =>
  join([type, mutability, type === I32 ? I32_CONST : I64_CONST], signed(values[index]), [END]),
);
// A reactor's host may always call _initialize, so the export that does nothing takes that name.
const startedExports = exported
  .filter(({ name }) => name !== "_initialize")
  .map(({ name, target }) => exportOf(name === "initialized" ? "_initialize" : name, target));
writeFileSync(
  outputPath,
  moduleWith({
    [Section.MEMORY]: vector([join([0], unsigned(memory.length / PAGE_SIZE))]),
    [Section.GLOBAL]: vector(startedGlobals),
    [Section.EXPORT]: vector(startedExports),
    [Section.DATA]: vector(segmentsOf(memory)),
  }),
);
