import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node.js";
import { TANGLED_REQUEST, type TangledPlace } from "../../../src/commands/lsp/requests.js";

const SCHEME = "litmap";

async function choose(places: readonly TangledPlace[]): Promise<TangledPlace | undefined> {
  if (places.length === 1) return places[0];
  if (places.length === 0)
    void vscode.window.showInformationMessage(
      "The cursor is not in code that goes into a generated file, or litmap is not installed.",
    );
  const items = places.map((place) => ({ label: `${place.path}:${place.position.line + 1}`, place }));
  return items.length === 0
    ? undefined
    : (await vscode.window.showQuickPick(items, { title: "This chunk is used more than once" }))?.place;
}

/** The command that shows, beside a document and read-only, the output that the code at the cursor is in. */
export function addTangledView(clientOf: () => LanguageClient | undefined): vscode.Disposable[] {
  const texts = new Map<string, string>();
  let count = 0;

  async function show({ document, selection }: vscode.TextEditor): Promise<void> {
    const { line, character } = selection.active;
    const asked = { textDocument: { uri: document.uri.toString() }, position: { line, character } };
    const place = await choose((await clientOf()?.sendRequest<TangledPlace[]>(TANGLED_REQUEST, asked)) ?? []);
    if (place === undefined) return;
    // Each view is a snapshot with an address of its own, so its text is there before the cursor is put in it.
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${place.path}`, query: String(++count) });
    texts.set(uri.query, place.text);
    const at = new vscode.Position(place.position.line, place.position.character);
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preview: true,
      selection: new vscode.Range(at, at),
    });
  }

  return [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query }) => texts.get(query),
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === SCHEME && texts.delete(uri.query)),
    vscode.commands.registerCommand(
      "litmap.showTangled",
      () => vscode.window.activeTextEditor && show(vscode.window.activeTextEditor),
    ),
  ];
}
