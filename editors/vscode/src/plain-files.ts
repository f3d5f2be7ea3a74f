// From plain files and outputs into the documents.

import * as vscode from "vscode";
import type { LanguageClient, Location } from "vscode-languageclient/node.js";
import { ORIGIN_REQUEST } from "../../../src/commands/lsp/requests.js";
import { DOCUMENTS } from "./client.js";

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, configuration: object): void } | undefined;
}

/** Tells the TypeScript server's plugin whether it may run, and of the documents that are not saved. */
export function informTypeScript(): vscode.Disposable[] {
  const extension = vscode.extensions.getExtension<TypeScriptExtension>("vscode.typescript-language-features");
  const isDocument = (document: vscode.TextDocument): boolean => vscode.languages.match(DOCUMENTS, document) > 0;
  async function inform(): Promise<void> {
    const api = (await extension?.activate())?.getAPI(0);
    const dirty = vscode.workspace.textDocuments.filter((document) => document.isDirty && isDocument(document));
    const unsaved = Object.fromEntries(dirty.map((document) => [document.uri.fsPath, document.getText()]));
    api?.configurePlugin("litmap-tsserver", { isTrusted: vscode.workspace.isTrusted, unsaved });
  }
  const onChange = (document: vscode.TextDocument): unknown => isDocument(document) && inform();
  void inform();
  return [
    vscode.workspace.onDidGrantWorkspaceTrust(inform),
    vscode.workspace.onDidChangeTextDocument(({ document }) => onChange(document)),
    vscode.workspace.onDidSaveTextDocument(onChange),
    vscode.workspace.onDidCloseTextDocument(onChange),
  ];
}

/** The command that goes from the cursor in an output to its document. It needs no plugin in TypeScript. */
export function addWayToDocument(
  clientFor: (uri: vscode.Uri) => Promise<LanguageClient | undefined>,
): vscode.Disposable {
  async function go({ document, selection }: vscode.TextEditor): Promise<void> {
    const { line, character } = selection.active;
    const asked = {
      textDocument: { uri: document.uri.toString() },
      position: { line, character },
      text: document.getText(),
    };
    const found = await (await clientFor(document.uri))?.sendRequest<Location | null>(ORIGIN_REQUEST, asked);
    if (!found) {
      void vscode.window.showInformationMessage(
        "This file was not generated from a document, or litmap is not installed.",
      );
      return;
    }
    const at = new vscode.Position(found.range.start.line, found.range.start.character);
    await vscode.window.showTextDocument(vscode.Uri.parse(found.uri), { selection: new vscode.Range(at, at) });
  }
  return vscode.commands.registerCommand(
    "litmap.goToDocument",
    () => vscode.window.activeTextEditor && go(vscode.window.activeTextEditor),
  );
}
