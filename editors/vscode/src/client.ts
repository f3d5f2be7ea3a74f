import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node.js";
import { executeCommand } from "./commands.js";
import { workspaceOf } from "./folders.js";
import { Installation } from "./installation.js";

export const DOCUMENTS = [
  { scheme: "file", language: "markdown" },
  { scheme: "file", language: "noweb" },
];

/** Loose on purpose: it only decides whether the server is worth starting. */
export const MAY_HAVE_CODE =
  /<<.+>>=|(?:```|~~~).*(?:\b(?:file|name|test|source)\s*=|test-setup|#\S)|\|\s*(?:id|file):|\[`/;
const SCRIPTS = ["typescript", "typescriptreact", "javascript", "javascriptreact"];

/** The server needs the unsaved text of scripts. VS Code's own TypeScript answers for them, so they are not among the client's documents. */
function shareScripts(client: LanguageClient): vscode.Disposable[] {
  const tell =
    (method: string, fields: (document: vscode.TextDocument) => object) =>
    (document: vscode.TextDocument): void => {
      if (document.uri.scheme === "file" && SCRIPTS.includes(document.languageId))
        void client.sendNotification(`textDocument/${method}`, fields(document));
    };
  const idOf = ({ uri, version }: vscode.TextDocument): object => ({ uri: uri.toString(), version });
  const open = tell("didOpen", (document) => ({
    textDocument: { ...idOf(document), languageId: document.languageId, text: document.getText() },
  }));
  const change = tell("didChange", (document) => ({
    textDocument: idOf(document),
    contentChanges: [{ text: document.getText() }],
  }));
  vscode.workspace.textDocuments.forEach(open);
  return [
    vscode.workspace.onDidOpenTextDocument(open),
    vscode.workspace.onDidChangeTextDocument(({ document }) => change(document)),
    vscode.workspace.onDidCloseTextDocument(tell("didClose", (document) => ({ textDocument: idOf(document) }))),
  ];
}

/**
 * Starts the project's `litmap lsp` once a document with chunks, mentions or quotations is open, and then calls `onStart`. The result starts it
 * for any file.
 */
export function startWhenNeeded(
  subscriptions: vscode.Disposable[],
  onStart: (client: LanguageClient) => void,
): (uri: vscode.Uri) => Promise<LanguageClient | undefined> {
  let started: Promise<LanguageClient> | undefined;

  async function start(litmap: Installation): Promise<LanguageClient> {
    const options = { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } };
    const server = { command: process.execPath, args: [litmap.bundle("litmap.cjs"), "lsp", "--stdio"], options };
    const client = new LanguageClient("litmap", server, {
      documentSelector: DOCUMENTS,
      middleware: { executeCommand },
    });
    subscriptions.push(client);
    await client.start();
    subscriptions.push(...shareScripts(client));
    onStart(client);
    return client;
  }

  async function clientFor(uri: vscode.Uri): Promise<LanguageClient | undefined> {
    const litmap = !started && vscode.workspace.isTrusted && Installation.find(uri.fsPath, workspaceOf(uri));
    if (litmap) started = start(litmap);
    return started;
  }

  function consider(document: vscode.TextDocument): void {
    if (!started && vscode.languages.match(DOCUMENTS, document) && MAY_HAVE_CODE.test(document.getText()))
      void clientFor(document.uri);
  }

  const considerAll = (): void => vscode.workspace.textDocuments.forEach(consider);
  subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(consider),
    vscode.workspace.onDidChangeTextDocument(({ document }) => consider(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(considerAll),
  );
  considerAll();
  return clientFor;
}
