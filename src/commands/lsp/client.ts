// Cuts the server's answers down to what an editor has said that it understands.

import {
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  type DocumentSymbol,
  type Hover,
  MarkupContent,
  type MarkupKind,
  type SignatureHelp,
  type SymbolInformation,
} from "vscode-languageserver";
import { APPLY_COMMAND } from "./requests.js";

/** Markdown reads well enough as it is, once its fences are gone. */
function inFormat<Other>(
  content: MarkupContent | Other,
  formats: readonly MarkupKind[] = [],
): MarkupContent | string | Other {
  if (!MarkupContent.is(content) || formats.includes(content.kind)) return content;
  return content.value.replace(/^(`{3,}).*\n([\s\S]*?)\n\1$/gm, "$2");
}

export class Client {
  /** Empty until the editor has introduced itself. */
  capabilities: ClientCapabilities = {};

  hover(hover: Hover | undefined): Hover | undefined {
    const contents = hover && inFormat(hover.contents, this.capabilities.textDocument?.hover?.contentFormat);
    return hover && typeof contents === "string"
      ? { ...hover, contents: { kind: "plaintext", value: contents } }
      : hover;
  }

  signatureHelp(help: SignatureHelp | undefined): SignatureHelp | undefined {
    const { documentationFormat, parameterInformation } =
      this.capabilities.textDocument?.signatureHelp?.signatureInformation ?? {};
    const signatures = help?.signatures.map((signature) => ({
      ...signature,
      documentation: inFormat(signature.documentation, documentationFormat),
      parameters: signature.parameters?.map(({ label, documentation }) => ({
        label:
          typeof label === "string" || parameterInformation?.labelOffsetSupport
            ? label
            : signature.label.slice(...label),
        documentation: inFormat(documentation, documentationFormat),
      })),
    }));
    return signatures && { ...help, signatures };
  }

  /** Whether the editor asks for a completion's import once the user has chosen it. */
  get resolvesImports(): boolean {
    return (
      this.capabilities.textDocument?.completion?.completionItem?.resolveSupport?.properties.includes(
        "additionalTextEdits",
      ) === true
    );
  }

  completion(item: CompletionItem): CompletionItem {
    const { completionItem: can = {}, completionItemKind } = this.capabilities.textDocument?.completion ?? {};
    const { kind = CompletionItemKind.Text, labelDetails } = item;
    const isKnown = completionItemKind?.valueSet !== undefined || kind <= CompletionItemKind.Reference;
    return {
      ...item,
      kind: isKnown ? kind : CompletionItemKind.Variable,
      documentation: inFormat(item.documentation, can.documentationFormat),
      detail: item.detail ?? (can.labelDetailsSupport ? undefined : labelDetails?.description),
      labelDetails: can.labelDetailsSupport ? labelDetails : undefined,
      tags: can.tagSupport ? item.tags : undefined,
      command: this.capabilities.workspace?.applyEdit ? item.command : undefined,
    };
  }

  actions(all: CodeAction[]): (CodeAction | Command)[] {
    const { textDocument, workspace } = this.capabilities;
    const actions = all.filter(({ disabled }) => !disabled || textDocument?.codeAction?.disabledSupport);
    if (textDocument?.codeAction?.codeActionLiteralSupport) return actions;
    return workspace?.applyEdit
      ? actions.map(({ title, edit }) => ({ title, command: APPLY_COMMAND, arguments: [edit] }))
      : [];
  }

  outline(uri: string, symbols: DocumentSymbol[]): DocumentSymbol[] | SymbolInformation[] {
    if (this.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
    const flat = (
      { name, kind, range, children = [] }: DocumentSymbol,
      containerName?: string,
    ): SymbolInformation[] => [
      { name, kind, location: { uri, range }, containerName },
      ...children.flatMap((child) => flat(child, name)),
    ];
    return symbols.flatMap((symbol) => flat(symbol));
  }

  diagnostic(diagnostic: Diagnostic): Diagnostic {
    const hasNotes = this.capabilities.textDocument?.publishDiagnostics?.relatedInformation;
    return hasNotes ? diagnostic : { ...diagnostic, relatedInformation: undefined };
  }
}
