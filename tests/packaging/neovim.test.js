// The manual's set-up for Neovim, in Neovim.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { findEditor } from "../support/editors.js";
import { installed, output, root, temporaryFolder } from "./support.js";

const { path: nvim, skip } = findEditor("nvim");

const STEPS = `
local function await(what, condition) assert(vim.wait(60000, condition), "no " .. what) end
local function shows(text)
  await(text, function() return vim.api.nvim_get_current_line():find(text, 1, true) ~= nil end)
end

vim.cmd.edit("main.wren")
await("diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
vim.diagnostic.jump({ count = 1 })
vim.lsp.buf.code_action({ apply = true })
shows(".move(")
vim.lsp.buf.rename("sail")
shows(".sail(")
vim.lsp.buf.format({ timeout_ms = 60000 })
vim.cmd("silent wall")
vim.fn.search("print", "w")
vim.lsp.buf.definition()
shows("static print(")
`;

test("Neovim mends, renames, formats and finds a definition", { skip }, () => {
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(join(root, "docs/editors.md"), "utf8"));
  const ship = (name) => `\ufeffclass Ship {\r\n  static ${name}(x) { "é" }\r\n}\r\n`;
  const home = temporaryFolder({ "init.lua": setUp, "steps.lua": STEPS });
  const cwd = temporaryFolder({
    "package.json": "{}",
    "main.wren": 'import "./my fleet/ship" for Ship\nSystem.print("😀é"+Ship.mvoe(1))\n',
    "my fleet/ship.wren": ship("move"),
  });
  const env = { HOME: home, LANG: "C.UTF-8", PATH: [dirname(installed("wren")), process.env.PATH].join(delimiter) };
  output(nvim, ["-u", join(home, "init.lua"), "-l", join(home, "steps.lua")], { cwd, env });
  assert.equal(readFileSync(join(cwd, "main.wren"), "utf8").split("\n")[1], 'System.print("😀é" + Ship.sail(1))');
  assert.equal(readFileSync(join(cwd, "my fleet/ship.wren"), "utf8"), ship("sail"));
});
