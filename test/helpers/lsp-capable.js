import { edit as editWith } from "./lsp-editor.js";

const documentationFormat = ["markdown"];

/** All that the server can make use of. */
export const CAPABILITIES = {
  workspace: { applyEdit: true },
  textDocument: {
    hover: { contentFormat: documentationFormat },
    completion: {
      completionItem: {
        documentationFormat,
        labelDetailsSupport: true,
        tagSupport: { valueSet: [1] },
        resolveSupport: { properties: ["documentation", "detail", "additionalTextEdits"] },
      },
      completionItemKind: { valueSet: Array.from({ length: 25 }, (_, index) => index + 1) },
    },
    signatureHelp: {
      signatureInformation: { documentationFormat, parameterInformation: { labelOffsetSupport: true } },
    },
    codeAction: {
      disabledSupport: true,
      codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "source"] } },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true },
  },
};

/** An editor that has all those capabilities. */
export function edit(files = undefined, more = {}) {
  return editWith(files, { ...CAPABILITIES, ...more });
}
