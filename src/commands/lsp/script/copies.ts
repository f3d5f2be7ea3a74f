// From a place in a document to the files that TypeScript has, and back.
import type ts from "typescript";
import { type Document, formatOf, type Place } from "../../../../tangle/document.js";
import type { Use } from "../../../../tangle/mapping/spans.js";
import { isScript } from "../../../../tangle/script/kind.js";
import { withForwardSlashes } from "../../../platform/paths.js";
import type { Module } from "../../../typescript/modules.js";
import { copiedFrom, documentOf, type Written } from "../../../typescript/places.js";
import type { Workspace } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";

/** One of the places where TypeScript sees a piece of a document. */
export interface Copy {
  readonly unit: Unit;
  readonly file: string;
  readonly offset: number;
  /** Undefined in a plain file. */
  readonly module: Module | undefined;
  readonly use: Use | undefined;
}

export const PREFERENCES: ts.UserPreferences = {
  includeCompletionsForModuleExports: true,
  includeCompletionsWithInsertText: true,
  allowIncompleteCompletions: true,
  providePrefixAndSuffixTextForRename: true,
  allowRenameOfImportPath: false,
};

export const FORMAT: ts.FormatCodeSettings = {
  indentSize: 2,
  tabSize: 2,
  indentStyle: 2 satisfies ts.IndentStyle.Smart,
  convertTabsToSpaces: true,
  newLineCharacter: "\n",
  insertSpaceAfterCommaDelimiter: true,
  insertSpaceBeforeAndAfterBinaryOperators: true,
  insertSpaceAfterKeywordsInControlFlowStatements: true,
  insertSpaceAfterOpeningAndBeforeClosingNonemptyBraces: true,
};

/** The offsets in a module for a cursor, which stands between two characters and may touch either. One for each use. */
function offsetsIn({ expansion: { spans } }: Module, document: Document, offset: number): Map<Use | undefined, number> {
  const found = new Map<Use | undefined, number>();
  if (!spans.documents.includes(document)) return found;
  const atEnds = new Map<Use | undefined, number>();
  for (let span = 0; span < spans.count; span++) {
    const at = spans.start(span) + offset - spans.offset(span);
    if (at < spans.start(span) || at > spans.end(span) || spans.document(span) !== document) continue;
    const into = at < spans.end(span) ? found : atEnds;
    if (!into.has(spans.use(span))) into.set(spans.use(span), at);
  }
  // In a test, code of ours may stand between two neighbours. The cursor stays with the word that it ends.
  const endsWord = /[\p{ID_Continue}$.]/u.test(document.text[offset - 1] ?? "");
  for (const [use, at] of atEnds)
    if (!found.has(use) || (endsWord && at < (found.get(use) as number))) found.set(use, at);
  return found;
}

/** Outputs come before tests. */
export function copiesOf(workspace: Workspace, document: Document, offset: number): Copy[] {
  const unitsWith = (file: string): Unit[] => workspace.units.filter(({ job }) => job.roots.includes(file));
  if (!formatOf(document.path)) {
    const file = withForwardSlashes(document.path);
    const units = workspace.moduleAt(file) ? [] : workspace.units.filter(({ program }) => program.getSourceFile(file));
    return units.map((unit) => ({ unit, file, offset, module: undefined, use: undefined }));
  }
  return [...workspace.files.modules.values()].flatMap((module) => {
    const { file } = module;
    const offsets = isScript(file) ? [...offsetsIn(module, document, offset)] : [];
    const units = offsets.length > 0 ? unitsWith(file).filter(({ program }) => program.getSourceFile(file)) : [];
    return units.flatMap((unit) => offsets.map(([use, at]) => ({ unit, file, offset: at, module, use })));
  });
}

/** Where a stretch of one of a unit's files was written. Undefined if by nobody. */
export function placeOf(
  workspace: Workspace,
  unit: Unit,
  file: string,
  { start, length }: ts.TextSpan,
): Written | undefined {
  const module = workspace.moduleAt(file);
  if (module) return copiedFrom(module.expansion, start, start + length);
  const source = unit.program.getSourceFile(file);
  return source && { document: documentOf(source), start, end: start + length };
}

export function keyOf({ document, start }: Place): string {
  return `${start} ${document.path}`;
}

export function withoutRepeats<Item extends Place>(places: readonly (Item | undefined)[]): Item[] {
  return [...new Map(places.flatMap((place) => (place ? [[keyOf(place), place] as const] : []))).values()];
}
