// Runs the extension against a stand-in for VS Code. The server is real: AUTOC names it.

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const { readFileSync } = require("node:fs");
const { test } = require("node:test");
const { runInNewContext } = require("node:vm");
const { createMessageConnection } = require("vscode-jsonrpc/node");
const manifest = require("./package.json");

/** Gives the extension's exports, and what it has done. */
function load(settings) {
  const seen = { clients: [], errors: [], commands: {} };
  const setting = (key) => settings[key] ?? manifest.contributes.configuration.properties[`autoc.${key}`].default;
  const vscode = {
    commands: { registerCommand: (name, action) => (seen.commands[name] = action) },
    window: { createOutputChannel: () => ({}), showErrorMessage: (text) => seen.errors.push(text) },
    workspace: {
      createFileSystemWatcher: () => ({}),
      getConfiguration: () => ({ get: setting }),
      onDidChangeConfiguration: () => ({}),
    },
  };
  class LanguageClient {
    constructor(_id, _name, server, options) {
      Object.assign(this, { server, options });
      seen.clients.push(this);
    }
    async start() {
      this.process = spawn(this.server.command, this.server.args);
      await once(this.process, "spawn");
      this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
      this.connection.listen();
      this.answer = await this.connection.sendRequest("initialize", { capabilities: {} });
    }
    isRunning() {
      return this.answer !== undefined;
    }
    async stop() {
      await this.connection.sendRequest("shutdown");
      await Promise.all([once(this.process, "exit"), this.connection.sendNotification("exit")]);
    }
  }
  const modules = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const module = {};
  runInNewContext(readFileSync(manifest.main, "utf8"), { module, require: (name) => modules[name] });
  return { extension: module.exports, seen };
}

test("it starts the server that the settings name, one at a time, and stops it", async () => {
  const { extension, seen } = load({ path: process.env.AUTOC, arguments: ["--timeout=30"], otherFiles: "" });
  await extension.activate({ subscriptions: [] });
  const restart = seen.commands[manifest.contributes.commands[0].command];
  await Promise.all([restart(), restart()]);
  await extension.deactivate();
  assert.deepEqual(seen.errors, []);
  assert.equal(seen.clients.length, 3);
  for (const client of seen.clients) {
    assert.equal(client.server.args.join(" "), "lsp --timeout=30");
    assert.equal(client.answer.serverInfo.name, "autoc");
    assert.equal(client.process.exitCode, 0);
    assert.ok(client.options.documentSelector.every((it) => it.language === manifest.contributes.languages[0].id));
  }
});

test("it names the setting if the server is not there", async () => {
  const { extension, seen } = load({ path: "./no-such-autoc" });
  await extension.activate({ subscriptions: [] });
  assert.match(seen.errors.join(), /no-such-autoc.*autoc\.path/);
  assert.match(seen.clients[0].options.documentSelector.at(-1).pattern, /g4/);
});

test("the package has what the extension loads, and none of its checks", () => {
  const files = execFileSync("unzip", ["-Z1", "autoc.vsix"], { encoding: "utf8" }).split("\n");
  const needed = ["extension.js", "language-configuration.json", "node_modules/vscode-languageclient/node.js"];
  for (const file of needed) assert.ok(files.includes(`extension/${file}`), file);
  assert.ok(!files.some((file) => /extension\.test|node_modules\/typescript\//.test(file)));
});
