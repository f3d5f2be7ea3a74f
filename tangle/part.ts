import type { Place } from "./document.js";

/** One or more whole lines of code that lie together in a document, without the last one's line end. */
export interface Run {
  readonly start: number;
  readonly end: number;
  /** Spaces that go first: what is left of a tab of which a Markdown list or quote took some columns. */
  readonly pad: number;
  /** The lines that follow, where something lies between: the `>` of a quote, or a list's indentation. */
  readonly next: Run | undefined;
}

/** A path that a part asks to be written to, and where it says so. */
export interface FileClaim extends Place {
  readonly path: string;
}

/** An attribute's value. As a place, it is the whole attribute. */
export interface Setting extends Place {
  readonly value: string;
}

/** The `runner=` and `expect=` of a test whose body is only the steps. */
export interface ScriptTest {
  readonly runner: Setting;
  readonly expected: Setting;
}

/** One definition of a chunk. As a place, it is the header. */
export interface Part extends Place {
  readonly name: string;
  /** Where the name is written, perhaps with escapes. Undefined if it is made from a file's or a test's. */
  readonly nameStart: number | undefined;
  /** Undefined if it has no lines. */
  readonly body: Run | undefined;
  /** Named by `<<name>>=`, so that the name is a file's if nothing refers to it. */
  readonly hasNowebHeader: boolean;
  readonly language?: string | undefined;
  readonly file?: FileClaim | undefined;
  readonly mode?: number | undefined;
  readonly script?: ScriptTest | undefined;
  /** Its `replace` attribute. In a stage, it discards the earlier parts of its chunk. */
  readonly replaces?: Place | undefined;
  /** It is collapsed when it is woven. */
  readonly isHidden?: boolean | undefined;
}

/** Where a part's code ends, or its header if it has none. */
export function endOf(part: Pick<Part, "end" | "body">): number {
  let { end } = part;
  for (let run = part.body; run !== undefined; run = run.next) end = run.end;
  return end;
}

/** The root that noweb runs by default. It is not an output. */
export const DEFAULT_ROOT = "*";

export const TEST_PREFIX = "test: ";
export const TEST_SETUP = "test setup";

/** The name of a test, or of the set-up. Each document has its own chunks of such names. */
export function isTestName(name: string): boolean {
  return name.startsWith(TEST_PREFIX) || name === TEST_SETUP;
}

/** What stands before a part's lines in a list or a quote. */
export function prefixOf({ document: { text, lines }, start }: Pick<Part, "document" | "start">): string {
  // A quote takes one space after its `>`, so that must not be the code's.
  return text
    .slice(lines.start(lines.lineAt(start)), start)
    .replace(/[^>\t]/g, " ")
    .replace(/>$/, "> ");
}

/** A console test holds commands and what they print, and so no references. */
export function isConsoleTest({ name, language }: Pick<Part, "name" | "language">): boolean {
  return language === "console" && name.startsWith(TEST_PREFIX);
}
