// workloads/json.wren, in JavaScript. It is the same library, and does not use the built-in one.

const KEYWORDS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const UNESCAPED = new Map(
  Object.entries({ '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" }),
);
const ESCAPED = new Map(Object.entries({ '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" }));

const isDigit = (code) => code >= 48 && code <= 57;
const isLetter = (code) => code >= 97 && code <= 122;

class Scanner {
  constructor(text) {
    this.text = text;
    this.position = 0;
    this.line = 1;
  }
  fail(message) {
    throw new Error(`Line ${this.line}: ${message}`);
  }
  get isAtEnd() {
    return this.position >= this.text.length;
  }
  get peek() {
    return this.isAtEnd ? -1 : this.text.charCodeAt(this.position);
  }

  advance() {
    if (this.isAtEnd) this.fail("unexpected end.");
    return this.text[this.position++];
  }

  match(character) {
    if (this.isAtEnd || this.text[this.position] !== character) return false;
    this.position++;
    return true;
  }

  next() {
    this.skipSpace();
    if (this.isAtEnd) return this.token("end", null);
    if (isDigit(this.peek) || this.peek === 45) return this.token("value", this.number());
    if (isLetter(this.peek)) return this.token("value", this.keyword());

    const character = this.advance();
    if (character === '"') return this.token("string", this.string());
    if ("{}[]:,".includes(character)) return this.token(character, null);
    this.fail(`unexpected '${character}'.`);
  }

  token(kind, value) {
    return { kind, value, line: this.line };
  }

  skipSpace() {
    while (true) {
      const code = this.peek;
      if (code === 10) this.line++;
      else if (code !== 32 && code !== 9 && code !== 13) return;
      this.position++;
    }
  }

  digits() {
    if (!isDigit(this.peek)) this.fail("expected a digit.");
    while (isDigit(this.peek)) this.position++;
  }

  number() {
    const start = this.position;
    this.match("-");
    this.digits();
    if (this.match(".")) this.digits();
    if (this.match("e") || this.match("E")) {
      if (!this.match("+")) this.match("-");
      this.digits();
    }
    return Number(this.text.slice(start, this.position));
  }

  keyword() {
    const start = this.position;
    while (isLetter(this.peek)) this.position++;
    const word = this.text.slice(start, this.position);
    if (!KEYWORDS.has(word)) this.fail(`unknown word '${word}'.`);
    return KEYWORDS.get(word);
  }

  string() {
    let result = "";
    while (true) {
      const character = this.advance();
      if (character === '"') return result;
      result += character === "\\" ? this.escape() : character;
    }
  }

  escape() {
    const letter = this.advance();
    if (letter !== "u") return UNESCAPED.get(letter) ?? this.fail(`unknown escape '${letter}'.`);

    let codePoint = 0;
    for (let i = 1; i <= 4; i++) {
      const digit = "0123456789abcdef".indexOf(this.advance());
      if (digit < 0) this.fail("expected a hexadecimal digit.");
      codePoint = codePoint * 16 + digit;
    }
    return String.fromCodePoint(codePoint);
  }
}

class Parser {
  constructor(text) {
    this.scanner = new Scanner(text);
    this.current = this.scanner.next();
  }

  parse() {
    const result = this.value();
    this.expect("end");
    return result;
  }

  advance() {
    const token = this.current;
    this.current = this.scanner.next();
    return token;
  }

  match(kind) {
    if (this.current.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind) {
    const { current } = this;
    if (current.kind !== kind) throw new Error(`Line ${current.line}: expected ${kind} but found ${current.kind}.`);
    return this.advance().value;
  }

  value() {
    if (this.match("{")) return this.object();
    if (this.match("[")) return this.array();
    return this.expect(this.current.kind === "string" ? "string" : "value");
  }

  object() {
    const members = {};
    if (this.match("}")) return members;
    do {
      const key = this.expect("string");
      this.expect(":");
      members[key] = this.value();
    } while (this.match(","));
    this.expect("}");
    return members;
  }

  array() {
    const elements = [];
    if (this.match("]")) return elements;
    do elements.push(this.value());
    while (this.match(","));
    this.expect("]");
    return elements;
  }
}

const isObject = (value) => typeof value === "object" && value !== null;

class Writer {
  constructor(indent) {
    this.indent = indent;
    this.depth = 0;
    this.parts = [];
  }

  write(value) {
    if (typeof value === "string") {
      this.string(value);
    } else if (Array.isArray(value)) {
      this.group("[", value, "]", (element) => this.write(element));
    } else if (isObject(value)) {
      this.group("{", Object.keys(value), "}", (key) => {
        this.string(key);
        this.parts.push(": ");
        this.write(value[key]);
      });
    } else {
      this.parts.push(String(value));
    }
    return this;
  }

  string(text) {
    this.parts.push(`"${text.replace(/["\\\n\r\t]/g, (character) => ESCAPED.get(character))}"`);
  }

  group(open, items, close, writeItem) {
    this.parts.push(open);
    this.depth++;
    let isFirst = true;
    for (const item of items) {
      if (!isFirst) this.parts.push(",");
      isFirst = false;
      this.newline();
      writeItem(item);
    }
    this.depth--;
    if (!isFirst) this.newline();
    this.parts.push(close);
  }

  newline() {
    if (this.indent !== "") this.parts.push(`\n${this.indent.repeat(this.depth)}`);
  }
}

const parse = (text) => new Parser(text).parse();
const stringify = (value, indent = "") => new Writer(indent).write(value).parts.join("");

function equal(a, b) {
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => equal(item, b[i]));
  if (!isObject(a)) return a === b;
  const keys = Object.keys(a);
  return isObject(b) && keys.length === Object.keys(b).length && keys.every((key) => equal(a[key], b[key]));
}

const names = ["Ada", "Björn", "Chidi", 'Dolores "Lola"', "Émile", "Farah", "Goro"];
const products = ["kettle", "desk lamp", "notebook", "bicycle pump", "teapot"];

const orders = [];
for (let id = 1; id <= 450; id++) {
  const items = Array.from({ length: (id % 4) + 1 }, (_, i) => ({
    product: products[(id + i) % 5],
    quantity: 1 + ((id * i) % 6),
    price: ((id * 37 + i) % 400) / 4,
  }));
  orders.push({
    id,
    customer: { name: names[id % 7], address: `${id % 90} Mill Road\nFlat ${id % 11}`, member: id % 3 === 0 },
    items,
    position: [id / 8 - 30, -id / 16],
    note: id % 5 === 0 ? "Leave it with a neighbour." : null,
  });
}

let size = 0;
let intact = 0;
const spent = new Map();
for (let page = 0; page < orders.length / 3; page++) {
  const sent = orders.slice(page * 3, page * 3 + 3);
  const text = stringify(sent, "  ");
  const received = parse(text);
  size += Buffer.byteLength(text);
  if (equal(sent, received)) intact++;

  for (const { customer, items } of parse(stringify(received))) {
    for (const item of items) spent.set(customer.name, (spent.get(customer.name) ?? 0) + item.quantity * item.price);
  }
}
console.log(`${size} ${intact}`);
console.log(names.map((name) => spent.get(name)).join(" "));

const [word, number, object] = parse('["caf\\u00e9", -1.5e2, {}]');
console.log(`[${word}, ${number}, ${stringify(object)}]`);
try {
  parse('{"a": [1,\n 2}');
} catch (error) {
  console.log(error.message);
}
