import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Resolver } from "./resolver.js";

// A line is handled as Latin-1, one character a byte, so that what is not a position keeps its bytes.

const ONE_COLOUR = String.raw`\x1b\[[\d;]*m`;
const COLOUR = `(?:${ONE_COLOUR})*`;
/** What follows a path. Each form has the same four groups: a lead, the line, and perhaps a separator and the column. */
const FORMS = [
  String.raw`(${COLOUR}:${COLOUR})(\d{1,9})(?:(${COLOUR}:${COLOUR})(\d{1,9}))?(?!\d)`,
  String.raw`(\()(\d{1,9})(,)(\d{1,9})(?=\))`,
  String.raw`(", line )(\d{1,9})()()(?!\d)`,
];
const POSITION = new RegExp(FORMS.join("|"), "g");
/** A path may start after any of these. It may also hold them, so each is tried. */
const BOUNDARY = new RegExp(String.raw`${ONE_COLOUR}|[ \t\r("'\`[<=@,:]`, "g");
const LONGEST_PATH = 1024;
const MAX_CANDIDATES = 24;

function asText(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString();
}

function fileOf(name: string): string | undefined {
  if (!name.startsWith("file://")) return /\p{Cc}/u.test(name) ? undefined : path.resolve(name);
  try {
    return fileURLToPath(name);
  } catch {
    return undefined;
  }
}

/** The longest name that ends at `end` and is a file or an output. */
function pathBefore(
  line: string,
  from: number,
  end: number,
  resolver: Resolver,
): { start: number; name: string; file: string } | undefined {
  const floor = Math.max(from, end - LONGEST_PATH);
  const before = line.slice(floor, end);
  // A time of day, or a port, has no letter in its last word.
  if (!/[A-Za-z][^ :/\\]*$/.test(before.slice(-255))) return undefined;
  const starts = Array.from(before.matchAll(BOUNDARY), ({ index, 0: boundary }) => index + boundary.length);
  for (const start of (floor === 0 ? [0, ...starts] : starts).slice(-MAX_CANDIDATES)) {
    const name = asText(before.slice(start));
    // What follows `https:` is no path.
    const file = name === "" || name.startsWith("//") ? undefined : fileOf(name);
    if (file !== undefined && resolver.knows(file)) return { start: floor + start, name, file };
  }
  return undefined;
}

/** A new path, in the manner of the old: a URL, absolute or relative. */
function spelledLike(old: string, file: string): string {
  if (old.startsWith("file://")) return pathToFileURL(file).href;
  return path.isAbsolute(old) ? file : path.relative(".", file);
}

/** Rewrites the generated positions in one line of a log. */
export function rewriteLine(line: string, resolver: Resolver): string {
  let rewritten = "";
  let done = 0;
  for (const match of line.matchAll(POSITION)) {
    const [lead, row, separator, column] = match.slice(
      1 + 4 * [1, 5, 9].findIndex((group) => match[group] !== undefined),
    );
    const found = pathBefore(line, done, match.index, resolver);
    const mention = found && {
      file: found.file,
      line: Number(row) - 1,
      column: column ? Number(column) - 1 : undefined,
    };
    const origin = mention && mention.line >= 0 ? resolver.resolve(mention) : undefined;
    if (found === undefined || origin === undefined) continue;
    const name = Buffer.from(spelledLike(found.name, origin.file)).toString("latin1");
    rewritten += `${line.slice(done, found.start)}${name}${lead}${origin.line + 1}${column ? `${separator}${origin.column + 1}` : ""}`;
    done = match.index + match[0].length;
  }
  return rewritten + line.slice(done);
}

/** A line that grows past this is passed on in pieces, so that memory stays bounded. */
const LONGEST_LINE = 1 << 20;

/** Rewrites a stream a line at a time, and gives each line as soon as it is whole. */
export async function* rewriteStream(input: AsyncIterable<Buffer>, resolver: Resolver): AsyncGenerator<Buffer> {
  const rewrite = (lines: string): Buffer =>
    Buffer.from(
      lines
        .split("\n")
        .map((line) => rewriteLine(line, resolver))
        .join("\n"),
      "latin1",
    );
  let rest = "";
  for await (const bytes of input) {
    const text = bytes.toString("latin1");
    const cut =
      rest.length > LONGEST_LINE
        ? Math.max(text.lastIndexOf("\n"), text.lastIndexOf(" ")) + 1 || text.length
        : text.lastIndexOf("\n") + 1;
    if (cut > 0) yield rewrite(rest + text.slice(0, cut));
    rest = cut > 0 ? text.slice(cut) : rest + text;
  }
  if (rest !== "") yield rewrite(rest);
}
