// From a place in a document to the files that TypeScript has, and back.

import type ts from "typescript";
import { Document, type Place } from "../../../../tangle/document.js";
import { cursorToOutput } from "../../../../tangle/mapping/positions.js";
import { rangeToDocument, type UsedPlace } from "../../../../tangle/mapping/ranges.js";
import type { Use } from "../../../../tangle/mapping/spans.js";
import { isScript } from "../../../../tangle/script/kind.js";
import { isDocument } from "../../../../tangle/syntaxes.js";
import { withForwardSlashes } from "../../../platform/paths.js";
import type { TypeService } from "../../../typescript/service.js";
import { documentOf } from "../../../typescript/source-documents.js";
import type { Unit } from "../../../typescript/unit.js";
import type { VirtualModule } from "../../../workspace/modules.js";
import type { Cursor } from "../cursor.js";

/** One of the places where TypeScript sees a piece of a document. */
export interface Copy {
  readonly unit: Unit;
  readonly file: string;
  readonly offset: number;
  /** Undefined in a plain file. */
  readonly module: VirtualModule | undefined;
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

/** Outputs come before tests. */
export function copiesOf(types: TypeService, document: Document, offset: number): Copy[] {
  const unitsWith = (file: string): Unit[] => types.units.filter(({ job }) => job.roots.includes(file));
  if (!isDocument(document.path)) {
    const file = withForwardSlashes(document.path);
    const units = types.moduleAt(file) ? [] : types.units.filter(({ program }) => program.getSourceFile(file));
    return units.map((unit) => ({ unit, file, offset, module: undefined, use: undefined }));
  }
  return [...types.files.modules.values()].flatMap((module) => {
    const file = module.posixPath;
    const offsets = isScript(file) ? [...cursorToOutput(module.expansion.spans, { document, offset })] : [];
    const units = offsets.length > 0 ? unitsWith(file).filter(({ program }) => program.getSourceFile(file)) : [];
    return units.flatMap((unit) => offsets.map(([use, at]) => ({ unit, file, offset: at, module, use })));
  });
}

/** The cursor at another place. TypeScript's text of a plain file may have other line ends than the place's. */
export function movedTo(types: TypeService, cursor: Cursor, { document, start }: Place): Cursor {
  if (isDocument(document.path)) return { ...cursor, document, offset: start };
  const own = new Document(document.path, types.files.readFile(withForwardSlashes(document.path)) ?? document.text);
  return { ...cursor, document: own, offset: own.lines.offsetAt(document.lines.positionAt(start)) ?? start };
}

/** Where a range of one of a unit's files was written. Undefined if by nobody. */
export function placeOfSpan(
  types: TypeService,
  unit: Unit,
  file: string,
  { start, length }: ts.TextSpan,
): UsedPlace | undefined {
  const module = types.moduleAt(file);
  if (module) return rangeToDocument(module.expansion, start, start + length);
  const source = unit.program.getSourceFile(file);
  return source && { document: documentOf(source), start, end: start + length };
}

export function keyOf({ document, start }: Place): string {
  return `${start} ${document.path}`;
}

export function withoutRepeats<Item extends Place>(places: readonly (Item | undefined)[]): Item[] {
  return [...new Map(places.flatMap((place) => (place ? [[keyOf(place), place] as const] : []))).values()];
}
