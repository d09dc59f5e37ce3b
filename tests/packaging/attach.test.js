// `wren-wasm/dap`: an editor attaches to a host's VM.

import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { PassThrough, Readable, Writable } from "node:stream";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import * as anywhere from "../../dist/dap.js";
import { listen, serve } from "../../dist/dap.node.js";
import { VM } from "../../dist/node.js";
import { lines, root, temporaryFolder } from "./support.js";

const GAME = lines(
  "class Game {",
  "  static update(n) {",
  "    var doubled = n * 2",
  "    return doubled + 1",
  "  }",
  "}",
);
const entry = (name) => JSON.stringify(pathToFileURL(join(root, "dist", name)));
/** A host in a process of its own, since a synchronous pause blocks it. It evaluates what the test sends. */
const HOST = `
  import { listen } from ${entry("dap.node.js")};
  import { VM } from ${entry("node.js")};
  const vm = new VM(JSON.parse(process.argv[2]));
  vm.run(${JSON.stringify(GAME)}, "game");
  const update = (n, machine = vm) => machine.eval(\`Game.update(\${n})\`, "game");
  const server = await listen(vm, { port: 0 });
  process.on("message", async (code) => {
    try {
      process.send({ value: await eval(code) });
    } catch (error) {
      process.send({ error: error.message });
    }
  });
  process.send(server.port);`;
const folder = temporaryFolder({ "game.wren": GAME, "host.mjs": HOST });
const game = join(folder, "game.wren");
const THREAD = { threadId: 1 };

function editorOn(input, output) {
  const client = new DebugClient("node", "", "wren");
  client.defaultTimeout = 120_000;
  client.connect(input, output);
  const next = async (event) => (await client.waitForEvent(event)).body;
  const until = async (event, act) => (await Promise.all([next(event), act()]))[0];
  const setBreakpoints = async (path, ...breakpoints) =>
    (await client.setBreakpointsRequest({ source: { path }, breakpoints })).body.breakpoints;
  return {
    client,
    next,
    until,
    setBreakpoints,
    top: async () => (await client.stackTraceRequest(THREAD)).body.stackFrames[0],
    evaluate: async (expression) => (await client.evaluateRequest({ expression, frameId: 1 })).body.result,
    async attach(path, ...breakpoints) {
      await until("initialized", () => client.initializeRequest());
      await client.attachRequest({});
      const placed = path && (await setBreakpoints(path, ...breakpoints));
      await client.configurationDoneRequest();
      return placed;
    },
  };
}

async function editorAt(t, port) {
  const socket = connect(port, "127.0.0.1").resume();
  t.after(() => socket.destroy());
  await once(socket, "connect");
  return { socket, ...editorOn(socket, socket) };
}

async function startHost(t, configuration = {}) {
  const child = fork(join(folder, "host.mjs"), [JSON.stringify(configuration)], { cwd: folder, execArgv: [] });
  t.after(() => child.kill());
  const [port] = await once(child, "message");
  const ask = async (code) => {
    child.send(code);
    const [{ value, error }] = await once(child, "message");
    if (error) throw new Error(error);
    return value;
  };
  return { child, port, ask };
}

/** A host, and an editor that has paused it at line 4 of a synchronous call. */
async function pausedHost(t, { configuration, before, call = "update(3)" } = {}) {
  const host = await startHost(t, configuration);
  if (before) await host.ask(before);
  const editor = await editorAt(t, host.port);
  const [{ id, verified }] = await editor.attach(game, { line: 4 });
  const [stopped, result] = [editor.next("stopped"), host.ask(call)];
  assert.deepEqual([verified, (await stopped).hitBreakpointIds], [true, [id]]);
  return { ...host, ...editor, result };
}

function served(t, options, start = serve) {
  const vm = new VM();
  t.after(() => vm.free());
  const [input, output] = [new PassThrough(), new PassThrough()];
  const server = start(vm, { input, output, folder, ...options });
  return { vm, server, input, output, ...editorOn(output, input) };
}

const framed = (...requests) =>
  requests
    .map(([command, given], i) => JSON.stringify({ seq: i + 1, type: "request", command, arguments: given }))
    .map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`)
    .join("");

test("a synchronous call pauses, is changed, steps and goes on", async (t) => {
  const { client, until, top, evaluate, result, ask, next } = await pausedHost(t);
  const { name, source, line } = await top();
  assert.deepEqual([name, source.path, line], ["Game.update(_)", game, 4]);
  assert.equal(await evaluate("doubled = doubled * 10"), "60");
  // It is paused already, so this asks for nothing.
  await client.pauseRequest(THREAD);
  await client.continueRequest(THREAD);
  assert.equal(await result, 61);

  await client.pauseRequest(THREAD);
  const [stopped, second] = [next("stopped"), ask('vm.get("Game", "game").call("update", 1)')];
  assert.deepEqual([(await stopped).reason, (await top()).line], ["pause", 3]);
  await until("stopped", () => client.nextRequest(THREAD));
  assert.equal((await top()).line, 4);
  await client.continueRequest(THREAD);
  assert.equal(await second, 3);
});

for (const call of ["update(3)", 'vm.evalAsync("Game.update(3)", { module: "game" })']) {
  const endings = {
    detaches: ({ until, client }) => until("terminated", () => client.disconnectRequest({ terminateDebuggee: true })),
    vanishes: ({ socket }) => socket.resetAndDestroy(),
    "sends garbage": ({ socket }) => socket.write("Content-Length: 1\r\n\r\n{"),
  };
  for (const [name, leave] of Object.entries(endings)) {
    test(`if the editor ${name} in a pause of ${call}, the host runs on and another can attach`, async (t) => {
      const first = await pausedHost(t, { call });
      await leave(first);
      assert.deepEqual([await first.result, await first.ask(call)], [7, 7]);
      const second = await editorAt(t, first.port);
      await second.attach(game, { line: 3 });
      const [stopped, result] = [second.next("stopped"), first.ask(call)];
      await stopped;
      await second.client.continueRequest(THREAD);
      assert.equal(await result, 7);
    });
  }
}

test("a second editor is refused, also in a pause, and disturbs nothing", async (t) => {
  const { port, evaluate, client, result } = await pausedHost(t);
  const second = await editorAt(t, port);
  await assert.rejects(second.attach(), /Cannot attach: this VM already has a debugger/);
  await assert.rejects(second.evaluate("n"), /not paused/);
  await second.client.disconnectRequest();
  await assert.rejects(client.terminateRequest(), /cannot end/);
  await assert.rejects(client.launchRequest({ program: game }), /Use the request "attach"/);
  assert.equal(await evaluate("n"), "3");
  await client.continueRequest(THREAD);
  assert.equal(await result, 7);
});

test("a pause spends none of the time limit, and expressions keep to limits and access rules", async (t) => {
  const { client, evaluate, result } = await pausedHost(t, {
    configuration: { timeLimit: 500, memoryLimit: 4e6 },
    before: `class Safe { open() { return 2 } secret() { return 1 } }
      const members = { Safe: ["open()"] };
      vm.defineModule("bank", { Safe }, { access: "listed", members });
      vm.set("Vault", new Safe(), "game")`,
  });
  await assert.rejects(evaluate("Fn.new {\nwhile (true) {}\n}.call()"), /Time limit/);
  await assert.rejects(evaluate("List.filled(1e7, 0)"), /memory/i);
  assert.equal(await evaluate("Vault.open()"), "2");
  await assert.rejects(evaluate("Vault.secret()"), /does not implement 'secret/);
  assert.equal((await client.evaluateRequest({ expression: "Vault", frameId: 1 })).body.variablesReference, 0);
  await client.continueRequest(THREAD);
  assert.equal(await result, 7);
});

test("a clone is not debugged, and freeing it ends nothing", async (t) => {
  const { client, result, ask, until, evaluate } = await pausedHost(t);
  await client.continueRequest(THREAD);
  await result;
  assert.equal(await ask("{ const clone = vm.clone(); const n = update(1, clone); clone.free(); n }"), 3);
  await until("stopped", () => void ask("update(5)"));
  assert.equal(await evaluate("n"), "5");
});

test("listening keeps no process alive, but a paused run does, and the editor hears of the end", async (t) => {
  const { child, client, next, evaluate, result } = await pausedHost(t, {
    call: 'void vm.evalAsync("Game.update(3)", { module: "game" }).then((n) => { process.exitCode = n })',
  });
  // The host would die of answering on a closed channel.
  await result;
  child.disconnect();
  assert.equal(await evaluate("n"), "3");
  const [[status]] = await Promise.all([once(child, "exit"), next("terminated"), client.continueRequest(THREAD)]);
  assert.equal(status, 7);
});

const PAGES = {
  "an HTTP request": (body) => `POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  "a request whose own body is a message": (body) =>
    `POST /a:b HTTP/1.1\r\nHost: localhost\r\n${body.replace("\r\n", "\r\nOrigin: null\r\n")}`,
  "a request with a method of its choice": (body) => `Content-Length / HTTP/1.1\r\n${body}`,
  "a WebSocket handshake": (body) => `GET / HTTP/1.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n\r\n${body}`,
};
for (const [name, wrap] of Object.entries(PAGES)) {
  test(`${name} gets nothing and causes nothing`, async (t) => {
    const text = wrap(framed(["initialize"], ["attach"], ["configurationDone"], ["pause"]));
    const { vm, input, output, server } = served(t);
    const attaching = t.mock.method(vm, "attachDebugger");
    const got = [];
    output.on("data", (chunk) => got.push(chunk));
    input.write(text);
    assert.equal(await server.waitForEditor(), false);

    const { port } = await listen(vm, { port: 0 });
    for (const pieces of [[text], [...text]]) {
      const socket = connect({ port, host: "127.0.0.1", noDelay: true }).on("data", (chunk) => got.push(chunk));
      const closed = new Promise((resolve) => socket.on("close", resolve).on("error", () => {}));
      for (const piece of pieces) await new Promise((resolve) => socket.write(piece, resolve));
      await closed;
    }
    assert.deepEqual([got, attaching.mock.callCount()], [[], 0]);
    await (await editorAt(t, port)).attach();
  });
}

test("a listener is on loopback, waits for an editor, and gives up its port when the VM is freed", async (t) => {
  const vm = new VM();
  const server = await listen(vm, { port: 0, folder });
  assert.equal(server.host, "127.0.0.1");
  await assert.rejects(listen(vm, { port: server.port }), { code: "EADDRINUSE" });
  // One that says nothing keeps no other out.
  await editorAt(t, server.port);
  const { attach, next, until } = await editorAt(t, server.port);
  const [isAttached] = await Promise.all([server.waitForEditor(), attach(game, { line: 1 })]);
  const [stopped, run] = [next("stopped"), vm.runAsync(GAME, { module: "game" })];
  await stopped;
  await Promise.all([assert.rejects(run, /freed/), until("terminated", () => vm.free())]);
  assert.deepEqual([isAttached, await server.waitForEditor()], [true, false]);
  const successor = createServer().listen(server.port, "127.0.0.1");
  await once(successor, "listening");
  successor.close();
});

test("wrong arguments are refused", async () => {
  const vm = new VM();
  const streams = { input: new PassThrough(), output: new PassThrough() };
  assert.throws(() => serve({}, streams), /serve: the first argument must be a VM/);
  assert.throws(() => serve(vm), /input must be/);
  assert.throws(() => serve(vm, { ...streams, output: 1 }), /output must be/);
  assert.throws(() => serve(vm, { ...streams, readSync: 1 }), /readSync must be/);
  assert.throws(() => serve(vm, { ...streams, files: { main: 1 } }), /the file of main must be/);
  await assert.rejects(listen(vm, { port: 65536 }), /port must be/);
  await assert.rejects(listen(vm, { port: 0, host: "" }), /host must not be empty/);
  await assert.rejects(listen(vm, { port: 0, hots: "a" }), /no option hots/);
  await assert.rejects(anywhere.listen(vm), /Use serve/);
  const starting = listen(vm, { port: 0 });
  vm.free();
  await assert.rejects(starting, /freed/);
  assert.throws(() => serve(vm, streams), /serve: this VM has been freed/);
});

test("a breakpoint is verified when its module loads, and follows a reload", async (t) => {
  const { vm, attach, until, next, top, client } = served(t);
  const [{ id, verified }] = await attach(game, { line: 3 });
  assert.equal(verified, false);
  const loaded = await until("breakpoint", () => vm.run(GAME, "./game"));
  assert.deepEqual(loaded, { reason: "changed", breakpoint: { id, verified: true, line: 3 } });
  const reloaded = await until("breakpoint", () => vm.reload(GAME.replace("    var", "\n\n    var"), "./game"));
  assert.equal(reloaded.breakpoint.line, 5);
  const [stopped, run] = [next("stopped"), vm.evalAsync("Game.update(1)", { module: "./game" })];
  await stopped;
  assert.equal((await top()).line, 5);
  await client.continueRequest(THREAD);
  assert.equal(await run, 3);
});

test("the editor is told when the host cancels a paused run", async (t) => {
  const { vm, attach, until, next, evaluate } = served(t);
  await attach(game, { line: 1 });
  const cancel = new AbortController();
  const [stopped, run] = [next("stopped"), vm.runAsync(GAME, { module: "game", signal: cancel.signal })];
  await stopped;
  await Promise.all([assert.rejects(run, { name: "AbortError" }), until("continued", () => cancel.abort())]);
  await assert.rejects(evaluate("1"), /not paused/);
});

test("modules and files are matched by name, by `files` and through links, on any system", async (t) => {
  const link = join(temporaryFolder(), "link");
  symlinkSync(folder, link, "junction");
  const cases = [
    [{}, "game.wren", game],
    [{}, game, game],
    [{}, "game", join(link, "game.wren")],
    [{ folder: link }, "./game", game],
    [{ folder: pathToFileURL(folder) }, "./game", game],
    [{ folder: join(folder, "inner") }, "../game", game],
    [{ files: { main: "game.wren" } }, "main", game],
    [{ files: new Map([["mod:a", game]]), folder: "elsewhere" }, "mod:a", game],
    [{ folder: "C:\\My game" }, "ai/bat", "c:\\My game\\ai\\bat.wren"],
  ];
  for (const [options, module, path] of cases) {
    const { vm, attach, until, top, client } = served(t, options);
    await attach(path, { line: 1 });
    let run;
    await until("stopped", () => {
      run = vm.runAsync(GAME, { module });
    });
    assert.equal((await top()).source.path, path, module);
    await Promise.all([run, client.disconnectRequest()]);
  }
});

test("a module without a file has no source, and a file may be named by URL", async (t) => {
  const { vm, client, until, setBreakpoints } = served(t);
  await client.initializeRequest({ adapterID: "wren", pathFormat: "uri", linesStartAt1: false });
  vm.run(GAME, "game");
  await setBreakpoints(pathToFileURL(game).href, { line: 2 });
  await assert.rejects(setBreakpoints(game, { line: -1 }), /"line" must be/);
  assert.equal((await until("breakpoint", () => client.attachRequest({}))).breakpoint.line, 2);
  await client.configurationDoneRequest();
  await until("stopped", () => void vm.runAsync('import "game" for Game\nGame.update(1)').catch(() => {}));
  const { stackFrames } = (await client.stackTraceRequest(THREAD)).body;
  assert.deepEqual(
    stackFrames.map(({ source }) => source?.path),
    [pathToFileURL(game).href, undefined],
  );
});

test("on a host's own streams, a synchronous call pauses if there is readSync, and says so if not", async (t) => {
  const requests = framed(["evaluate", { expression: "doubled = 40", frameId: 1 }], ["continue", THREAD]);
  const unread = [...Buffer.from(requests)].map((byte) => Uint8Array.of(byte));
  const blocking = served(t, { readSync: () => unread.shift() ?? null });
  blocking.vm.run(GAME, "game");
  await blocking.attach(game, { line: 4 });
  assert.equal(blocking.vm.eval("Game.update(1)", "game"), 41);
  await blocking.until("terminated", () => assert.equal(blocking.vm.eval("Game.update(1)", "game"), 3));

  const { vm, attach, until } = served(t);
  await attach(game, { line: 1 });
  assert.match((await until("output", () => vm.run(GAME, "game"))).output, /no readSync/);
});

test("a stream that fails detaches the editor, and fails no run", async (t) => {
  const { vm, attach, output, server } = served(t);
  await attach(game, { line: 1, logMessage: "here" });
  output.write = () => assert.fail("broken");
  assert.equal(vm.run("return 1", "game"), 1);
  assert.equal(await server.waitForEditor(), false);
  vm.attachDebugger({ onPause() {} });
});

test("the entry for browsers serves web streams", async (t) => {
  const onWeb = (vm, { input, output }) =>
    anywhere.serve(vm, { input: Readable.toWeb(input), output: Writable.toWeb(output), folder: "/src" });
  const { vm, attach, next, top, server, output } = served(t, {}, onWeb);
  await attach("/src/game.wren", { line: 1 });
  const [stopped, run] = [next("stopped"), vm.runAsync("return 5", { module: "game" })];
  await stopped;
  assert.deepEqual((await top()).source, { name: "game.wren", path: "/src/game.wren" });
  server.close();
  assert.deepEqual(await Promise.all([run, once(output, "end")]), [5, []]);
});
