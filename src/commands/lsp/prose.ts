// The editor's features for mentions and quotations.

import path from "node:path";
import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { type Place, placeOfFile } from "../../../tangle/document.js";
import { endOf } from "../../../tangle/part.js";
import { isInProse } from "../../../tangle/prose-names.js";
import type { Reading } from "../../../tangle/syntax.js";
import { relativePath } from "../../platform/paths.js";
import { type Declarations, placeOfDeclared } from "../../workspace/prose/declarations.js";
import { mentionsIn, resolveMention, wordsOf } from "../../workspace/prose/mentions.js";
import { proseReadings } from "../../workspace/prose/prose.js";
import { placeOfQuoted, quotationsIn, resolveQuotation, updateEdits } from "../../workspace/prose/quotations.js";
import type { Fix } from "./chunks/fixes.js";
import type { Cursor } from "./cursor.js";
import { rangeOf } from "./texts.js";

/** A word in prose, and what it leads to. */
export interface Followed {
  readonly word: Place;
  readonly target: Place;
  readonly isDeclaration: boolean;
}

function readingOf({ project, document }: Cursor): Reading | undefined {
  return proseReadings(project).find((reading) => reading.document === document);
}

/** What the mention or the quotation's source at the cursor names. */
export function followedAt(declarations: Declarations, cursor: Cursor): Followed | undefined {
  const { project, document, offset } = cursor;
  const isHere = ({ start, end }: Place): boolean => start <= offset && offset <= end;
  const reading = readingOf(cursor);
  const name = reading && mentionsIn(reading).find(isHere);
  const meaning = name && resolveMention(declarations, project, name).meaning;
  if (name && meaning) {
    const [word, declared] = wordsOf(name, name.text, meaning.chain).find(([place]) => isHere(place)) ?? [];
    const target = declared && placeOfDeclared(declared);
    if (word && target) return { word, target, isDeclaration: true };
    const header = declarations.at(project).outputs.get(meaning.file)?.chunk.header;
    return { word: name, target: header ?? placeOfFile(meaning.file), isDeclaration: false };
  }
  const quotation = reading && quotationsIn(document).find(({ source }) => isHere(source));
  const found = quotation && resolveQuotation(declarations, project, quotation);
  if (!quotation || !found || "severity" in found) return undefined;
  const target = placeOfQuoted(found);
  return target && { word: quotation.source, target, isDeclaration: false };
}

/** The names that may follow ``[` ``. Undefined if the cursor is in no mention. */
export function mentionCompletions(declarations: Declarations, cursor: Cursor): CompletionItem[] | undefined {
  const { project, document, offset } = cursor;
  const { text, lines } = document;
  const line = lines.lineAt(offset);
  const typed = /\[`([^\s`\]]*)$/.exec(text.slice(Math.max(lines.start(line), offset - 300), offset))?.[1];
  const reading = typed === undefined ? undefined : readingOf(cursor);
  if (typed === undefined || !reading || !isInProse(reading, offset)) return undefined;
  // An editor may have closed the backtick or the bracket already.
  const rest = /^(?:[^\s`\]]*`\]?|\])?/.exec(text.slice(offset, lines.end(line)))?.[0] ?? "";
  const range = rangeOf({ document, start: offset - typed.length, end: offset + rest.length });
  const index = declarations.at(project);
  const item = (label: string, kind: CompletionItemKind, detail?: string, filterText = label): CompletionItem => ({
    ...{ label, kind, detail, filterText },
    textEdit: { range, newText: `${label}\`]` },
  });
  const [, named, owner = ""] = /^(?:(.*)#)?([^/]*\.)?/.exec(typed) ?? [];
  const sources = named === undefined ? index.scripts() : (index.fileAt(path.join(project.root, named)) ?? []);
  return [sources].flat().flatMap((source) => {
    const file = relativePath(project.root, source.document.path);
    const names = [...source.outline().declarations.keys()].filter((name) => name.replace(/[^.]*$/, "") === owner);
    const isUnique = (name: string): boolean => index.topLevel().get(name.split(".")[0] as string)?.length === 1;
    return [
      ...(named === undefined ? [item(file, CompletionItemKind.File)] : []),
      ...names.map((name) =>
        named === undefined
          ? item(isUnique(name) ? name : `${file}#${name}`, CompletionItemKind.Reference, file, name)
          : item(`${named}#${name}`, CompletionItemKind.Reference),
      ),
    ];
  });
}

/** For the mentions and the quotations that a range from the cursor touches. */
export function proseFixes(declarations: Declarations, cursor: Cursor, end: number): Fix[] {
  const { project, document, offset } = cursor;
  const reading = readingOf(cursor);
  if (reading === undefined) return [];
  const mentions = mentionsIn(reading).filter((name) => name.start <= end && offset <= name.end);
  const ofMentions = mentions.flatMap((name) => {
    const found = resolveMention(declarations, project, name);
    const edit = (text: string): Fix["edits"] => [{ document, start: name.start, end: name.end, text }];
    return (found.warning ? found.meant : []).map((text) => ({ title: `Change to ${text}`, edits: edit(text) }));
  });
  const quotations = quotationsIn(document).filter(
    ({ chunk }) => chunk.header.start <= end && offset <= endOf(chunk.header),
  );
  const ofQuotations = quotations.flatMap((quotation) => {
    const found = resolveQuotation(declarations, project, quotation);
    const edits =
      "severity" in found || found.isCurrent ? undefined : updateEdits(document, new Map([[quotation, found]]));
    return edits ? { title: "Update the quotation", edits } : [];
  });
  return [...ofMentions, ...ofQuotations];
}
