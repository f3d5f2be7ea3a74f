import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { Document, type Place } from "../../tangle/document.js";
import { Lines } from "../../tangle/lines.js";
import { findMarkers } from "../../tangle/read-markers.js";
import { originsOfExpansion, originsOfMarkers, ownMapOf, type Source } from "../maps/origins.js";
import { readText } from "../platform/decode.js";
import { DiagnosticError } from "../platform/errors.js";
import { importsIn } from "../platform/imports.js";
import type { Workspace } from "./workspace.js";

/** C's `#line`, which is what `notangle -L` writes, is not JavaScript. This makes comments of them, and moves nothing. */
function withMarkersAsComments(file: string, text: string): string {
  let done = 0;
  const pieces = findMarkers(file, text).flatMap(({ start }) => {
    const before = text.slice(done, start);
    done = start + 2;
    return [before, "//"];
  });
  return pieces.join("") + text.slice(done);
}

/** From the documents if the file is an output, whatever the disk holds; else from the disk. */
export function sourceOf(workspace: Workspace, file: string): Source {
  const expansion = workspace.load(file);
  if (expansion) return { file, text: expansion.text, origins: originsOfExpansion(expansion), kind: "output" };
  const { document, diagnostic } = readText(file);
  if (document === undefined) throw new DiagnosticError([diagnostic as Diagnostic]);
  const { text } = document;
  const byMap = ownMapOf(file, text)?.origins;
  if (byMap) return { file, text, origins: byMap, kind: "map" };
  const byMarkers = originsOfMarkers(file, text);
  if (byMarkers) return { file, text: withMarkersAsComments(file, text), origins: byMarkers, kind: "markers" };
  return { file, text, origins: undefined, kind: "plain" };
}

/** Where a range of a source was written. One that is blank, as at the end of the file, takes the code before it. */
export function placeIn({ file, text, origins }: Source, start: number, end: number): Place {
  const lines = Lines.ofScript(text);
  const isBlank = !/\S/.test(text[start] ?? "");
  const at = isBlank ? Math.max(0, text.slice(0, start).trimEnd().length - 1) : start;
  const origin = origins?.(lines.positionAt(at));
  const document = origin && (origin.document ?? readText(origin.file).document);
  const offset = origin && document?.lines.offsetAt(origin);
  if (document === undefined || offset === undefined) return { document: new Document(file, text), start, end };
  let length = 0;
  while (at + length < end && document.text[offset + length] === text[at + length]) length++;
  return { document, start: offset, end: offset + length };
}

/** The error for an import that leads nowhere, at its specifier, if the importer is an output and spells it out. */
export function missingImport(
  workspace: Workspace,
  importer: string | undefined,
  specifier: string,
): Diagnostic | undefined {
  if (importer === undefined || !workspace.moduleAt(importer)) return undefined;
  const source = sourceOf(workspace, importer);
  const found = importsIn(importer, source.text).find((one) => one.specifier === specifier);
  return found && error(`cannot find module "${specifier}"`, placeIn(source, found.start, found.end));
}
