// Has the built-in Markdown preview show a document as `litmap weave --format markdown` writes it.
import { createRequire } from "node:module";
import * as vscode from "vscode";
import { matchSequences } from "../../../tangle/diff/sequences.js";
import { MAY_HAVE_CODE } from "./client.js";
import { workspaceOf } from "./folders.js";
import { Installation } from "./installation.js";

interface Token {
  attrGet(name: string): string | null;
  attrSet(name: string, value: string): void;
}

/** What VS Code gives markdown-it. It names the document only when it renders. */
interface Environment {
  readonly currentDocument?: vscode.Uri;
}

export interface MarkdownIt {
  parse(text: string, environment: Environment): Token[];
  readonly renderer: { render(tokens: Token[], options: object, environment: Environment): string };
}

function woven(uri: vscode.Uri, text: string): string {
  const litmap = vscode.workspace.isTrusted && Installation.find(uri.fsPath, workspaceOf(uri));
  if (!litmap || uri.scheme !== "file" || !(MAY_HAVE_CODE.test(text) || text.includes("<<"))) return text;
  try {
    return createRequire(uri.fsPath)(litmap.bundle("weave-markdown.cjs")).weaveMarkdown(uri.fsPath, text);
  } catch {
    // An earlier release of litmap does not have the function.
    return text;
  }
}

/** The preview scrolls with the editor by these line numbers, so they must be the document's. */
function renumber(tokens: readonly Token[], text: string, shown: string): void {
  const { a: own, b: theirs } = matchSequences(text.split("\n"), shown.split("\n"));
  for (const token of tokens.filter((one) => one.attrGet("data-line") !== null)) {
    const line = Number(token.attrGet("data-line"));
    const pair = theirs.findLastIndex((one) => one <= line);
    token.attrSet("data-line", String((own[pair] ?? -1) + Number(theirs[pair] !== line)));
  }
}

export function extendMarkdownIt(markdown: MarkdownIt): MarkdownIt {
  const { renderer } = markdown;
  const render = renderer.render.bind(renderer);
  renderer.render = (tokens, options, environment) => {
    const uri = environment?.currentDocument;
    const text = vscode.workspace.textDocuments.find((one) => one.uri.toString() === uri?.toString())?.getText();
    const shown = uri && text !== undefined ? woven(uri, text) : text;
    if (text === undefined || shown === undefined || shown === text) return render(tokens, options, environment);
    const own = markdown.parse(shown, environment);
    renumber(own, text, shown);
    return render(own, options, environment);
  };
  return markdown;
}
