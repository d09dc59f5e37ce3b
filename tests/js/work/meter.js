// Rewrites a WebAssembly module so that it counts the instructions that it runs. That measures work whatever the VM
// charges for it, and however busy the machine is.

/** Where the count is kept, as 64 bits. Go leaves the start of memory unused. */
const COUNT_ADDRESS = 8;
/** A bulk copy or fill counts as one instruction for every 2 ** BULK_SHIFT bytes. */
const BULK_SHIFT = 2;

const Section = { TYPE: 1, FUNCTION: 3, CODE: 10 };
const [I32, I32_CONST, I64_CONST, I64_LOAD, I64_STORE, I64_ADD] = [0x7f, 0x41, 0x42, 0x29, 0x37, 0x7c];
const [LOCAL_GET, LOCAL_TEE, I32_SHR_U, I64_EXTEND_U, PREFIX] = [0x20, 0x22, 0x76, 0xad, 0xfc];
const [BLOCK, REF_NULL, REF_FUNC] = [0x02, 0xd0, 0xd2];
const [MEMORY_COPY, MEMORY_FILL] = [10, 11];
/** loop, if, else, end, br, br_if, br_table and return. */
const ENDS_A_BLOCK = new Set([0x03, 0x04, 0x05, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f]);

class Reader {
  at = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  number() {
    const byte = this.bytes[this.at++];
    return (byte & 0x7f) + (byte & 0x80 ? this.number() * 0x80 : 0);
  }

  take(length) {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  vector(readItem) {
    return Array.from({ length: this.number() }, readItem);
  }
}

const unsigned = (n) => (n < 0x80 ? [n] : [(n & 0x7f) | 0x80, ...unsigned(n >>> 7)]);
const signed = (n) => (n < 0x40 ? [n] : [(n & 0x7f) | 0x80, ...signed(n >>> 7)]);
const sized = (bytes) => Buffer.concat([Buffer.from(unsigned(bytes.length)), bytes]);

/** The instructions that add to the count what `amount` pushes. */
const add = (amount) => [
  ...[I32_CONST, 0, I32_CONST, 0, I64_LOAD, 3, COUNT_ADDRESS],
  ...amount,
  ...[I64_ADD, I64_STORE, 3, COUNT_ADDRESS],
];

/** Skips an instruction's immediates, and returns whether it is a bulk operation. */
function skipImmediates(reader, op) {
  const within = (low, high) => op >= low && op <= high;
  let numbers = 0;
  if (op === PREFIX) {
    const kind = reader.number();
    // The conversions have no operand, and the rest one index, or two if they initialise or copy.
    if (kind >= 8) reader.number();
    if ([8, 10, 12, 14].includes(kind)) reader.number();
    return kind === MEMORY_COPY || kind === MEMORY_FILL;
  }
  if (op === 0x0e) numbers = reader.number() + 1;
  else if (op === 0x11 || within(0x28, 0x3e)) numbers = 2;
  else if (within(0x02, 0x04) || within(0x0c, 0x0d) || op === 0x10 || within(0x20, 0x26) || within(0x3f, 0x42))
    numbers = 1;
  else if (within(0x43, 0x44)) reader.take(op === 0x43 ? 4 : 8);
  else if (op === REF_NULL || op === REF_FUNC) numbers = 1;
  else if (op > 0xc4) throw new Error(`Unknown instruction ${op}.`);
  for (; numbers > 0; numbers--) reader.number();
  return false;
}

function meterFunction(body, parameterCount) {
  const reader = new Reader(body);
  const locals = reader.vector(() => [reader.number(), reader.take(1)[0]]);
  const length = unsigned(locals.reduce((sum, [count]) => sum + count, parameterCount));
  const out = [
    ...unsigned(locals.length + 1),
    ...locals.flatMap(([count, type]) => [...unsigned(count), type]),
    1,
    I32,
  ];
  for (let pending = 0; !reader.isDone; ) {
    const start = reader.at;
    const op = body[reader.at++];
    if (skipImmediates(reader, op)) {
      out.push(LOCAL_TEE, ...length, ...add([LOCAL_GET, ...length, I32_CONST, BULK_SHIFT, I32_SHR_U, I64_EXTEND_U]));
    }
    if (!ENDS_A_BLOCK.has(op)) {
      if (op !== BLOCK) pending++;
    } else if (pending > 0) {
      out.push(...add([I64_CONST, ...signed(pending + 1)]));
      pending = 0;
    }
    for (let i = start; i < reader.at; i++) out.push(body[i]);
  }
  return sized(Buffer.from(out));
}

/** Returns a module's bytes with the counting added. All modules over one memory share the count. */
export function meter(bytes) {
  const reader = new Reader(bytes);
  const parts = [reader.take(8)];
  let parameterCounts;
  let functionTypes;
  while (!reader.isDone) {
    const id = reader.take(1);
    let content = reader.take(reader.number());
    const section = new Reader(content);
    if (id[0] === Section.TYPE) {
      parameterCounts = section.vector(() => {
        section.take(1);
        const parameters = section.take(section.number());
        section.take(section.number());
        return parameters.length;
      });
    } else if (id[0] === Section.FUNCTION) {
      functionTypes = section.vector(() => section.number());
    } else if (id[0] === Section.CODE) {
      const bodies = section.vector((_, i) =>
        meterFunction(section.take(section.number()), parameterCounts[functionTypes[i]]),
      );
      content = Buffer.concat([Buffer.from(unsigned(bodies.length)), ...bodies]);
    }
    parts.push(id, sized(content));
  }
  return Buffer.concat(parts);
}

/** How many instructions have run over a memory. */
export const instructionsRun = (memory) => Number(new DataView(memory.buffer).getBigUint64(COUNT_ADDRESS, true));
