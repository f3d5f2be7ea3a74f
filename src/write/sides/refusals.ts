// What to say of a file that may not be overwritten. Each piece of advice says what it would discard.

import { findConflictMarker } from "../../../tangle/conflict-markers.js";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import { cleanText, Document } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { showPath } from "../../platform/paths.js";
import { describeEdits } from "../describe-edits.js";
import type { Comparison } from "./evidence.js";

export const EDITED_ADVICE =
  "run litmap stitch to move the edit into the document, or litmap tangle --force to discard it";

function conflictError({ output, file, bytes, bare, gitFailure }: Comparison): Diagnostic {
  const document = new Document(file, cleanText(bytes.toString()));
  const start = Math.max(0, findConflictMarker(document.text, bare));
  return error(
    `this generated file has a merge conflict${gitFailure ? `, and ${gitFailure}` : ""}`,
    { document, start, end: start + 7 },
    {
      notes: [{ message: "the file is generated from here", place: output.place }],
      fix: "resolve the conflict and run litmap stitch, or run litmap tangle --force to discard any edits in the file",
    },
  );
}

function unknownError({ output, file, existing, plain, gitFailure }: Comparison): Diagnostic {
  const name = showPath(file);
  const message = gitFailure
    ? `${name} differs from its documents, and litmap cannot tell which of them changed, because ${gitFailure}`
    : existing.wasOurs
      ? `${name} differs from its documents, and litmap cannot tell which of them changed`
      : `${name} already exists, and there is no record that litmap wrote it`;
  return error(message, output.place, {
    notes: describeEdits(plain(), undefined, expand(output.chunk), output.place),
    fix:
      `run litmap stitch --force ${name} to keep the file's code and discard the document's (-), or litmap tangle --force ` +
      "to keep the document's code and discard the file's (+); litmap undo takes back either",
  });
}

/** Undefined if the file has nothing that would be lost. */
export function refusalOf(comparison: Comparison): Diagnostic | undefined {
  const { output, file, plain, finding } = comparison;
  if (finding.side === "conflict") return conflictError(comparison);
  if (finding.side === "unknown") return unknownError(comparison);
  if (finding.side !== "file") return undefined;
  const notes = describeEdits(plain(), finding.base.code, expand(output.chunk), output.place);
  return error(`${showPath(file)} has changed since litmap wrote it`, output.place, { notes, fix: EDITED_ADVICE });
}
