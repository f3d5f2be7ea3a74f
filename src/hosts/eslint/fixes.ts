// Carries ESLint's fixes from the outputs to one document.

import type { Linter, Rule } from "eslint";
import type { Chunk } from "../../../tangle/chunk.js";
import type { Document, DocumentEdit, Place, TextEdit } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { applyEdits } from "../../../tangle/mapping/apply.js";
import { editsToDocuments } from "../../../tangle/mapping/edits.js";
import { editInLine } from "../../../tangle/mapping/in-line.js";
import { toOutput } from "../../../tangle/mapping/positions.js";
import { rangeToDocument } from "../../../tangle/mapping/ranges.js";
import { DEFAULT_ROOT } from "../../../tangle/part.js";
import type { Program } from "../../../tangle/program.js";
import { append, memoized } from "../../platform/lists.js";
import type { Project } from "../../project/project.js";
import type { VirtualModule } from "../../workspace/modules.js";

/** A document that is being linted. */
export interface Linted {
  readonly project: Project;
  readonly document: Document;
  /** The text as ESLint has it, with its own line ends and no byte-order mark. */
  readonly raw: string;
  readonly outputs: readonly VirtualModule[];
}

/** A message, for one copy of its chunk. */
export interface Report {
  readonly module: VirtualModule;
  readonly message: Linter.LintMessage;
  readonly place: Place;
}

/** The offset at which each line starts, whatever its line end. */
const rawStartsOf = memoized(({ raw }: Linted) => [
  0,
  ...Array.from(raw.matchAll(/\r\n?|\n/g), ({ 0: end, index }) => index + end.length),
]);

/** ESLint takes one edit for a fix. This one covers all of `edits`, and keeps the line ends of what lies between them. */
function asOneFix(linted: Linted, edits: readonly TextEdit[]): Rule.Fix {
  const { raw, document } = linted;
  const rawOffset = (offset: number): number => {
    const { line, column } = document.lines.positionAt(offset);
    return (rawStartsOf(linted)[line] as number) + column;
  };
  const start = rawOffset(edits.reduce((least, edit) => Math.min(least, edit.start), Infinity));
  const end = rawOffset(edits.reduce((most, edit) => Math.max(most, edit.end), 0));
  const lineEnd = raw.includes("\r\n") ? "\r\n" : "\n";
  const inner = edits.map((edit) => ({
    start: rawOffset(edit.start) - start,
    end: rawOffset(edit.end) - start,
    text: edit.text.replaceAll("\n", lineEnd),
  }));
  return { range: [start, end], text: applyEdits(raw.slice(start, end), inner) };
}

type EditsByModule = ReadonlyMap<VirtualModule, TextEdit[]>;

function rootsOf({ graph, outputs }: Program): Chunk[] {
  return [...outputs.map(({ chunk }) => chunk), ...graph.named(DEFAULT_ROOT), ...graph.tests()];
}

const spansOf = memoized((program: Program) => program.expandable(rootsOf(program)).map((root) => expand(root).spans));

/** The one small edit that every copy of a line asks for, if that is what these are. */
function editsInLine({ project }: Linted, byModule: EditsByModule): DocumentEdit[] | undefined {
  const all = [...byModule].flatMap(([{ expansion }, edits]) => edits.map((edit) => editInLine(expansion, edit)));
  const [first] = all;
  if (first === undefined) return undefined;
  const { document, start, end, text } = first;
  const agree = all.every(
    (one) => one?.document === document && one.start === start && one.end === end && one.text === text,
  );
  const copies = spansOf(project.program).flatMap((spans) => toOutput(spans, { document, offset: start - 1 }));
  return agree && copies.length === all.length ? [first] : undefined;
}

function provenEdits({ project }: Linted, byModule: EditsByModule): readonly DocumentEdit[] | undefined {
  const changes = Array.from(byModule, ([{ chunk }, edits]) => ({
    root: chunk,
    edits: edits.toSorted((a, b) => a.start - b.start),
  }));
  const overlaps = changes.some(({ edits }) => edits.some(({ start }, at) => start < (edits[at - 1]?.end ?? 0)));
  const result = overlaps ? undefined : editsToDocuments(project.program, changes);
  if (result === undefined || result.conflicts) return undefined;
  return result.otherCopies(rootsOf(result.program)).length === 0 ? result.edits : undefined;
}

/** Undefined unless it changes this document alone, and every copy of the chunks that it changes asks for it. */
export function fixOf(
  linted: Linted,
  reports: readonly Report[],
  pick: (message: Linter.LintMessage) => Rule.Fix | undefined,
): Rule.Fix | undefined {
  const { document } = linted;
  const byModule = new Map<VirtualModule, TextEdit[]>();
  const held: TextEdit[] = [];
  for (const { module, message } of reports) {
    const fix = pick(message);
    if (fix === undefined || fix.range[0] < 0) return undefined;
    const [start, end] = fix.range;
    const isKnown = byModule.get(module)?.some((edit) => edit.start === start && edit.text === fix.text);
    if (!isKnown) append(byModule, module, { start, end, text: fix.text.replace(/\r\n?/g, "\n") });
    // A rule may claim more than it changes, to keep other fixes of the same pass away.
    const claimed = rangeToDocument(module.expansion, start, end);
    if (claimed?.document === document)
      held.push(...[claimed.start, claimed.end].map((at) => ({ start: at, end: at, text: "" })));
  }
  const edits = editsInLine(linted, byModule) ?? provenEdits(linted, byModule);
  if (edits === undefined || edits.length === 0 || edits.some((edit) => edit.document !== document)) return undefined;
  const isOutside = ({ start }: TextEdit): boolean => edits.every((edit) => start <= edit.start || start >= edit.end);
  return asOneFix(linted, [...edits, ...held.filter(isOutside)]);
}
