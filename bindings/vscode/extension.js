// Starts `autoc lsp`, which does all the work.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;
/** Restarts take turns, so that there are never two servers. */
let last = Promise.resolve();

/**
 * @param {vscode.OutputChannel} outputChannel
 * @param {vscode.FileSystemWatcher} fileEvents
 * @returns {Promise<void>}
 */
async function restart(outputChannel, fileEvents) {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("autoc");
  const command = settings.get("path", "autoc");
  const args = ["lsp", ...settings.get("arguments", [])];
  const pattern = settings.get("otherFiles", "");
  const documentSelector = [
    { language: "auto", scheme: "file" },
    { language: "auto", scheme: "untitled" },
    ...(pattern ? [{ pattern, scheme: "file" }] : []),
  ];
  const options = { documentSelector, outputChannel, synchronize: { fileEvents } };
  client = new LanguageClient("autoc", "autoc", { command, args }, options);
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(`Cannot start "${command} lsp". Install autoc, or set autoc.path.`);
  }
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  const output = vscode.window.createOutputChannel("autoc");
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{auto,g4,lark}");
  const start = () => (last = last.then(() => restart(output, watcher)));
  context.subscriptions.push(
    output,
    watcher,
    vscode.commands.registerCommand("autoc.restart", start),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("autoc") && start()),
  );
  return start();
}

/** @returns {Promise<void>} */
async function deactivate() {
  // A server that will not stop is killed, which is as good.
  if (client?.isRunning()) await client.stop().catch(() => {});
  client = undefined;
}

module.exports = { activate, deactivate };
