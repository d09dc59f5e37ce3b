// The examples, in the order that the page lists them. Each is a folder whose main.wren runs.

import { readdir, readFile } from "node:fs/promises";

const EXAMPLES = [
  { id: "hello", title: "Hello", summary: "Start here" },
  { id: "tour", title: "Language tour", summary: "Values, loops and functions" },
  { id: "classes", title: "Classes", summary: "Fields, operators, inheritance" },
  { id: "fibers", title: "Fibers", summary: "Code that pauses and resumes" },
  { id: "modules", title: "Modules", summary: "Files that import each other" },
  { id: "errors", title: "Errors", summary: "Catching them, tracing them" },
  { id: "timers", title: "Timers", summary: "Sleep, and do things later" },
  { id: "fractal", title: "Fractal", summary: "A Julia set, pixel by pixel" },
  { id: "animation", title: "Murmuration", summary: "An animated flock" },
  { id: "paint", title: "Kaleidoscope", summary: "Draw with the pointer" },
  { id: "game", title: "Brick breaker", summary: "A game for keys or touch" },
];

export function readExamples() {
  return Promise.all(
    EXAMPLES.map(async (example) => {
      const folder = new URL(`${example.id}/`, import.meta.url);
      const others = (await readdir(folder)).filter((name) => name.endsWith(".wren") && name !== "main.wren");
      const files = ["main.wren", ...others.sort()].map(async (name) => ({
        name,
        source: await readFile(new URL(name, folder), "utf8"),
      }));
      return { ...example, files: await Promise.all(files) };
    }),
  );
}
