// `#region NAME` … `#endregion`, in any language's comments.

import type { Range } from "../../../tangle/document.js";

const MARKER = /^[^\w\n]*(?:REM\s+|pragma\s+)?#\s?(end)?region\b(.*)$/gim;
const CLOSER = /\s*(?:\*\/\}?|-->|\*\)|-\}|#\}|%>)\s*$/;

export interface Region {
  readonly name: string;
  /** Its lines, without those that start or end a region inside it. Undefined if it never ends. */
  readonly ranges: readonly Range[] | undefined;
}

export function regionsIn(text: string): Region[] {
  const markers = Array.from(text.matchAll(MARKER), ({ 0: line, 1: isEnd, 2: rest = "", index }) => ({
    name: rest.replace(CLOSER, "").trim(),
    isEnd: isEnd !== undefined,
    start: index,
    end: index + line.length + 1,
  }));
  const ends = new Map<number, number>();
  const open: number[] = [];
  for (const [index, { name, isEnd }] of markers.entries()) {
    if (!isEnd) open.push(index);
    // Regions may overlap if their ends have names.
    const named = open.findLastIndex((one) => markers[one]?.name === name);
    const [ended] = isEnd ? open.splice(named, 1) : [];
    if (ended !== undefined) ends.set(ended, index);
  }
  return markers.flatMap(({ name, isEnd }, first) => {
    const inside = markers.slice(first, (ends.get(first) ?? 0) + 1);
    const ranges = inside.slice(1).map(({ start }, index) => ({ start: (inside[index] as Range).end, end: start }));
    return isEnd || name === "" ? [] : { name, ranges: ends.has(first) ? ranges : undefined };
  });
}
