// `wren --lsp`, driven as an editor drives it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { command, root, run, temporaryFolder, writeFiles } from "./support.js";

const ABLE = {
  workspace: { workspaceEdit: { documentChanges: true }, workspaceFolders: true },
  textDocument: {
    completion: { completionItem: { snippetSupport: true, labelDetailsSupport: true } },
    hover: { contentFormat: ["markdown"] },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    rename: { prepareSupport: true },
  },
};

const SHIP = "// A vessel.\nclass Ship {\n  construct new() {}\n  // Sails.\n  move(x, y) { 1 }\n}\n";
const MAIN = 'import "./ship" for Ship\nvar ship = Ship.new()\nship.move(1, 2)\n';

function start(t) {
  const server = spawn(process.execPath, [command, "--lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  t.after(() => server.kill());
  connection.listen();
  return { server, connection };
}

async function editorOf(t, folder, { capabilities = ABLE, hasWorkspace = true } = {}) {
  const { server, connection } = start(t);
  const uriOf = (name) => (name.includes(":") ? name : pathToFileURL(join(folder, name)).href);
  const [texts, diagnostics, warnings, events] = [new Map(), new Map(), [], new EventEmitter()];
  connection.onNotification("textDocument/publishDiagnostics", (published) => {
    diagnostics.set(published.uri, published.diagnostics);
    events.emit("diagnostics");
  });
  connection.onNotification("window/showMessage", ({ message }) => warnings.push(message));
  const rootUri = hasWorkspace ? uriOf("") : null;
  await connection.sendRequest("initialize", { processId: null, rootUri, capabilities });
  connection.sendNotification("initialized", {});
  /** As an editor shows a file. */
  const documentOf = (uri) =>
    TextDocument.create(
      uri,
      "wren",
      1,
      texts.get(uri) ?? readFileSync(fileURLToPath(uri), "utf8").replace(/^\ufeff/, ""),
    );
  return {
    server,
    connection,
    warnings,
    uriOf,
    documentOf,
    open(name, text = documentOf(uriOf(name)).getText()) {
      texts.set(uriOf(name), text);
      const textDocument = { uri: uriOf(name), languageId: "wren", version: 1, text };
      connection.sendNotification("textDocument/didOpen", { textDocument });
    },
    close(name) {
      connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    change(name, edits) {
      const uri = uriOf(name);
      texts.set(uri, TextDocument.applyEdits(documentOf(uri), edits));
      const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText })).reverse();
      connection.sendNotification("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges });
    },
    /** Asks about the place where some text ends. */
    ask(method, name, before = "", more = {}) {
      const document = documentOf(uriOf(name));
      assert.ok(document.getText().includes(before));
      const position = document.positionAt(document.getText().indexOf(before) + before.length);
      const parameters = { textDocument: { uri: document.uri }, position, range: { start: position, end: position } };
      return connection.sendRequest(`textDocument/${method}`, { ...parameters, ...more });
    },
    /** Waits until the diagnostics are of these pieces of the text. */
    async marks(name, ...wanted) {
      const marked = () => diagnostics.get(uriOf(name))?.map(({ range }) => documentOf(uriOf(name)).getText(range));
      const signal = AbortSignal.timeout(60_000);
      while (marked()?.join() !== wanted.join() && !signal.aborted) {
        await once(events, "diagnostics", { signal }).catch(() => {});
      }
      assert.deepEqual(marked(), wanted);
      return diagnostics.get(uriOf(name));
    },
  };
}

test("mistakes are marked as you type and mended by quick fixes, past CRLF and wide characters", async (t) => {
  const editor = await editorOf(t, temporaryFolder({ "ship.wren": SHIP }));
  editor.open("new é.wren", 'import "ship" for Ship\r\n"😀é" + Ship.new().mvoe(1, 2)\r\n{\r\n  var idle\r\n}');
  const [warning, hint] = await editor.marks("new é.wren", "mvoe", "idle");
  assert.deepEqual([warning.severity, warning.code, hint.severity, hint.tags], [2, "missing-method", 4, [1]]);
  assert.deepEqual(await editor.ask("codeAction", "new é.wren", "mv", { context: { only: ["refactor"] } }), []);
  const [fix] = await editor.ask("codeAction", "new é.wren", "mv", { context: { diagnostics: [] } });
  assert.equal(fix.title, "Change to 'move'");
  editor.change("new é.wren", fix.edit.documentChanges[0].edits);
  await editor.marks("new é.wren", "idle");
  editor.open("untitled:Untitled-1", 'import "./ship" for Ship\n"😀" + Shp');
  assert.equal((await editor.marks("untitled:Untitled-1", "Ship", "Shp"))[1].severity, 1);
  editor.open("file:///c%3A/My%20Game/a.wren", "[].cuont");
  await editor.marks("file:///c%3A/My%20Game/a.wren", "cuont");
  editor.close("file:///c%3A/My%20Game/a.wren");
  await editor.marks("file:///c%3A/My%20Game/a.wren");
});

test("an unsaved text stands for its file until it is closed, and the disk is followed", async (t) => {
  const folder = temporaryFolder({ "ship.wren": SHIP, "main.wren": `${MAIN}import "tools"\n` });
  const editor = await editorOf(t, folder);
  const tell = () => editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  editor.open("main.wren");
  await editor.marks("main.wren", '"tools"');
  editor.open("ship.wren", SHIP.replace("move", "sail"));
  await editor.marks("main.wren", "move", '"tools"');
  writeFiles(folder, { "ship.wren": `${SHIP}\n`, "wren_modules/tools/tools.wren": "" });
  tell();
  await editor.marks("main.wren", "move");
  editor.close("ship.wren");
  await editor.marks("main.wren");
  rmSync(join(folder, "ship.wren"));
  tell();
  await editor.marks("main.wren", '"./ship"');
  // With no word from the editor.
  writeFiles(folder, { "ship.d.wren": SHIP.replace("new", "launch") });
  await editor.marks("main.wren", "new");
});

test("completion, hover and signature help answer unfinished code, in the forms that the editor knows", async (t) => {
  const folder = temporaryFolder({ "ship.wren": SHIP });
  const text = `import ""\n${MAIN}var a = "é" + [].\nvar b = 1..\nship.move(1, `;
  const [able, plain] = await Promise.all([editorOf(t, folder), editorOf(t, folder, { capabilities: {} })]);
  for (const editor of [able, plain]) editor.open("main.wren", text);
  able.open("untitled:1", "");
  const complete = (editor, before, triggerCharacter) =>
    editor.ask("completion", "main.wren", before, { context: { triggerCharacter } });
  const inserted = (items, label) => items.find((item) => item.label === label).textEdit.newText;
  const members = await complete(able, "[].", ".");
  assert.equal(inserted(members, "insert"), `insert(\${1:index}, \${2:value})`);
  assert.equal(inserted(members, "map"), `map {|\${1:item}| $0 }`);
  assert.equal(inserted(await complete(plain, "[]."), "insert(index, value)"), "insert");
  const modules = (await complete(able, 'import "', '"')).map(({ label }) => label);
  assert.deepEqual(modules.filter((name) => /ship|io|random|untitled/.test(name)).sort(), ["./ship", "io", "random"]);
  assert.deepEqual([await complete(able, '"é"', '"'), await complete(able, "1..", ".")], [[], []]);

  const hover = async (editor) => (await editor.ask("hover", "main.wren", "ship.mo")).contents.value;
  assert.equal(await hover(able), "```wren\nShip.move(x, y): Num\n```\n\nSails.");
  assert.equal(await hover(plain), "Ship.move(x, y): Num\n\nSails.");
  const { signatures, activeParameter } = await able.ask("signatureHelp", "main.wren", text);
  assert.equal(signatures[0].label.slice(...signatures[0].parameters[activeParameter].label), "y");

  const [{ name, children }] = await able.ask("documentSymbol", "ship.wren");
  const flat = await plain.ask("documentSymbol", "ship.wren");
  assert.deepEqual([name, ...children.map((each) => each.name)], ["Ship", "new()", "move(x, y)"]);
  assert.equal(flat[2].containerName, "Ship");
  const [found] = await able.connection.sendRequest("workspace/symbol", { query: "Mv" });
  assert.deepEqual(found, flat[2]);
});

test("a definition in the core library or a system module is in a file that can be opened", async (t) => {
  const editor = await editorOf(t, temporaryFolder());
  editor.open("main.wren", 'import "io" for File\nSystem.print(File.read("a"))');
  for (const name of ["print", "read"]) {
    const [{ uri, range }] = await editor.ask("definition", "main.wren", `.${name}`);
    assert.equal(editor.documentOf(uri).getText(range), name);
    editor.open(uri);
    const context = { includeDeclaration: false };
    const uses = await editor.ask("references", uri, "", { position: range.start, context });
    assert.ok(uses.some((use) => use.uri === editor.uriOf("main.wren")));
    await assert.rejects(editor.ask("prepareRename", "main.wren", `.${name}`), /by its name|keeps its name/);
  }
  await editor.marks("main.wren");
});

test("references and renaming reach files that are not open, and a use that is not sure is named", async (t) => {
  const far = (name) => `import "../ship" for Ship\r\n"😀" + Ship.new().${name}(1, 2)\r\n`;
  const real = temporaryFolder({
    "ship.wren": `\ufeff${SHIP.replace("// A vessel.\n", "")}`,
    "my level/é#1.wren": `\ufeff${far("move")}`,
    "rock.wren": 'import "kit" for Kit\nclass Rock {\n  move(x, y) {}\n  push(it) { it.move(Kit, 2) }\n}',
    "wren_modules/kit/kit.wren": "class Kit {}",
  });
  const folder = join(temporaryFolder(), "link");
  symlinkSync(real, folder);
  const editor = await editorOf(t, folder);
  editor.open("main.wren", MAIN);
  await editor.marks("main.wren");
  writeFiles(real, { "late/late.wren": far("move") });

  const uses = await editor.ask("references", "main.wren", "Ship", { context: { includeDeclaration: true } });
  assert.deepEqual(
    uses.map(({ uri, range }) => editor.documentOf(uri).getText(range)),
    Array(7).fill("Ship"),
  );
  const { documentChanges } = await editor.ask("rename", "main.wren", ".move", { newName: "sail" });
  const renamed = documentChanges.map(({ textDocument: { uri, version }, edits }) => [
    uri,
    version,
    TextDocument.applyEdits(editor.documentOf(uri), edits),
  ]);
  assert.deepEqual(renamed, [
    [editor.uriOf("late/late.wren"), null, far("sail")],
    [editor.uriOf("main.wren"), 1, MAIN.replace("move", "sail")],
    [editor.uriOf("my level/é#1.wren"), null, far("sail")],
    [editor.uriOf("ship.wren"), null, SHIP.replace("// A vessel.\n", "").replace("move", "sail")],
  ]);
  assert.deepEqual(editor.warnings, ["Not renamed, because they may mean something else: rock.wren:4:17."]);
  await assert.rejects(editor.ask("rename", "main.wren", ".move", { newName: "1" }), { code: -32803 });
  await assert.rejects(editor.ask("rename", "rock.wren", "Kit", { newName: "Box" }), /belongs to a package/);
});

test("without a workspace, the files beside an open one count; formatting keeps line ends", async (t) => {
  const folder = temporaryFolder({ "ship.wren": SHIP, "main.wren": MAIN });
  const editor = await editorOf(t, folder, { capabilities: {}, hasWorkspace: false });
  editor.open("ship.wren");
  const { changes } = await editor.ask("rename", "ship.wren", "move", { newName: "sail" });
  assert.deepEqual(Object.keys(changes), ["main.wren", "ship.wren"].map(editor.uriOf));
  editor.open("untitled:1", 'if(true){\r\n"😀"+"é"\r\n}');
  const edits = await editor.ask("formatting", "untitled:1");
  assert.equal(TextDocument.applyEdits(editor.documentOf("untitled:1"), edits), 'if (true) {\r\n  "😀" + "é"\r\n}');
});

test("every request gets an answer at every place of a text that is being typed", async (t) => {
  const editor = await editorOf(t, temporaryFolder({ "ship.wren": SHIP }));
  const source =
    'import "ship" for Ship\r\nclass A is Ship {\r\n  [i]=(v) { "%(v.map {|x| x })" }\r\n  static a(b) {}\r\n}';
  const isInOrder = (...positions) => positions.every((each, i) => each >= (positions[i - 1] ?? 0));
  for (let length = 0; length <= source.length; length++) {
    const [uri, text] = [`untitled:${length}`, source.slice(0, length)];
    editor.open(uri, text);
    const methods = [
      "completion",
      "documentSymbol",
      "hover",
      "signatureHelp",
      "definition",
      "references",
      "codeAction",
    ];
    const [items, symbols] = await Promise.all(methods.map((method) => editor.ask(method, uri, text)));
    const document = editor.documentOf(uri);
    const offsetsOf = ({ start, end }) => [document.offsetAt(start), document.offsetAt(end)];
    for (const { textEdit } of items) assert.equal(offsetsOf(textEdit.range)[1], length, text);
    for (const { name, range, selectionRange } of symbols.flatMap((each) => [each, ...each.children])) {
      const [start, end] = offsetsOf(range);
      assert.ok(name !== "" && isInOrder(start, ...offsetsOf(selectionRange), end), text);
    }
    editor.close(uri);
  }
});

test("the server keeps to the protocol's life cycle", async (t) => {
  const hover = { textDocument: { uri: "untitled:none" }, position: { line: 0, character: 0 } };
  const early = start(t);
  await assert.rejects(early.connection.sendRequest("textDocument/hover", hover), { code: -32002 });
  early.server.stdin.end();
  assert.deepEqual(await once(early.server, "exit"), [1, null]);

  const { server, connection } = await editorOf(t, temporaryFolder());
  assert.equal(await connection.sendRequest("textDocument/hover", hover), null);
  await assert.rejects(connection.sendRequest("constructor", {}), { code: -32601 });
  await connection.sendRequest("shutdown");
  await assert.rejects(connection.sendRequest("textDocument/hover", hover), { code: -32600 });
  connection.sendNotification("exit");
  assert.deepEqual(await once(server, "exit"), [0, null]);
  for (const other of ["--lint", "a.wren"]) assert.equal(run(process.execPath, [command, "--lsp", other]).status, 64);
});

test("Microsoft's library is in the server's bundle alone, with its licence", () => {
  const read = (name) => readFileSync(join(root, "dist", name), "utf8");
  const hasIt = (name) => read(name).includes("textDocument/hover");
  assert.deepEqual(["cli.cjs", "cli-language.cjs", "language.js", "cli-lsp.cjs"].filter(hasIt), ["cli-lsp.cjs"]);
  assert.match(read("cli-lsp.cjs.LICENSE.txt"), /^vscode-languageserver [\d.]+\s+Copyright \(c\) Microsoft/m);
});
