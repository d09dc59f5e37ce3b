// `wren --dap`, driven as an editor drives it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { command, lines, root, run, temporaryFolder } from "./support.js";

const FILES = {
  "main.wren": lines(
    'import "./shapes" for Box',
    'import "timer" for Timer',
    "",
    "var boxes = []",
    "for (n in 1..3) {",
    "  boxes.add(Box.new(n))",
    "}",
    "Timer.sleep(1)",
    'System.print("área %(boxes[2].area)")',
  ),
  "shapes.wren": lines(
    "class Box {",
    "  construct new(side) {",
    "    _side = side",
    "  }",
    "  area {",
    '    var sides = {"a": [_side, _side]}',
    '    return sides["a"][0] * _side',
    "  }",
    "}",
  ),
  "fails.wren": lines('Fiber.new { Fiber.abort("caught") }.try()', "var list = [1]", "list[5]"),
  "broken.wren": lines("var a = 1", "var = 2"),
  "endless.wren": lines("var n = 0", "while (true) n = n + 1"),
  "loop.wren": lines("for (n in 1..6) {", "  System.write(n)", "}", "for (m in 1..2) m.abs", "System.print()"),
  "values.wren": lines(
    'var long = "ab" * 400 + "%(1)"',
    'var map = {"content-type": 1, "é\\%": 2, 1.5: 3, true: 4, null: 5, (1..2): 6, Num: 7, long: 8, (long + "!"): 9}',
    "var big = (0...12000).toList",
    'var x = "module"',
    "class Holder {",
    "  static show(x) {",
    "    return x",
    "  }",
    "}",
    'System.print([Holder.show("local"), x, map.values.reduce {|a, b| a + b }])',
  ),
  "streams.wren": lines(
    'import "io" for File, Stdin',
    'import "os" for Process',
    "var paths = Process.arguments",
    "System.print(Stdin.readLine())",
    "File.create(paths[1]) {|file| file.writeBytes(File.read(paths[0])) }",
    'File.create("/dev/stderr") {|file| file.writeBytes("é") }',
    'System.print("end")',
  ),
  "echo.wren": lines(
    'import "io" for Stdin, File',
    'import "os" for Process',
    'System.print([Stdin.readLine(), Process.arguments, File.exists("echo.wren")])',
  ),
};
const folder = temporaryFolder(FILES);
const pathOf = (name) => join(folder, name);
const THREAD = { threadId: 1 };

function connect(t, ...flags) {
  const adapter = spawn(process.execPath, [command, "--dap", ...flags], { stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => adapter.kill());
  const client = new DebugClient("node", command, "wren");
  client.defaultTimeout = 120_000;
  client.connect(adapter.stdout, adapter.stdin);
  const written = { stdout: "", stderr: "" };
  client.on("output", ({ body }) => {
    written[body.category] = (written[body.category] ?? "") + body.output;
  });

  /** Makes a request, and gives the body of the event that follows. */
  const until = async (event, request) => (await Promise.all([client.waitForEvent(event), request()]))[0].body;
  const stack = async () =>
    (await client.stackTraceRequest(THREAD)).body.stackFrames.map(
      ({ name, source, line }) => `${name} ${source.name}:${line}`,
    );
  const start = (event, launch, configure = () => {}) =>
    until(event, () =>
      Promise.all([
        client
          .waitForEvent("initialized")
          .then(configure)
          .then(() => client.configurationDoneRequest()),
        client.launch(launch),
      ]),
    );
  const setBreakpoints = async (path, ...breakpoints) =>
    (await client.setBreakpointsRequest({ source: { path }, breakpoints })).body.breakpoints;
  return { adapter, client, written, until, stack, start, setBreakpoints };
}

test("a script runs to its end, and the adapter leaves when told to", async (t) => {
  const { adapter, client, written, start } = connect(t);
  const terminated = client.waitForEvent("terminated");
  assert.deepEqual(await start("exited", { program: pathOf("main.wren") }), { exitCode: 0 });
  await terminated;
  assert.deepEqual(written, { stdout: "área 9\n", stderr: "" });
  const [[status]] = await Promise.all([once(adapter, "exit"), client.disconnectRequest()]);
  assert.equal(status, 0);
});

test("a breakpoint in a module that is yet to be imported is verified and hit", async (t) => {
  const { client, stack } = connect(t);
  await client.hitBreakpoint({ program: pathOf("main.wren") }, { path: pathOf("shapes.wren"), line: 7 });
  assert.deepEqual(await stack(), ["Box.area shapes.wren:7", "(script) main.wren:9"]);
});

test("breakpoints move, have conditions, and are replaced", async (t) => {
  const { client, start, setBreakpoints, until, stack } = connect(t);
  let placed;
  await start("stopped", { program: pathOf("main.wren") }, async () => {
    placed = await setBreakpoints(
      pathOf("main.wren"),
      { line: 3 },
      { line: 6, condition: "n == 2" },
      { line: 9 },
      { line: 50 },
    );
  });
  assert.deepEqual(
    placed.map(({ verified, line }) => verified && line),
    [4, 6, 9, false],
  );
  assert.match(placed[0].message, /Moved from line 3/);
  assert.deepEqual(await stack(), ["(script) main.wren:4"]);
  await until("stopped", () => client.continueRequest(THREAD));
  assert.equal((await client.evaluateRequest({ expression: "n", frameId: 1 })).body.result, "2");
  await setBreakpoints(pathOf("main.wren"));
  await until("exited", () => client.continueRequest(THREAD));

  assert.match((await setBreakpoints(pathOf("broken.wren"), { line: 1 }))[0].message, /does not compile. Line 2/);
  assert.match((await setBreakpoints(pathOf("absent.wren"), { line: 1 }))[0].message, /Cannot read/);
});

test("steps go in, out and over, and skip the system's modules", async (t) => {
  const { client, start, until, stack, setBreakpoints } = connect(t);
  assert.equal((await start("stopped", { program: pathOf("main.wren"), stopOnEntry: true })).reason, "entry");
  const visited = [];
  const go = async (...requests) => {
    for (const request of requests) {
      await until("stopped", () => client[`${request}Request`](THREAD));
      visited.push((await stack())[0].split(" ").at(-1));
    }
  };
  await go("next", "stepIn", "next", "next", "stepIn", "stepOut");
  await setBreakpoints(pathOf("main.wren"), { line: 8 });
  await go("continue", "stepIn");
  assert.deepEqual(
    visited,
    [2, 4, 5, 6, "shapes.wren:3", 5, 8, 9].map((at) => (at > 0 ? `main.wren:${at}` : at)),
  );
});

test("variables can be expanded, paged, evaluated and set", async (t) => {
  const { client, until, written } = connect(t);
  await client.hitBreakpoint({ program: pathOf("main.wren") }, { path: pathOf("shapes.wren"), line: 7 });
  const children = async ({ variablesReference }, page) =>
    (await client.variablesRequest({ variablesReference, ...page })).body.variables;
  const shown = (variables) => variables.map(({ name, value }) => `${name} = ${value}`);

  const [locals] = (await client.scopesRequest({ frameId: 1 })).body.scopes;
  const variables = await children(locals);
  assert.deepEqual(shown(variables), ["this = Box {_side: 3}", 'sides = {"a": List(2)}', "_side = 3"]);
  const [pair] = await children(variables[1]);
  assert.deepEqual([pair.indexedVariables, pair.evaluateName], [2, 'sides["a"]']);
  assert.deepEqual(shown(await children(pair, { filter: "indexed", start: 1, count: 5 })), ["1 = 3"]);
  const [, module] = (await client.scopesRequest({ frameId: 2 })).body.scopes;
  assert.deepEqual(shown(await children(module)), ["Box = Box", "Timer = Timer", "boxes = [Box, Box, Box]"]);

  assert.deepEqual(shown(await children((await client.evaluateRequest({ expression: "boxes[0]", frameId: 2 })).body)), [
    "_side = 1",
  ]);
  await assert.rejects(client.evaluateRequest({ expression: "1 +", frameId: 1 }), /Expected expression/);
  await client.setVariableRequest({ variablesReference: pair.variablesReference, name: "0", value: "10" });
  await client.setVariableRequest({ variablesReference: locals.variablesReference, name: "_side", value: "_side + 1" });
  await until("exited", () => client.continueRequest(THREAD));
  assert.deepEqual(written, { stdout: "área 40\n", stderr: "" });
});

test("errors pause as the filters say, and are then reported", async (t) => {
  for (const [filters, expected] of [
    [["uncaught"], ["Subscript out of bounds."]],
    [["all"], ["caught", "Subscript out of bounds."]],
  ]) {
    const { client, start, until, written } = connect(t);
    let event = await start("stopped", { program: pathOf("fails.wren") }, () =>
      client.setExceptionBreakpointsRequest({ filters }),
    );
    for (const [index, text] of expected.entries()) {
      assert.deepEqual([event.reason, event.text], ["exception", text]);
      assert.equal((await client.exceptionInfoRequest(THREAD)).body.description, text);
      event = await until(index + 1 < expected.length ? "stopped" : "exited", () => client.continueRequest(THREAD));
    }
    assert.equal(event.exitCode, 70);
    assert.match(written.stderr, /Error: Subscript out of bounds.*fails.wren:3/s);
  }
});

test("a compile error is reported", async (t) => {
  const { start, written } = connect(t);
  assert.equal((await start("exited", { program: pathOf("broken.wren") })).exitCode, 65);
  assert.match(written.stderr, /broken.wren:2:5/);
});

test("a busy script can be paused and terminated, also through a link", async (t) => {
  const { client, start, until } = connect(t);
  const program = join(temporaryFolder(), "link.wren");
  symlinkSync(pathOf("endless.wren"), program);
  await start("stopped", { program, stopOnEntry: true });
  await client.continueRequest(THREAD);
  await assert.rejects(client.stackTraceRequest(THREAD), /not paused/);
  assert.equal((await until("stopped", () => client.pauseRequest(THREAD))).reason, "pause");
  assert.equal((await client.stackTraceRequest(THREAD)).body.stackFrames[0].source.path, program);
  await until("terminated", () => client.terminateRequest());
});

test("launch takes a folder, arguments, input and the command's flags", async (t) => {
  const launch = { program: "echo.wren", cwd: folder, args: ["-x", "y"], input: "typed\n" };
  for (const [flags, more] of [
    [["--allow-read"], {}],
    [[], { flags: ["--allow-read=."], noDebug: true }],
  ]) {
    const { start, written } = connect(t, ...flags);
    await start("exited", { ...launch, ...more });
    assert.deepEqual(written, { stdout: "[typed, [-x, y], true]\n", stderr: "" });
  }
});

test("wrong requests are refused, and the session goes on", async (t) => {
  const { client } = connect(t);
  await client.initializeRequest();
  await assert.rejects(client.launchRequest({}), /"program" must be/);
  await assert.rejects(client.launchRequest({ program: pathOf("absent.wren") }), /Cannot read .*absent.wren/);
  await assert.rejects(client.launchRequest({ program: pathOf("main.wren"), args: "x" }), /array of strings/);
  await assert.rejects(client.customRequest("toString"), /does not support/);
  await assert.rejects(client.nextRequest(THREAD), /not paused/);
  await client.launchRequest({ program: pathOf("main.wren") });
});

test("input that is not the protocol, or that ends, ends the adapter", () => {
  const serve = (input, ...flags) => run(process.execPath, [command, "--dap", ...flags], { input });
  assert.deepEqual(serve(""), { status: 0, stdout: "", stderr: "" });
  assert.match(serve("hello\r\n\r\n").stderr, /no Content-Length/);
  assert.match(serve("Content-Length: 1\r\n\r\n{").stderr, /not JSON/);
  assert.equal(serve("", "--watch", "x.wren").status, 64);
});

const HAS_DEVICES = { skip: process.platform === "win32" };

test("log points log in order, and never pause", async (t) => {
  const { client, start, setBreakpoints, written } = connect(t);
  let all = "";
  client.on("output", ({ body }) => {
    all += body.output;
  });
  await start("exited", { program: pathOf("loop.wren") }, () =>
    setBreakpoints(
      pathOf("loop.wren"),
      {
        line: 2,
        condition: "n % 2 == 0",
        hitCondition: ">= 2",
        logMessage: 'n={n} {[n].map {|x| "}" }.join()} \\{n} {} {',
      },
      { line: 4, logMessage: "m={ m }" },
      { line: 5, logMessage: "{1.nope} {nope}" },
    ),
  );
  assert.deepEqual(all.split("\n"), [
    "123n=4 } {n} {} {",
    "45n=6 } {n} {} {",
    "6m=1",
    "m=2",
    "<Num does not implement 'nope'.> <Error at 'nope': Variable is used but not defined.>",
    "",
    "",
  ]);
  assert.deepEqual([written.stdout, written.stderr], ["123456\n", ""]);
});

test("a log point ends no step, does not pause when its condition fails, and counts towards the time limit", async (t) => {
  const { client, start, setBreakpoints, until, stack, written } = connect(t);
  await start("stopped", { program: pathOf("main.wren") }, async () => {
    await setBreakpoints(pathOf("main.wren"), { line: 6, hitCondition: "1" });
    await setBreakpoints(pathOf("shapes.wren"), { line: 3, logMessage: "{side}", condition: "side < 3 || side.nope" });
  });
  assert.equal((await until("stopped", () => client.nextRequest(THREAD))).reason, "step");
  assert.deepEqual(await stack(), ["(script) main.wren:5"]);
  await until("exited", () => client.continueRequest(THREAD));
  assert.equal(written.console, "1\n2\nThe log point's condition failed: Num does not implement 'nope'.\n");

  // Each message takes a fifth of the limit, by the script's own clock.
  const limited = connect(t, "--time-limit=500");
  const logMessage = "{[System.clock + 0.1].each {|end| (1..1e9).any {|i| System.clock > end } }}";
  await limited.start("exited", { program: pathOf("endless.wren") }, () =>
    limited.setBreakpoints(pathOf("endless.wren"), { line: 2, logMessage }),
  );
  assert.match(limited.written.stderr, /Time limit exceeded/);
  assert.ok((limited.written.console ?? "").split("\n").length <= 7);
});

test("hit counts choose among the hits whose condition holds", async (t) => {
  for (const [breakpoint, expected] of [
    [{ hitCondition: "3" }, "3"],
    [{ hitCondition: " > 4" }, "56"],
    [{ hitCondition: "%2", condition: "n > 1" }, "35"],
    [{ hitCondition: "<=2", logMessage: "" }, "12"],
  ]) {
    const { client, start, setBreakpoints } = connect(t);
    const place = (...others) => setBreakpoints(pathOf("loop.wren"), { line: 2, ...breakpoint }, ...others);
    let seen = "";
    client.on("stopped", async () => {
      seen += (await client.evaluateRequest({ expression: "n", frameId: 1 })).body.result;
      // A change to another breakpoint leaves the count as it is.
      const [, ...wrong] = await place({ line: 5, hitCondition: "often" }, { line: 4, hitCondition: "%0" });
      assert.ok(wrong.every(({ verified, message }) => !verified && message.includes("whole number")));
      await client.continueRequest(THREAD);
    });
    await start("exited", { program: pathOf("loop.wren") }, () => place());
    assert.equal(seen, expected);
  }
});

test("values are listed, copied and set whole, and each scope means its own variables", async (t) => {
  const { client, until, written } = connect(t);
  await client.hitBreakpoint({ program: pathOf("values.wren") }, { path: pathOf("values.wren"), line: 7 });
  const evaluate = async (expression, more) => (await client.evaluateRequest({ expression, ...more })).body;
  const children = async ({ variablesReference }) =>
    (await client.variablesRequest({ variablesReference })).body.variables;
  const set = async ({ variablesReference }, name, value) =>
    (await client.setVariableRequest({ variablesReference, name, value })).body.value;
  const copy = async (expression) => (await evaluate(expression, { context: "clipboard" })).result;

  assert.deepEqual(
    [(await evaluate("x")).result, (await evaluate("x", { frameId: 1 })).result],
    ['"module"', '"local"'],
  );
  const [, module] = (await client.scopesRequest({ frameId: 1 })).body.scopes;
  assert.equal((await children(module)).find(({ name }) => name === "x").evaluateName, undefined);
  assert.equal(await set(module, "x", 'x + "!"'), '"module!"');

  assert.equal((await children(await evaluate("big"))).length, 12_000);
  const last = (await children(await evaluate("List.filled(100007, 0)"))).at(-1);
  assert.deepEqual([last.name, last.value], ["…", "7 more"]);

  const long = `"${"ab".repeat(400)}1"`;
  assert.equal(await copy("long"), long);
  assert.equal(
    await copy("[{long: [big, 1..2]}, Num]"),
    `[{${long}: [[${[...Array(12_000).keys()].join(", ")}], 1..2]}, Num]`,
  );
  assert.match(await copy("[[]].map {|all| (1..3).each {|i| all.add(all) } || all }.toList"), /List\(3\)/);

  const [, atTop] = (await client.scopesRequest({ frameId: 2 })).body.scopes;
  const map = (await children(atTop)).find(({ name }) => name === "map");
  const entries = await children(map);
  assert.equal(entries.filter(({ evaluateName }) => evaluateName).length, 6);
  for (const { name, value, evaluateName } of entries) {
    if (evaluateName) assert.equal((await evaluate(evaluateName)).result, value);
    assert.equal(await set(map, name, `${value} * 10`), `${value}0`);
  }
  await assert.rejects(set(map, '"absent"', "1"), /no "absent" to set/);
  await until("exited", () => client.continueRequest(THREAD));
  assert.deepEqual(written, { stdout: "[local, module!, 450]\n", stderr: "" });
});

test("a sleeping script can be paused", async (t) => {
  const { client, start, until, stack } = connect(t);
  const source = lines('import "timer" for Timer', 'System.print("asleep")', "Timer.sleep(1e8)");
  await start("output", { program: join(temporaryFolder({ "sleeps.wren": source }), "sleeps.wren") });
  assert.equal((await until("stopped", () => client.pauseRequest(THREAD))).reason, "pause");
  assert.deepEqual(await stack(), ["(script) sleeps.wren:3"]);
  await until("terminated", () => client.terminateRequest());
});

test("a standard stream that is opened as a file, by any name, is not the editor's", HAS_DEVICES, async (t) => {
  const link = join(temporaryFolder(), "out");
  symlinkSync("/dev/stdout", link);
  for (const args of [
    ["/dev/stdin", "/dev/stdout"],
    ["/dev/fd/0", link],
  ]) {
    const { client, start, written } = connect(t, "--allow-read", "--allow-write");
    await assert.rejects(client.launchRequest({ program: args[0] }), /streams are the editor's/);
    await start("exited", { program: pathOf("streams.wren"), args, input: "one\ntwo\n" });
    assert.deepEqual(written, { stdout: "one\ntwo\nend\n", stderr: "é" });
  }
});

test("a launch that fails names what is missing, has a body, and leaves the folder as it was", () => {
  const launches = [
    { program: pathOf("main.wren"), cwd: "absent" },
    { program: "absent.wren", cwd: ".." },
    { program: "main.wren" },
  ];
  const input = launches
    .map((each, seq) => JSON.stringify({ seq, type: "request", command: "launch", arguments: each }))
    .map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  const { stdout } = run(process.execPath, [command, "--dap"], { input: input.join(""), cwd: folder });
  const [noFolder, noScript, good] = stdout
    .split(/Content-Length: \d+\s+/)
    .slice(1)
    .map((text) => JSON.parse(text));
  assert.ok(noFolder.message.includes(`folder ${pathOf("absent")}:`));
  assert.ok(noScript.message.includes(`read ${join(folder, "../absent.wren")}:`));
  assert.deepEqual([noFolder.body, noScript.body, good.success], [{}, {}, true]);
});

test("the manual starts the adapter with node, and not through a shim that Windows cannot spawn", () => {
  const page = readFileSync(join(root, "docs/debugging.md"), "utf8");
  const [, program, script] = /command = "(.*?)",\s*args = \{ "node_modules\/wren-wasm\/(.*?)", "--dap" \}/.exec(page);
  assert.deepEqual([program, join(root, script)], ["node", command]);
});
