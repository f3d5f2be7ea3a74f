import type ts from "typescript";
import type { Hover, MarkupContent, SignatureHelp } from "vscode-languageserver";
import type { TypeService } from "../../../typescript/service.js";
import { type Cursor, fenced } from "../cursor.js";
import { rangeOf } from "../texts.js";
import { copiesOf, placeOfSpan } from "./copies.js";

/** Of a chunk that is used more often, so many uses are asked. */
const MAX_USES = 8;

export function show(parts: readonly ts.SymbolDisplayPart[] = []): string {
  return parts.map(({ text }) => text).join("");
}

export function documentationOf({
  documentation,
  tags = [],
}: {
  documentation?: ts.SymbolDisplayPart[];
  tags?: ts.JSDocTagInfo[];
}): MarkupContent {
  const paragraphs = [
    show(documentation),
    ...tags.map(({ name, text }) => (name === "example" ? fenced(show(text), "ts") : `*@${name}* ${show(text)}`)),
  ];
  return { kind: "markdown", value: paragraphs.filter(Boolean).join("\n\n") };
}

/** In a chunk that is used twice, a name may have two types. Both are shown. */
export function hover(types: TypeService, { document, offset }: Cursor): Hover | undefined {
  const answers = copiesOf(types, document, offset)
    .slice(0, MAX_USES)
    .flatMap((copy) => {
      const info = copy.unit.service.getQuickInfoAtPosition(copy.file, copy.offset);
      const place = info && placeOfSpan(types, copy.unit, copy.file, info.textSpan);
      return info && place ? [{ info, place }] : [];
    });
  const [first] = answers;
  if (first === undefined) return undefined;
  const signatures = new Set(answers.map(({ info }) => fenced(show(info.displayParts), "ts")));
  const value = [...signatures, documentationOf(first.info).value].filter(Boolean).join("\n\n");
  return {
    contents: { kind: "markdown", value },
    range: first.place.document === document ? rangeOf(first.place) : undefined,
  };
}

export function signatureHelp(types: TypeService, { document, offset }: Cursor): SignatureHelp | undefined {
  const [copy] = copiesOf(types, document, offset);
  const help = copy?.unit.service.getSignatureHelpItems(copy.file, copy.offset, undefined);
  // A test's lines are themselves inside a call of ours.
  if (help === undefined || /^__\w+[(<]/.test(show(help.items[0]?.prefixDisplayParts))) return undefined;
  const signatures = help.items.map((item) => {
    let label = show(item.prefixDisplayParts);
    const parameters = item.parameters.map((parameter, index) => {
      label += index > 0 ? show(item.separatorDisplayParts) : "";
      const start = label.length;
      label += show(parameter.displayParts);
      return { label: [start, label.length] as [number, number], documentation: documentationOf(parameter) };
    });
    return {
      label: label + show(item.suffixDisplayParts),
      parameters,
      documentation: documentationOf({ documentation: item.documentation }),
    };
  });
  const last = help.items[help.selectedItemIndex]?.isVariadic
    ? (signatures[help.selectedItemIndex]?.parameters.length ?? 1) - 1
    : Infinity;
  return { signatures, activeSignature: help.selectedItemIndex, activeParameter: Math.min(help.argumentIndex, last) };
}
