import path from "node:path";
import { printable } from "../../../../tangle/report.js";
import { writeAtomically } from "../../../platform/files.js";
import { relativePath, showPath } from "../../../platform/paths.js";
import type { Coverage } from "./lines.js";

function sortedLines(lines: ReadonlyMap<number, number>): { line: number; count: number }[] {
  return Array.from(lines, ([line, count]) => ({ line: line + 1, count })).sort((a, b) => a.line - b.line);
}

/** Writes `coverage/lcov.info` below the root, with paths from the root. */
export function writeLcov(root: string, coverage: Coverage): void {
  const records = Array.from(coverage, ([file, lines]) => {
    const rows = sortedLines(lines);
    const data = rows.map(({ line, count }) => `DA:${line},${count}\n`).join("");
    return `TN:\nSF:${printable(relativePath(root, file))}\n${data}LF:${rows.length}\nLH:${rows.filter(({ count }) => count > 0).length}\nend_of_record\n`;
  });
  writeAtomically(path.join(root, "coverage", "lcov.info"), [Buffer.from(records.join(""))]);
}

/** Neighbours only: a range across prose would name lines that are not code. */
function asRanges(lines: readonly number[]): string {
  const ranges: [number, number][] = [];
  for (const line of lines) {
    const last = ranges.at(-1);
    if (last?.[1] === line - 1) last[1] = line;
    else ranges.push([line, line]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(", ");
}

export function coverageTable(coverage: Coverage): string {
  // Rounded down, so that 100% means all.
  const share = (run: number, all: number): string => `${all === 0 ? 100 : Math.floor((run / all) * 1000) / 10}%`;
  const row = (name: string, all: number, missed: number, ranges: string): string[] => [
    name,
    `${all - missed}/${all}`,
    share(all - missed, all),
    ranges,
  ];
  const documents = Array.from(coverage, ([file, lines]) => ({
    file,
    all: lines.size,
    missed: sortedLines(lines).flatMap(({ line, count }) => (count > 0 ? [] : line)),
  }));
  const sum = (count: (document: (typeof documents)[number]) => number): number =>
    documents.reduce((total, one) => total + count(one), 0);
  const rows = [
    ["document", "lines", "covered", "not run"],
    ...documents.map(({ file, all, missed }) => row(printable(showPath(file)), all, missed.length, asRanges(missed))),
    row(
      "all",
      sum(({ all }) => all),
      sum(({ missed }) => missed.length),
      "",
    ),
  ];
  const widths = [0, 1, 2].map((column) =>
    rows.reduce((width, cells) => Math.max(width, cells[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0);
  return rows.map((cells) => `${cells.map(pad).join("  ").trimEnd()}\n`).join("");
}
