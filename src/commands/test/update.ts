// `--update`: writes what the tests found in place of what they expected.

import fs from "node:fs";
import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { DocumentEdit, TextEdit } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { Lines } from "../../../tangle/lines.js";
import { type Conflict, editsToDocuments, type OutputChange } from "../../../tangle/mapping/edits.js";
import type { Program } from "../../../tangle/program.js";
import { isScript } from "../../../tangle/script/kind.js";
import { DiagnosticError } from "../../platform/errors.js";
import type { Observation } from "../../platform/expectations.js";
import { append } from "../../platform/lists.js";
import { documentIn } from "../../project/project.js";
import { blocksOf } from "../../workspace/examples/blocks.js";
import { type Documented, documentedAt } from "../../workspace/examples/documented.js";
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

function carried(program: Program, changes: readonly OutputChange[]): readonly DocumentEdit[] {
  const result = editsToDocuments(program, changes);
  if (result.conflicts) throw new DiagnosticError(result.conflicts.map(conflictError));
  return result.edits;
}

function inOrder(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => a.start - b.start);
}

/** An edit to a block of a doc comment, as one to the file. New lines get the comment's margin, and cannot end it. */
function commentEdit({ script, blocks }: Documented, observation: Observation): TextEdit[] {
  const [chunk, block] = [...blocks].find(([{ name }]) => name === observation.site.chunk) ?? [];
  if (chunk === undefined || block === undefined) return [];
  const code = expand(chunk).text;
  const { start, end, text } = editOf(code, observation);
  const [from = 0, to = 0] = [start, end].map((offset) => {
    const { line, column } = Lines.of(code).positionAt(offset);
    return (block.lines[line]?.start ?? 0) + column;
  });
  const first = observation.isComment
    ? (block.lines.findLast((line) => line.start <= from)?.start ?? from)
    : block.start;
  const margin = script.text
    .slice(script.lines.start(script.lines.lineAt(first)), first)
    .replace(/[^\s*].*/, (rest) => " ".repeat(rest.length));
  const spelled = (lines: string): string =>
    lines.replaceAll("*/", "*\\/").replaceAll("\n", `\n${margin}`).replace(/ +\n/g, "\n");
  if (observation.isComment) return [{ start: from, end: to, text: spelled(text) }];
  return [{ start: block.end, end: block.lines.at(-1)?.end ?? block.end, text: spelled(`\n${text}`.slice(0, -1)) }];
}

function documentEdits(workspace: Workspace, observations: readonly Observation[]): DocumentEdit[] {
  const { project } = workspace;
  const programs = new Map<Program, Map<Chunk, TextEdit[]>>();
  const plain: DocumentEdit[] = [];
  const add = (program: Program, chunk: Chunk, edit: TextEdit): void => {
    const chunks = programs.get(program) ?? new Map<Chunk, TextEdit[]>();
    append(chunks, chunk, edit);
    programs.set(program, chunks);
  };
  for (const observation of observations) {
    const { site } = observation;
    if (isScript(site.document)) {
      const documented = documentedAt(workspace, site.document);
      const { output, script } = documented;
      for (const edit of commentEdit(documented, observation))
        if (output) add(output.project.program, output.chunk, edit);
        else plain.push({ document: script, ...edit });
      continue;
    }
    const document = documentIn(project, site.document);
    const program = document && site.isBlock ? blocksOf(document).program : project.program;
    const chunk = program.graph.named(site.chunk).find(({ header }) => header.document === document);
    if (chunk) add(program, chunk, editOf(expand(chunk).text, observation));
  }
  const ofChunks = [...programs].flatMap(([program, chunks]) =>
    carried(
      program,
      Array.from(chunks, ([root, edits]) => ({ root, edits: inOrder(edits) })),
    ),
  );
  return [...plain, ...ofChunks];
}

/** Gives the documents that it wrote. `observed` has each stage, which was read before the tests ran. */
export function updateDocuments(
  { projects, selection }: Workspace,
  observed: ReadonlyMap<Workspace, readonly Observation[]>,
): string[] {
  const edits: DocumentEdit[] = [];
  for (const [stage, observations] of observed) {
    // Several stages may run one comparison, as in a set-up. The first gives it its value.
    const isFree = ({ document, start, end }: DocumentEdit): boolean =>
      !edits.some(
        (other) =>
          other.document === document &&
          document.lines.lineAt(other.start) <= document.lines.lineAt(end) &&
          document.lines.lineAt(start) <= document.lines.lineAt(other.end),
      );
    for (const edit of documentEdits(stage, agreed(observations)).filter(isFree)) edits.push(edit);
  }
  const writes = writesOf(edits);
  changeDocuments(projects, { root: selection.root, writes });
  return writes.map(({ file }) => file);
}
