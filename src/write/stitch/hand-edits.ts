// Finds the outputs that were edited, and merges each edit with what the documents give now.

import { isUtf8 } from "node:buffer";
import path from "node:path";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import { Alignment } from "../../../tangle/diff/alignment.js";
import type { Clash } from "../../../tangle/diff/merge.js";
import { cleanText, Document, type Place } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { Lines, skipBlanks } from "../../../tangle/lines.js";
import { lineToDocument } from "../../../tangle/mapping/positions.js";
import type { Output } from "../../../tangle/outputs.js";
import { readIfPresent } from "../../platform/files.js";
import { git } from "../../platform/git.js";
import { isFile, isInside, realPath, showPath } from "../../platform/paths.js";
import { fileOfOutput, type Project } from "../../project/project.js";
import { type ChangedFile, mergeEdit, writtenCode } from "../base.js";
import { describeEdits, excerptOf } from "../describe-edits.js";
import { examine, likeness, plainCode } from "../ownership.js";
import { Records } from "../state.js";

export interface HandEdit extends ChangedFile {
  readonly bytes: Buffer;
  /** What the output is to be. */
  readonly merged: string;
}

export interface HandEditOptions {
  /** A file is taken as right if it is unknown what litmap wrote to it, or if it is empty. */
  readonly force?: boolean | undefined;
}

/** Where a character of some version of an output's code is in its file, or the nearest that is kept. */
export function placeInFile({ file, bytes }: Pick<HandEdit, "file" | "bytes">, code: string, offset: number): Place {
  const document = new Document(file, cleanText(bytes.toString()));
  const { newEnd } = Alignment.between(code, document.text).gapAt(skipBlanks(code, offset, code.length));
  const start = Math.min(newEnd, Math.max(0, document.text.length - 1));
  return { document, start, end: document.lines.end(document.lines.lineAt(start)) };
}

/** The file as it is in git's last commit, if that is an unedited output. A fresh clone knows nothing else of it. */
function committedCode({ settings }: Project, { file, record, bare }: ChangedFile): string | undefined {
  const bytes = git(path.dirname(file), "cat-file", "blob", `HEAD:./${path.basename(file)}`);
  const committed = bytes && examine(file, bytes, record);
  if (committed && likeness(file, committed, bare, settings.dialect)) return bare;
  return committed?.isOurs && record === undefined ? committed.code : undefined;
}

function clashError(
  changed: ChangedFile & { bytes: Buffer },
  edited: string,
  { ourLine, theirLine, ours, theirs }: Clash,
): Diagnostic {
  const { output, bare } = changed;
  const lines = Lines.of(bare);
  const line = Math.min(theirLine, lines.count - 2);
  const inDocument = lineToDocument(expand(output.chunk).spans, { start: lines.start(line), end: lines.end(line) });
  const linesOf = (text: string): string[] => (text === "" ? [] : text.replace(/\n$/, "").split("\n"));
  const message = "the code in the document (-) and in the generated file (+):";
  return error(
    "this code was changed both here and in its document",
    placeInFile(changed, edited, Lines.of(edited).start(ourLine)),
    {
      notes: [{ message, place: inDocument ?? output.place, excerpt: excerptOf(linesOf(theirs), linesOf(ours)) }],
      fix: "make the two the same, or undo one of the changes",
    },
  );
}

function mergedCode(
  project: Project,
  changed: ChangedFile & { bytes: Buffer },
  { force }: HandEditOptions,
): string | Diagnostic[] {
  const { output, file, existing, bare, bytes } = changed;
  const name = showPath(file);
  if (!isUtf8(bytes))
    return [error(`${name} is not UTF-8, so its edits cannot be read`, output.place, { fix: "save it as UTF-8" })];
  if (!force && !/\S/.test(existing.code) && /\S/.test(bare)) {
    const fix = "delete the file to regenerate it, or pass --force to delete all its code from the documents";
    return [error(`${name} is empty`, output.place, { fix })];
  }
  const written = writtenCode(project.root, changed) ?? committedCode(project, changed) ?? (force ? bare : undefined);
  if (written === undefined) {
    const notes = describeEdits(existing.code, undefined, expand(output.chunk), output.place);
    const fix =
      "to keep the code in the file, run litmap stitch --force; to keep the code in the document, run litmap tangle --force";
    return [
      error(
        `${name} differs from its documents, and there is no record of what litmap last wrote to it`,
        output.place,
        { notes, fix },
      ),
    ];
  }
  const { edited, text, clashes } = mergeEdit(changed, written);
  return clashes.length > 0 ? clashes.map((clash) => clashError(changed, edited, clash)) : text;
}

/** The outputs whose files are neither missing nor as litmap wrote them. */
export function changedFiles(project: Project, outputs: readonly Output[]): (ChangedFile & { bytes: Buffer })[] {
  const records = new Records(project.root).stored;
  return outputs.flatMap((output) => {
    const file = fileOfOutput(project, output);
    // A link out of the project is refused when the outputs are written.
    const bytes = isFile(file) && isInside(project.root, realPath(file)) ? readIfPresent(file) : undefined;
    const record = records.get(output.path);
    const existing = bytes && examine(file, bytes, record);
    if (bytes === undefined || existing === undefined || existing.isOurs) return [];
    const bare = expand(output.chunk).text;
    const plain = plainCode(file, existing.code, bare);
    return likeness(file, existing, bare, project.settings.dialect, plain)
      ? []
      : { output, file, existing, record, bare, plain, bytes };
  });
}

export function mergeHandEdits(
  project: Project,
  changes: ReturnType<typeof changedFiles>,
  options: HandEditOptions,
): { edits: HandEdit[]; errors: Diagnostic[] } {
  const edits: HandEdit[] = [];
  const errors: Diagnostic[] = [];
  for (const changed of changes) {
    const merged = mergedCode(project, changed, options);
    if (typeof merged === "string") edits.push({ ...changed, merged });
    else for (const found of merged) errors.push(found);
  }
  return { edits, errors };
}
