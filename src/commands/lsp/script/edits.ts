// Turns TypeScript's changes to a module into edits of the documents that give exactly that change, or into none.
import type ts from "typescript";
import type { Chunk } from "../../../../tangle/chunk.js";
import { formatOf } from "../../../../tangle/document.js";
import type { Use } from "../../../../tangle/mapping/spans.js";
import { TEST_SETUP } from "../../../../tangle/part.js";
import { isForeign } from "../../../platform/installation.js";
import type { Project } from "../../../project/project.js";
import type { Module } from "../../../typescript/modules.js";
import { copiedFrom, type Written } from "../../../typescript/places.js";
import type { Workspace } from "../../../typescript/service.js";
import { type Cursor, partAt, prefixOf } from "../cursor.js";
import type { Edit } from "../texts.js";
import { type Copy, copiesOf, keyOf, placeOf } from "./copies.js";

const IMPORT = /^\s*import\s/;
/** The line that an import ends on. */
const END_OF_IMPORT = /(?:^\s*import|\bfrom)\s*["'][^"']*["']/;

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset + 200))?.[0] ?? "";
}

/** What goes before the lines of a use: the width of all that stands before its references. */
function marginOf(project: Project, use: Use | undefined): string {
  if (use === undefined) return "";
  const { document, start } = use.reference;
  const part = partAt(project, document, start);
  const before = document.text.slice(
    document.lines.start(document.lines.lineAt(start)) + (part ? prefixOf(part).length : 0),
    start,
  );
  return marginOf(project, use.outer) + before.replace(/[^\t]/gu, " ");
}

/** New code as it must be written in a part. Undefined if it would end the part. */
function spelt(module: Module, place: Written, code: string): Edit | undefined {
  const { document, start, end, use } = place;
  const part = partAt(module.project, document, start);
  if (part === undefined) return undefined;
  const isNoweb = formatOf(document.path) === "noweb";
  const margin = marginOf(module.project, use);
  const [first, ...later] = code.split("\n");
  const lines = [
    first,
    ...later.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line.trimStart())),
  ];
  if (later.some((line) => (isNoweb ? /^\s*@(?:\s|@|$)/ : /^\s*(?:```|~~~)/).test(line))) return undefined;
  const text = lines.join(`\n${prefixOf(part)}`);
  return {
    document,
    start,
    end,
    text: module.project.settings.dialect === "entangled" ? text : text.replaceAll("<<", "@<<"),
  };
}

function before(module: Module, offset: number): Written | undefined {
  const found = copiedFrom(module.expansion, offset, offset + 1);
  return found && { ...found, end: found.start };
}

function after(module: Module, offset: number): Written | undefined {
  const found = copiedFrom(module.expansion, offset - 1, offset);
  return found && { ...found, start: found.end };
}

function topOf({ parts }: Chunk): Written | undefined {
  const part = parts.find(({ body }) => body);
  return part?.body && { document: part.document, start: part.body.start, end: part.body.start };
}

/** Whole lines that go between two others, which may be from different chunks. An import joins the chunk of its neighbours. */
function linesInsertion(module: Module, offset: number, code: string, root: Chunk): Edit | undefined {
  const { text } = module.expansion;
  const previous = text.slice(text.lastIndexOf("\n", offset - 2) + 1, Math.max(0, offset - 1));
  const nextStart = offset + indentAt(text, offset + 1).length;
  const isImport = IMPORT.test(code);
  if (isImport && (module.kind === "test" || (offset === 0 && !IMPORT.test(text.slice(0, 200))))) {
    const top = topOf(root);
    return top && spelt(module, top, code);
  }
  const end = offset > 0 ? after(module, offset - 1) : undefined;
  const next = before(module, nextStart);
  if (end && (next === undefined || (isImport && END_OF_IMPORT.test(previous))))
    return spelt(module, end, `\n${code.slice(0, -1)}`);
  return next && spelt(module, next, code.trimStart() + text.slice(offset, nextStart));
}

/** The stretch of one part that is copied, with nothing else but indentation, to a stretch of a module. */
function stretchOf(module: Module, start: number, end: number): Written | undefined {
  const { spans } = module.expansion;
  const [first, last] = [before(module, start), after(module, end)];
  if (!first || !last || first.document !== last.document || last.end < first.start) return undefined;
  for (let span = spans.lastAtOrBefore(start); span < spans.count && spans.start(span) < end; span++)
    if (spans.use(span) !== first.use) return undefined;
  const { document } = first;
  const isOnePart =
    partAt(module.project, document, first.start)?.start === partAt(module.project, document, last.end)?.start;
  // A reference to an empty chunk leaves no trace in the module.
  const hasReference = /(?<!@)<<.*>>/.test(document.text.slice(first.start, last.end));
  return isOnePart && !hasReference ? { ...first, end: last.end } : undefined;
}

function replacement(module: Module, from: number, to: number, code: string): Edit | undefined {
  const { text } = module.expansion;
  // The indentation before a line, and the end of a part's last line, may belong to other chunks.
  let start = from;
  while (start < to && /[ \t]/.test(text[start] as string) && before(module, start) === undefined) start++;
  const inserted = code.replace(new RegExp(`^[ \\t]{0,${start - from}}`), "");
  const isLastLine = text[to - 1] === "\n" && /(?:^|\n)$/.test(code) && stretchOf(module, start, to) === undefined;
  const stretch = stretchOf(module, start, isLastLine ? to - 1 : to);
  return stretch && spelt(module, stretch, isLastLine ? inserted.replace(/\n$/, "") : inserted);
}

/** `root` takes the imports of a test. */
export function moduleEdit(
  module: Module,
  { span: { start, length }, newText }: ts.TextChange,
  root = module.chunk,
): Edit | undefined {
  if (length > 0) return replacement(module, start, start + length, newText);
  const isAtLineStart = start === 0 || module.expansion.text[start - 1] === "\n";
  if (isAtLineStart && newText.endsWith("\n")) return linesInsertion(module, start, newText, root);
  const place = after(module, start) ?? before(module, start);
  return place && spelt(module, place, newText);
}

/** The changes that TypeScript proposes for one copy of the cursor's place. */
export interface Proposal {
  readonly copy: Copy;
  readonly changes: readonly ts.FileTextChanges[];
}

/**
 * The edits that carry out all the proposals. Undefined if one cannot be mapped, or if an edit would also change
 * a copy of its chunk for which nothing asks that. A test's set-up is the same code for every test.
 */
export function editsOf(
  workspace: Workspace,
  { project, document, offset }: Cursor,
  proposals: readonly Proposal[],
): Edit[] | undefined {
  const isInSetup = partAt(project, document, offset)?.name === TEST_SETUP;
  const edits = new Map<string, { edit: Edit; askers: Set<string> }>();
  for (const { copy, changes } of proposals) {
    for (const { fileName, textChanges, isNewFile } of changes) {
      if (workspace.isOfNeighbour(fileName)) return undefined;
      const module = workspace.moduleAt(fileName);
      for (const change of textChanges) {
        const plain =
          module || isNewFile || isForeign(fileName) ? undefined : placeOf(workspace, copy.unit, fileName, change.span);
        const edit = module
          ? moduleEdit(module, change, isInSetup ? module.roots[0] : undefined)
          : plain && { ...plain, text: change.newText };
        if (edit === undefined) return undefined;
        const key = `${edit.end} ${keyOf(edit)}\0${edit.text}`;
        edits.set(key, {
          edit,
          askers: (edits.get(key)?.askers ?? new Set<string>()).add(`${change.span.start} ${fileName}`),
        });
      }
    }
  }
  const all = [...edits.values()];
  const isEverywhere = ({ edit, askers }: (typeof all)[number]): boolean =>
    partAt(project, edit.document, edit.start)?.name === TEST_SETUP ||
    new Set(copiesOf(workspace, edit.document, edit.start).map((copy) => `${copy.offset} ${copy.file}`)).size <=
      askers.size;
  const overlaps = (a: Edit, b: Edit): boolean =>
    a !== b && a.document === b.document && a.start < b.end && b.start < a.end;
  const isSound = all.every(isEverywhere) && !all.some(({ edit }) => all.some((other) => overlaps(edit, other.edit)));
  return isSound && all.length > 0 ? all.map(({ edit }) => edit) : undefined;
}
