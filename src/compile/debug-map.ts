import { Lines } from "../../tangle/lines.js";
import type { Use } from "../../tangle/mapping/spans.js";
import type { Mapped } from "../maps/compose.js";
import type { SourcePosition } from "../maps/origins.js";
import { COPY_COLUMN } from "../platform/inspector.js";

/** The first line of a module under a debugger. It marks the module as ours, and lies outside every function. */
export const PROLOGUE = "// litmap\n";

type Segment = Mapped["lines"][number][number];

/** Where one copy of a line starts: at the segment that holds its leftmost word. */
interface Start {
  readonly origin: SourcePosition;
  readonly segment: Segment;
}

const IMPORT = /^\s*import\s*[^\s(.]/;

function referenceOf({ reference: { document, start }, outer }: Use): SourcePosition {
  return { file: document.path, document, ...document.lines.positionAt(start), use: outer };
}

function isOnImport({ document, line }: SourcePosition): boolean {
  return (
    document !== undefined && IMPORT.test(document.text.slice(document.lines.start(line), document.lines.end(line)))
  );
}

/** For each line that people wrote, its copies. An expansion also counts for the line of its reference. */
function startsOf({ code, lines }: Mapped): Iterable<Map<Use | undefined, Start>> {
  const codeLines = Lines.ofScript(code);
  const byLine = new Map<string, Map<Use | undefined, Start>>();
  const entered = new Set<Use>();

  function offer(origin: SourcePosition, segment: Segment): void {
    const key = `${origin.line} ${origin.file}`;
    const copies = byLine.get(key) ?? new Map<Use | undefined, Start>();
    const best = copies.get(origin.use);
    if (best === undefined || origin.column < best.origin.column)
      byLine.set(key, copies.set(origin.use, { origin, segment }));
  }

  for (const [line, segments] of lines.entries()) {
    // An import never stops, and that of a test is moved away from its other lines.
    const first = segments[0]?.origin;
    if (IMPORT.test(code.slice(codeLines.start(line), codeLines.end(line))) || (first && isOnImport(first))) continue;
    for (const segment of segments) {
      if (segment.origin) offer(segment.origin, segment);
      for (let use = segment.origin?.use; use && !entered.has(use); use = use.outer) {
        entered.add(use);
        offer(referenceOf(use), segment);
      }
    }
  }
  return byLine.values();
}

/**
 * Adds the segments by which a debugger finds each copy of a line, and the code for a line of references. They
 * stand between two true segments of the same column: going from code to document, readers take the first or the last.
 */
export function forDebugger(mapped: Mapped): Mapped {
  const aliases = new Map<Segment, SourcePosition[]>();
  for (const copies of startsOf(mapped)) {
    for (const [copy, { origin, segment }] of [...copies.values()].entries()) {
      const reference = origin === segment.origin ? [] : [origin];
      aliases.set(segment, [...(aliases.get(segment) ?? []), ...reference, { ...origin, column: COPY_COLUMN + copy }]);
    }
  }
  const withAliases = (segment: Segment): Segment[] => {
    const more = aliases.get(segment)?.map((origin) => ({ column: segment.column, origin }));
    return more ? [segment, ...more, segment] : [segment];
  };
  // A step stops where a module ends, which is on the line of the map's comment.
  const end = { column: 0, origin: mapped.lines.flat().findLast(({ origin }) => origin)?.origin };
  return {
    code: PROLOGUE + mapped.code.replace(/^#!/, "//"),
    lines: [[], ...mapped.lines.map((segments) => segments.flatMap(withAliases)), [end]],
  };
}
