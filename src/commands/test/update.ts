// `--update`: writes what the tests found in place of what they expected.

import fs from "node:fs";
import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { DocumentEdit, TextEdit } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { type Conflict, editsToDocuments, type OutputChange } from "../../../tangle/mapping/edits.js";
import type { Program } from "../../../tangle/program.js";
import { DiagnosticError } from "../../platform/errors.js";
import type { Observation } from "../../platform/expectations.js";
import { append } from "../../platform/lists.js";
import { documentIn, type Project } from "../../project/project.js";
import { blocksOf } from "../../workspace/examples/blocks.js";
import type { Workspace } from "../../workspace/workspace.js";
import { changeDocuments, writesOf } from "../../write/transaction.js";

/** A test that was stopped may have left its last line unfinished. */
export function readObservations(file: string): Observation[] {
  const lines = fs.existsSync(file) ? fs.readFileSync(file, "utf8").split("\n").slice(0, -1) : [];
  return lines.map((line) => JSON.parse(line));
}

/** A comparison that ran several times, with different results, has no one right value. */
function agreed(observations: readonly Observation[]): Observation[] {
  const bySite = new Map<string, Observation[]>();
  for (const one of observations) append(bySite, JSON.stringify(one.site), one);
  return [...bySite.values()].flatMap(([first, ...rest]) =>
    first?.text !== undefined && rest.every(({ text }) => text === first.text) ? first : [],
  );
}

function editOf(code: string, { site: { start, end }, text = "", isComment }: Observation): TextEdit {
  if (!isComment) return { start, end, text };
  const before = code.slice(code.lastIndexOf("\n", start - 1) + 1, start);
  const space = start === end && !before.endsWith(" ") ? " " : "";
  return { start, end, text: space + text.replaceAll("\n", `\n${/^[ \t]*/.exec(before)?.[0]}// `) };
}

function conflictError({ message, place }: Conflict<OutputChange>): Diagnostic {
  return error(`cannot update the expected value: ${message}`, place);
}

function documentEdits(project: Project, observations: readonly Observation[]): DocumentEdit[] {
  const programs = new Map<Program, Map<Chunk, Observation[]>>();
  for (const observation of observations) {
    const { site } = observation;
    const document = documentIn(project, site.document);
    const program = document && site.isBlock ? blocksOf(document).program : project.program;
    const chunk = program.graph.named(site.chunk).find(({ header }) => header.document === document);
    const chunks = programs.get(program) ?? new Map<Chunk, Observation[]>();
    if (chunk) append(chunks, chunk, observation);
    programs.set(program, chunks);
  }
  return [...programs].flatMap(([program, chunks]) => {
    const changes = Array.from(chunks, ([root, own]) => {
      const { text } = expand(root);
      return { root, edits: own.map((one) => editOf(text, one)).sort((a, b) => a.start - b.start) };
    });
    const result = editsToDocuments(program, changes);
    if (result.conflicts) throw new DiagnosticError(result.conflicts.map(conflictError));
    return result.edits;
  });
}

/** Gives the documents that it wrote. `observed` has each stage's project as it was read before the tests ran. */
export function updateDocuments(
  { projects, selection }: Workspace,
  observed: ReadonlyMap<Project, readonly Observation[]>,
): string[] {
  const edits: DocumentEdit[] = [];
  for (const [project, observations] of observed) {
    // Several stages may run one comparison, as in a set-up. The first gives it its value.
    const isFree = ({ document, start, end }: DocumentEdit): boolean =>
      !edits.some(
        (other) =>
          other.document === document &&
          document.lines.lineAt(other.start) <= document.lines.lineAt(end) &&
          document.lines.lineAt(start) <= document.lines.lineAt(other.end),
      );
    for (const edit of documentEdits(project, agreed(observations)).filter(isFree)) edits.push(edit);
  }
  const writes = writesOf(edits);
  changeDocuments(projects, { root: selection.root, writes });
  return writes.map(({ file }) => file);
}
