import { join } from "node:path";
import { test } from "node:test";
import { output, pack, project, root, tool, writeFiles } from "./support.js";

const tarball = pack();

test("publint finds nothing, not even a warning", () => {
  output(process.execPath, [tool(".bin/publint"), "run", tarball, "--strict"]);
});

test("arethetypeswrong finds nothing", () => {
  output(process.execPath, [tool(".bin/attw"), tarball, "--no-definitely-typed"]);
});

const HOST = `
import * as Wren from "wren-wasm";
import wrenjs, * as old from "wren-wasm/wrenjs";
import { instantiate } from "wren-wasm/instantiate";
import { withStd } from "wren-wasm/std";

const double: Wren.ForeignMethod = (vm: Wren.VM) => vm.setSlotValue(0, 2 * vm.getSlotDouble(1));
const configuration: Wren.Configuration = { bindForeignMethodFn: () => double, timeLimit: 10, jit: "eager" };
const options: Wren.RunOptions = { module: "game", signal: AbortSignal.timeout(10) };

export async function host(): Promise<0 | 1 | 2> {
  using vm = new Wren.VM(configuration);
  try {
    await vm.runAsync("1", options);
  } catch (error) {
    if (error instanceof Wren.WrenError) {
      const kind: "compile" | "runtime" | "limit" = error.kind;
      const frames: Wren.Frame[] = error.wrenStack;
      console.log(kind, frames, error.cause);
    }
  }
  const access: Wren.Access = "listed";
  const binding: Wren.ModuleOptions = { access, borrow: true, maps: "object", members: { Date: ["*", "now()"] } };
  vm.defineModule("time", { Date, state: Wren.byReference({}) }, binding);
  vm.set("source", vm.declarations("time").trim(), "editor");
  using copy: Wren.VM = vm.clone({ timeLimit: 5 });
  copy.reload("var a = 1", "editor");
  const wasLoaded: boolean = copy.unload("editor");
  copy.defineModule("dates", { Date, wasLoaded }, { clone: { Date: (date) => new Date(date) } });
  const debug: Wren.Debugger = vm.attachDebugger({
    pauseOnErrors: "uncaught",
    async onPause({ reason, frames }: Wren.Pause) {
      const views: Wren.ValueView[] = frames[0].scopes().locals[0].children();
      console.log(reason, views, frames[0].variables.get("n"), frames[0].eval("n"));
      return "stepOver" as const;
    },
  });
  debug.removeBreakpoint(debug.setBreakpoint("main", 3, { condition: "n == 70" }));
  // @ts-expect-error
  vm.attachDebugger({ onPause: () => "step" });
  vm.startProfile();
  const profile: Wren.Profile = vm.stopProfile();
  console.log(profile.nodes[0].callFrame.functionName, profile.lines[0].share);
  const range: Wren.Reference = vm.eval("1..2");
  if (range.has("each(_)")) range.retain().send("each", console.log);
  for (const element of range) console.log(element);
  const pixels: Float32Array = vm.newBuffer(Float32Array, 4).view;
  pixels.fill(1);
  const block: Wren.WrenFunction = vm.eval("Fn.new {}");
  block.retain().send(1);
  new Wren.VM({ maps: "object", toWren: (value) => String(value), toJS: (object) => object.get("value") });
  // @ts-expect-error
  vm.defineModule("time", {}, { access: "some" });
  // @ts-expect-error
  new Wren.VM({ timeLimit: "long" });
  // @ts-expect-error
  vm.interpret("main", "1") === 0;
  // @ts-expect-error
  await instantiate(1);

  const separate: Wren.VM = new (await instantiate(new URL("file:///wren.wasm"))).VM();
  separate.free();
  await wrenjs.ready;
  await old.load();
  return new wrenjs.VM({ bindForeignMethodFn: () => (vm: old.VM) => vm.setSlotNull(0) }).interpret("main", "1");
}

interface Player {
  move(x: number, y: number): string;
  "[_]"(index: number): boolean;
  health: number;
}

export async function typed(vm: Wren.VM, error: unknown) {
  const player = vm.get<Wren.Reference<Player>>("player", "game");
  const results: [string, boolean, number] = [player.call("move", 1, 2), player.call("[_]", 0), player.get("health")];
  const later: string = await player.callAsync("move", 1, 2, { signal: AbortSignal.timeout(10) });
  player.retain().send("move", 1, 2);
  player.set("health", 3);
  const loose: Wren.Reference = player;
  const strict: Wren.Reference<Player> = loose;
  // @ts-expect-error
  player.call("mvoe", 1, 2);
  // @ts-expect-error
  player.call("health");
  // @ts-expect-error
  player.send("move", 1);
  // @ts-expect-error
  player.callAsync("move", 1, "2");
  // @ts-expect-error
  player.call("move", 1, 2).toFixed();
  // @ts-expect-error
  player.get("wealth");
  // @ts-expect-error
  player.set("health", "full");
  // @ts-expect-error
  vm.get<number>("score").trim();
  return [results, later, strict, new Wren.VM(withStd({ jit: false })), Wren.formatError(error, () => "").trim()];
}

// Without type arguments, everything is allowed.
export async function untyped(vm: Wren.VM, reference: Wren.Reference, name: string, args: unknown[], other: unknown) {
  const { a, b: [c] } = vm.get("a");
  const value: ReturnType<Wren.VM["get"]> = vm.get.bind(vm)("a").b;
  const result: ReturnType<Wren.Reference["call"]> = reference.call(name, ...args).a;
  const given: Parameters<Wren.Reference["call"]> = [name, 1, other];
  reference.call(...given).a;
  reference.call.apply(reference, given).a;
  (await reference.callAsync(name, ...args, 1)).a;
  reference.set(name, reference.get(name).a);
  if (other instanceof Wren.Reference) other.call(name, other).a;
  const calling: { call(name: string, ...args: unknown[]): number; get(name: string): string } = reference;
  const stub: Pick<Wren.VM, "get"> & Pick<Wren.Reference, "call"> = { get: (name: string) => name.length, call: () => 1 };
  class Own extends Wren.VM {
    override get(name: string): string {
      return super.get(name);
    }
  }
  return [a.b, c.d, value.a, result.a, calling, stub, Own, ["a"].map((each) => vm.get(each).a)];
}`;

const cwd = project(undefined, { "host.mts": HOST, "host.cts": HOST });

const SETTINGS = {
  "Node, without the DOM's types": {
    compilerOptions: {
      module: "nodenext",
      lib: ["es2022"],
      types: ["node"],
      typeRoots: [join(root, "node_modules/@types")],
    },
    files: ["host.mts", "host.cts"],
  },
  "a bundler, without Node's types": {
    compilerOptions: { module: "preserve", lib: ["es2022", "dom"], types: [] },
    files: ["host.mts"],
  },
};

for (const [name, { compilerOptions, files }] of Object.entries(SETTINGS)) {
  test(`a strict TypeScript host compiles for ${name}`, () => {
    const strict = { strict: true, noEmit: true, target: "es2022", ...compilerOptions };
    writeFiles(cwd, { "tsconfig.json": JSON.stringify({ compilerOptions: strict, files }) });
    output(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], { cwd });
  });
}
