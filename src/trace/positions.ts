import path from "node:path";
import { pathToFileURL } from "node:url";
import { asBytes, asText } from "../platform/bytes.js";
import { showPath } from "../platform/paths.js";
import type { Mention, Resolver } from "./resolver.js";

// A line is handled as Latin-1, one character a byte, so that what is not a position keeps its bytes.

export const ONE_COLOUR = String.raw`\x1b\[[\d;]*m`;
export const COLOUR = `(?:${ONE_COLOUR})*`;
/** What follows a path. Each form has the same four groups: a lead, the line, and perhaps a separator and the column. */
const FORMS = [
  String.raw`(${COLOUR}:${COLOUR})(\d{1,9})(?:(${COLOUR}:${COLOUR})(\d{1,9}))?(?!\d)`,
  String.raw`(\()(\d{1,9})(,)(\d{1,9})(?=\))`,
  String.raw`(", line )(\d{1,9})()()(?!\d)`,
];
const POSITION = new RegExp(FORMS.join("|"), "g");
/** A path may start after any of these. It may also hold them, so each is tried. */
const BOUNDARY = new RegExp(`${ONE_COLOUR}|[ \\t\\r("'\`[<=@,:]`, "g");
const LONGEST_PATH = 1024;
const MAX_CANDIDATES = 24;

/** The longest name that ends at `end` and is a file or an output. */
function pathBefore(
  line: string,
  from: number,
  end: number,
  resolver: Resolver,
): { start: number; name: string; file: string } | undefined {
  const floor = Math.max(from, end - LONGEST_PATH);
  const before = line.slice(floor, end);
  const starts = Array.from(before.matchAll(BOUNDARY), ({ index, 0: boundary }) => index + boundary.length);
  for (const start of (floor === 0 ? [0, ...starts] : starts).slice(-MAX_CANDIDATES)) {
    const name = asText(before.slice(start));
    const file = resolver.fileOf(name);
    if (file !== undefined) return { start: floor + start, name, file };
  }
  return undefined;
}

/** A new path, in the manner of the old: a URL, absolute or relative. */
export function spelledLike(old: string, file: string): string {
  if (old.startsWith("file://")) return pathToFileURL(file).href;
  return path.isAbsolute(old) ? file : showPath(file);
}

/** A position in a log, and where it leads. */
export interface Rewrite {
  readonly mention: Mention;
  readonly origin: Mention | undefined;
}

/** Rewrites the generated positions in one line of a log. `last` is for the last position in any file. */
export function rewriteLine(line: string, resolver: Resolver): { text: string; last: Rewrite | undefined } {
  let last: Rewrite | undefined;
  let rewritten = "";
  let done = 0;
  let previous = 0;
  for (const match of line.matchAll(POSITION)) {
    const [lead, row, separator, column] = match.slice(
      1 + 4 * [1, 5, 9].findIndex((group) => match[group] !== undefined),
    );
    // A path holds no position, so it starts after the last one.
    const found = pathBefore(line, previous, match.index, resolver);
    previous = match.index + match[0].length;
    const mention = found && {
      file: found.file,
      line: Number(row) - 1,
      column: column ? Number(column) - 1 : undefined,
    };
    const origin = mention && mention.line >= 0 ? resolver.resolve(mention) : undefined;
    last = mention ? { mention, origin } : last;
    if (found === undefined || origin === undefined) continue;
    const name = asBytes(spelledLike(found.name, origin.file));
    rewritten += `${line.slice(done, found.start)}${name}${lead}${origin.line + 1}${column ? `${separator}${origin.column + 1}` : ""}`;
    done = previous;
  }
  return { text: rewritten + line.slice(done), last };
}
