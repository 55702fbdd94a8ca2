// @ts-check
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
function activate() {
  const settings = workspace.getConfiguration("tenprint");
  client = new LanguageClient(
    "tenprint",
    { command: settings.get("path", "tenprint"), args: ["lsp"] },
    {
      documentSelector: [{ language: "basic" }],
      initializationOptions: settings,
      synchronize: { configurationSection: "tenprint" },
    },
  );
  return client.start();
}

/** @returns {Promise<void> | undefined} */
function deactivate() {
  return client?.stop();
}

module.exports = { activate, deactivate };
