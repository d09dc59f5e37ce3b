// The VS Code extension. It runs the copy of the `wren` command that it carries, in the Node that VS Code has.

import { dirname } from "node:path";
import { DebugAdapterExecutable, DebugAdapterServer, debug, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** @import { DebugConfiguration, ExtensionContext, WorkspaceFolder } from "vscode" */

const AS_NODE = { ELECTRON_RUN_AS_NODE: "1" };

/** @type {LanguageClient | undefined} */
let client;

/**
 * With no launch.json, F5 gives an empty configuration, which stands for the file in the editor.
 * @type {(folder: WorkspaceFolder | undefined, configuration: DebugConfiguration) => DebugConfiguration | undefined}
 */
function completeConfiguration(folder, configuration) {
  if (configuration.request === "attach") return configuration;
  if (configuration.request) return { cwd: folder?.uri.fsPath, ...configuration };
  const document = window.activeTextEditor?.document;
  if (document?.languageId !== "wren" || document.isUntitled) {
    window.showErrorMessage("Open a saved Wren file to run it.");
    return undefined;
  }
  const program = document.uri.fsPath;
  const cwd = workspace.getWorkspaceFolder(document.uri)?.uri.fsPath ?? dirname(program);
  const defaults = { internalConsoleOptions: "openOnSessionStart", program, cwd };
  return { ...defaults, ...configuration, type: "wren", request: "launch", name: "Run this file" };
}

/** @param {ExtensionContext} context */
export async function activate(context) {
  const command = context.asAbsolutePath("dist/cli.cjs");
  context.subscriptions.push(
    debug.registerDebugConfigurationProvider("wren", { resolveDebugConfiguration: completeConfiguration }),
    debug.registerDebugAdapterDescriptorFactory("wren", {
      createDebugAdapterDescriptor: ({ configuration: { request, port = 9736, host = "127.0.0.1" } }) =>
        request === "attach"
          ? new DebugAdapterServer(Number(port), host)
          : new DebugAdapterExecutable(process.execPath, [command, "--dap"], { env: AS_NODE }),
    }),
  );
  client = new LanguageClient(
    "wren",
    "Wren",
    { command: process.execPath, args: [command, "--lsp"], options: { env: { ...process.env, ...AS_NODE } } },
    // Not the old versions of a file that source control shows.
    { documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "wren" })) },
  );
  await client.start();
}

export const deactivate = () => client?.stop();
