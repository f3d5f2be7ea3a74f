// A language service whose definitions, references and renames lead into the documents.

import path from "node:path";
import type ts from "typescript";
import { Alignment } from "../../../tangle/diff/alignment.js";
import { Document, type Place } from "../../../tangle/document.js";
import { toOutput } from "../../../tangle/mapping/positions.js";
import { rangeToDocument } from "../../../tangle/mapping/ranges.js";
import { memoized } from "../../platform/lists.js";
import { withForwardSlashes } from "../../platform/paths.js";
import { renamePlaceOf } from "../../typescript/renames.js";
import { wordsNaming } from "../../workspace/prose/prose.js";
import type { Session } from "./session.js";

type Search<Found> = (file: string, offset: number) => readonly Found[] | undefined;

function idOf({ fileName, textSpan }: ts.DocumentSpan): string {
  return `${textSpan.start} ${fileName}`;
}

function withoutRepeats<Span extends ts.DocumentSpan>(spans: readonly Span[]): Span[] {
  return [...new Map(spans.map((span) => [idOf(span), span])).values()];
}

export function intoDocuments(
  session: Session,
  project: ts.server.Project,
  service: ts.LanguageService,
): ts.LanguageService {
  const documents = new Map<string, Document>();
  const sourceOf = (file: string): ts.SourceFile | undefined => service.getProgram()?.getSourceFile(file);
  /** An output that is open in the editor has markers, and may be out of date. */
  const alignmentOf = memoized((source: ts.SourceFile) =>
    memoized(({ text }: { text: string }) => (source.text === text ? undefined : Alignment.between(source.text, text))),
  );

  function catchUp(): void {
    session.refresh();
    project.updateGraph();
  }

  function placeOf({ fileName, textSpan: { start, length } }: ts.DocumentSpan): Place | undefined {
    const expansion = session.overlay.moduleAt(fileName)?.expansion;
    const source = expansion && sourceOf(fileName);
    if (expansion === undefined || source === undefined) return undefined;
    const alignment = alignmentOf(source)(expansion);
    const from = alignment ? alignment.offsetOf(start) : start;
    return from === undefined ? undefined : rangeToDocument(expansion, from, from + length);
  }

  function moved<Span extends ts.DocumentSpan>(span: Span, { document, start, end }: Place): Span {
    const fileName = session.show(document);
    documents.set(fileName, document);
    return { ...span, fileName, textSpan: { start, length: end - start }, contextSpan: undefined };
  }

  /** What lies in code of ours, as around a test, is left out. */
  function mapped<Span extends ts.DocumentSpan & { kind?: string }>(spans: readonly Span[]): Span[] {
    const all = spans.flatMap((span) => {
      const module = session.overlay.moduleAt(span.fileName);
      const isWholeFile = span.kind === "script" || (span.kind === "module" && span.textSpan.start === 0);
      const place = isWholeFile ? module?.chunk.header : placeOf(span);
      if (place) return moved(span, place);
      return module && !project.projectService.getScriptInfo(span.fileName)?.isScriptOpen() ? [] : span;
    });
    return withoutRepeats(all);
  }

  /** A name in a chunk that is used twice may stand for two things. So the search goes on from each other copy. */
  function inEveryCopy<Found extends ts.DocumentSpan>(file: string, offset: number, search: Search<Found>): Found[] {
    const all = [...(search(file, offset) ?? [])];
    const seen = new Set(all.map(idOf));
    for (const found of all) {
      const [module, place] = [session.overlay.moduleAt(found.fileName), placeOf(found)];
      if (module === undefined || place === undefined) continue;
      for (const { posixPath: fileName, expansion } of session.modulesBeside(module)) {
        const source = expansion.spans.documents.includes(place.document) ? sourceOf(fileName) : undefined;
        for (const copy of source ? toOutput(expansion.spans, { document: place.document, offset: place.start }) : []) {
          const isSame = source?.text === expansion.text;
          const start = isSame ? copy : Alignment.between(expansion.text, source?.text ?? "").offsetOf(copy);
          const id = start === undefined ? undefined : idOf({ fileName, textSpan: { start, length: 0 } });
          if (start === undefined || id === undefined || seen.has(id)) continue;
          const more = (search(fileName, start) ?? []).filter((one) => !seen.has(idOf(one)));
          for (const key of [id, ...more.map(idOf)]) seen.add(key);
          all.push(...more);
        }
      }
    }
    return all;
  }

  /** All of a rename, or the reason why there can be none. */
  function renames(file: string, offset: number, search: Search<ts.RenameLocation>): ts.RenameLocation[] | string {
    const locations = new Map<string, ts.RenameLocation>();
    for (const found of inEveryCopy(file, offset, search)) {
      let location = found;
      if (session.overlay.moduleAt(found.fileName)) {
        const place = renamePlaceOf(found, sourceOf(found.fileName)?.text ?? "", placeOf(found));
        if (place === undefined)
          return "Cannot rename this, because one occurrence is split across chunks or is not written in a document.";
        location = { ...moved(found, place), prefixText: place.prefixText, suffixText: place.suffixText };
      }
      const { prefixText, suffixText } = locations.get(idOf(location)) ?? location;
      if (prefixText !== location.prefixText || suffixText !== location.suffixText)
        return "Cannot rename this, because it is in a chunk that is used in several places, which need different edits.";
      locations.set(idOf(location), location);
    }
    return [...locations.values()];
  }

  /** The words in the documents' prose that name a declaration which is renamed. */
  function mentionsOf(file: string, locations: readonly ts.RenameLocation[]): ts.RenameLocation[] {
    const own = session.overlay.projectAt(path.dirname(file));
    const places = locations.flatMap(({ fileName, textSpan: { start, length }, prefixText, suffixText }) => {
      const source = sourceOf(fileName);
      const document = documents.get(fileName) ?? (source && new Document(path.resolve(fileName), source.text));
      return document && !prefixText && !suffixText ? { document, start, end: start + length } : [];
    });
    const declarations = session.declarations((name) => sourceOf(withForwardSlashes(name))?.text);
    const words = own ? wordsNaming(declarations, own, places) : [];
    return words.map((word) => moved({ fileName: file, textSpan: { start: 0, length: 0 } }, word));
  }

  const overrides: Partial<ts.LanguageService> = {
    getDefinitionAndBoundSpan(file, offset) {
      catchUp();
      const found = service.getDefinitionAndBoundSpan(file, offset);
      return found && { ...found, definitions: found.definitions && mapped(found.definitions) };
    },
    getDefinitionAtPosition(...args) {
      catchUp();
      const found = service.getDefinitionAtPosition(...args);
      // With more arguments, tsserver itself asks where to go on searching in its other projects.
      return found && args.length <= 2 ? mapped(found) : found;
    },
    getTypeDefinitionAtPosition(file, offset) {
      catchUp();
      return mapped(service.getTypeDefinitionAtPosition(file, offset) ?? []);
    },
    getImplementationAtPosition(file, offset) {
      catchUp();
      return mapped(service.getImplementationAtPosition(file, offset) ?? []);
    },
    getReferencesAtPosition(file, offset) {
      catchUp();
      return mapped(service.getReferencesAtPosition(file, offset) ?? []);
    },
    findReferences(file, offset) {
      catchUp();
      const seen = new Set<string>();
      return service.findReferences(file, offset)?.map(({ definition, references }) => ({
        definition: mapped([definition])[0] ?? definition,
        references: mapped(references).filter((one) => !seen.has(idOf(one)) && seen.add(idOf(one))),
      }));
    },
    getRenameInfo(file, offset, preferences) {
      catchUp();
      const info = service.getRenameInfo(file, offset, preferences as ts.UserPreferences);
      if (!info.canRename) return info;
      const isOutput = info.fileToRename !== undefined && session.overlay.moduleAt(info.fileToRename) !== undefined;
      const result = isOutput
        ? "This file is generated from a document. Change its name there."
        : renames(file, offset, (...at) =>
            service.findRenameLocations(...at, false, false, preferences as ts.UserPreferences),
          );
      return typeof result === "string" ? { canRename: false, localizedErrorMessage: result } : info;
    },
    findRenameLocations(file, offset, inStrings, inComments, preferences) {
      catchUp();
      const result = renames(file, offset, (...at) =>
        service.findRenameLocations(...at, inStrings, inComments, preferences as ts.UserPreferences),
      );
      if (typeof result === "string") throw new Error(result);
      return [...result, ...mentionsOf(file, result)];
    },
    // The language server updates the imports in documents. If this did too, an editor that has both would edit them twice.
    getEditsForFileRename(...args) {
      catchUp();
      return service.getEditsForFileRename(...args).filter(({ fileName }) => !session.overlay.moduleAt(fileName));
    },
    toLineColumnOffset(file, offset) {
      const position = documents.get(file)?.lines.positionAt(offset);
      if (position) return { line: position.line, character: position.column };
      return service.toLineColumnOffset?.(file, offset) as ts.LineAndCharacter;
    },
    // A test's module lies beside its document, which may be outside `rootDir`. It is never emitted.
    getCompilerOptionsDiagnostics: () =>
      service.getCompilerOptionsDiagnostics().filter(({ messageText }) => {
        const text = typeof messageText === "string" ? messageText : messageText.messageText;
        return session.overlay.moduleAt(/'(.*?)'/.exec(text)?.[1] ?? "")?.kind !== "test";
      }),
  };
  return { ...service, ...overrides };
}
