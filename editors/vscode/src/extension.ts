import type * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node.js";
import { startWhenNeeded } from "./client.js";
import { addDebugging } from "./debugging.js";
import { addWayToDocument, informTypeScript } from "./plain-files.js";
import { extendMarkdownIt } from "./preview.js";
import { addTangledView } from "./tangled.js";

export function activate({ subscriptions }: vscode.ExtensionContext): { extendMarkdownIt: typeof extendMarkdownIt } {
  let client: LanguageClient | undefined;
  subscriptions.push(...addDebugging(), ...addTangledView(() => client));
  const clientFor = startWhenNeeded(subscriptions, (started) => {
    client = started;
  });
  subscriptions.push(addWayToDocument(clientFor), ...informTypeScript());
  return { extendMarkdownIt };
}
