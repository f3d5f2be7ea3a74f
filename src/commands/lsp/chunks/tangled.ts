import { reachedFrom } from "../../../../tangle/chunk.js";
import { expand } from "../../../../tangle/expand.js";
import { Lines } from "../../../../tangle/lines.js";
import type { Spans, Use } from "../../../../tangle/mapping/spans.js";
import { DEFAULT_ROOT, endOf } from "../../../../tangle/part.js";
import { type Cursor, partAt } from "../cursor.js";
import type { TangledPlace } from "../requests.js";
import { chunkOfPart } from "./names.js";

/** For each copy of a stretch, the first offset in the output that comes from it, or from a reference in it. */
function firstCopies(spans: Spans, { document, offset }: Cursor, end: number): number[] {
  const byUse = new Map<Use | undefined, number>();
  for (let span = 0; span < spans.count; span++) {
    const shift = spans.start(span) - spans.offset(span);
    let use = spans.use(span);
    const isOwn = spans.document(span) === document && spans.end(span) - shift >= offset && spans.offset(span) <= end;
    if (isOwn && !byUse.has(use)) byUse.set(use, Math.max(spans.start(span), offset + shift));
    for (; use; use = use.outer) {
      const { reference, outer } = use;
      if (reference.document === document && reference.end > offset && reference.start <= end && !byUse.has(outer))
        byUse.set(outer, spans.start(span));
    }
  }
  return [...byUse.values()];
}

/** Where the code at the cursor stands in the outputs, which are given without markers. */
export function tangledAt(cursor: Cursor): TangledPlace[] {
  const { project, document, offset } = cursor;
  const { program } = project;
  const part = partAt(project, document, offset);
  const inner = part && chunkOfPart(project, part);
  if (part === undefined || inner === undefined) return [];
  const roots = [
    ...program.outputs,
    ...program.graph.named(DEFAULT_ROOT).map((chunk) => ({ path: DEFAULT_ROOT, chunk })),
  ];
  return roots
    .filter(({ chunk }) => reachedFrom([chunk]).has(inner) && program.expandable([chunk]).length > 0)
    .flatMap(({ path, chunk }) => {
      const { text, spans } = expand(chunk, { tracesUses: true });
      const lines = Lines.of(text);
      return firstCopies(spans, cursor, endOf(part)).map((copy) => {
        const { line, column: character } = lines.positionAt(copy);
        return { path, text, position: { line, character } };
      });
    });
}
