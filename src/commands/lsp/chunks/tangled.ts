import { reachedFrom } from "../../../../tangle/chunk.js";
import { expand } from "../../../../tangle/expand.js";
import { Lines } from "../../../../tangle/lines.js";
import { firstCopies } from "../../../../tangle/mapping/ranges.js";
import { DEFAULT_ROOT, endOf } from "../../../../tangle/part.js";
import { partAt } from "../../../../tangle/program.js";
import type { Cursor } from "../cursor.js";
import type { TangledPlace } from "../requests.js";
import { chunkOfPart } from "./names.js";

/** Where the code at the cursor stands in the outputs, which are given without markers. */
export function tangledAt(cursor: Cursor): TangledPlace[] {
  const { project, document, offset } = cursor;
  const { program } = project;
  const part = partAt(project.program, document, offset);
  const inner = part && chunkOfPart(project, part);
  if (part === undefined || inner === undefined) return [];
  const roots = [
    ...program.outputs,
    ...program.graph.named(DEFAULT_ROOT).map((chunk) => ({ path: DEFAULT_ROOT, chunk })),
  ];
  return roots
    .filter(
      ({ chunk }) => reachedFrom([chunk]).has(program.graph.chunk(inner.id)) && program.expandable([chunk]).length > 0,
    )
    .flatMap(({ path, chunk }) => {
      const { text, spans } = expand(chunk, { tracesUses: true });
      const lines = Lines.of(text);
      return firstCopies(spans, { document, start: offset, end: endOf(part) }).map((copy) => {
        const { line, column: character } = lines.positionAt(copy);
        return { path, text, position: { line, character } };
      });
    });
}
