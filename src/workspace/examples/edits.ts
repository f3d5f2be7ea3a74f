import type { DocumentEdit, TextEdit } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { editsToDocuments } from "../../../tangle/mapping/edits.js";
import { toSameCopy } from "../../../tangle/mapping/positions.js";
import type { ExampleModule } from "../modules.js";
import { blocksOf } from "./blocks.js";

/** As TypeScript proposes one. */
interface Change {
  readonly span: { readonly start: number; readonly length: number };
  readonly newText: string;
}

/** The edits to a document for changes to an example's module. Undefined if one is to code that is not the example's own. */
export function exampleEdits(
  { expansion, chunk: root }: ExampleModule,
  changes: readonly Change[],
): readonly DocumentEdit[] | undefined {
  const own = expand(root);
  const edits: TextEdit[] = [];
  for (const {
    span: { start, length },
    newText: text,
  } of changes) {
    const at = (offset: number): number | undefined => toSameCopy(expansion.spans, offset, own.spans);
    const before = length === 0 ? at(start - 1) : undefined;
    const isImport = length === 0 && /^\s*import\s.*\n$/s.test(text);
    const from = isImport ? 0 : before === undefined ? at(start) : before + 1;
    if (from === undefined || !own.text.startsWith(expansion.text.slice(start, start + length), from)) return undefined;
    edits.push({ start: from, end: from + length, text: isImport ? text.trimStart() : text });
  }
  edits.sort((a, b) => a.start - b.start || a.end - b.end);
  const result = editsToDocuments(blocksOf(root.header.document).program, [{ root, edits }]);
  return result.conflicts ? undefined : result.edits;
}
