// A project of any size for the language tools: files of about 500 lines, each importing the one before.

import assert from "node:assert/strict";

const CLASSES = 25;
const LINES = 500;

const classSource = (file, i) => `// Part ${i} of file ${file}.
class Part${file}x${i} is Base {
  construct new(name) {
    _name = name
    _items = []
    _next = ${file > 0 ? `Part${file - 1}x${i}.new("next")` : "null"}
  }
  next { _next }
  size { _items.count + 1 }
  total${file}x${i}(scale) {
    var sum = 0
    for (item in _items) {
      if (item.size > scale) sum = sum + item.size * 2
    }
    _items.add(this)
    return "%(_name): %(sum.floor) %(describe())"
  }
  update(time) { _next == null ? size : _next.size + time.abs }
}

`;

function fileSource(file) {
  const indexes = Array.from({ length: CLASSES }, (_, i) => i);
  const previous = file > 0 ? `import "./part${file - 1}" for ${indexes.map((i) => `Part${file - 1}x${i}`)}\n` : "";
  return `import "./base" for Base\n${previous}${indexes.map((i) => classSource(file, i)).join("")}`;
}

/** Gives the three things that are measured, to be done in order. */
export function largeProject(project, lines) {
  const sources = Array.from({ length: lines / LINES }, (_, file) => fileSource(file));
  const middle = sources.length >> 1;
  const file = `part${middle}.wren`;
  const typed = `${sources[middle]}Part${middle}x0.new("a").next.si`;
  return {
    analyse() {
      project.set("base.wren", 'class Base {\n  describe() { "part" }\n}\n');
      for (const [index, source] of sources.entries()) project.set(`part${index}.wren`, source);
      assert.deepEqual(
        project.files.flatMap((each) => project.diagnostics(each)),
        [],
      );
    },
    edit() {
      project.set(file, typed);
      assert.equal(project.diagnostics(file).length, 1);
    },
    complete() {
      project.set(file, `${typed}z`);
      assert.ok(project.completions(file, typed.length + 1).items.some(({ name }) => name === "size"));
    },
  };
}
