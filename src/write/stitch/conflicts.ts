// Reports the edits that cannot be carried to the documents, each at its place in the generated file.

import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import { Alignment } from "../../../tangle/diff/alignment.js";
import type { Clash } from "../../../tangle/diff/merge.js";
import { excerptOf } from "../../../tangle/diff/print.js";
import { cleanText, Document, type Place } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { Lines, skipBlanks } from "../../../tangle/lines.js";
import type { Conflict } from "../../../tangle/mapping/edits.js";
import { lineToDocument } from "../../../tangle/mapping/positions.js";
import { memoized } from "../../platform/lists.js";
import type { HandEdit } from "./hand-edits.js";

/** Some version of the code of an edited file. */
export interface EditedCode {
  readonly edit: HandEdit;
  readonly code: string;
}

/** Says where a character of the code is in the file, or the nearest that is kept. */
const placesInFile = memoized(({ edit: { file, bytes }, code }: EditedCode) => {
  const document = new Document(file, cleanText(bytes.toString()));
  const alignment = Alignment.between(code, document.text);
  return (offset: number): Place => {
    const { newEnd } = alignment.gapAt(skipBlanks(code, offset, code.length));
    const start = Math.min(newEnd, Math.max(0, document.text.length - 1));
    return { document, start, end: document.lines.end(document.lines.lineAt(start)) };
  };
});

export function conflictError({ change, offset, message, fix, place, other }: Conflict<EditedCode>): Diagnostic {
  const notes = [
    ...(other ? [{ message: "the other copy is here", place: placesInFile(other.change)(other.offset) }] : []),
    { message: "the code is here in the document", place },
  ];
  return error(message, placesInFile(change)(offset), { notes, fix });
}

export function clashErrors(edit: HandEdit, clashes: readonly Clash[]): Diagnostic[] {
  const { output, bare } = edit;
  const code = edit.plain();
  const [inFile, fileLines] = [placesInFile({ edit, code }), Lines.of(code)];
  const [{ spans }, lines] = [expand(output.chunk), Lines.of(bare)];
  const linesOf = (text: string): string[] => (text === "" ? [] : text.replace(/\n$/, "").split("\n"));
  return clashes.map(({ ourLine, theirLine, ours, theirs, isAdrift }) => {
    const line = Math.min(theirLine, lines.count - 2);
    const place = lineToDocument(spans, { start: lines.start(line), end: lines.end(line) }) ?? output.place;
    const message = "the code in the document (-) and in the generated file (+):";
    const notes = [{ message, place, excerpt: excerptOf(linesOf(theirs), linesOf(ours)) }];
    const [problem, fix] = isAdrift
      ? [
          "this code was changed on one side and moved on the other",
          "make the file's edit in the document, and then run litmap tangle --force, which discards all edits in the file",
        ]
      : ["this code was changed both here and in its document", "make the two the same, or undo one of the changes"];
    return error(problem, inFile(fileLines.start(ourLine)), { notes, fix });
  });
}
