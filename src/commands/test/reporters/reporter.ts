import type { FileResult } from "../results.js";

/** Makes the text of a report, a piece at a time. */
export interface Reporter {
  /** Called for each file, in order, once it is over. */
  file(result: FileResult): string;
  /** `summary` has the lines that go before the totals. */
  end(results: readonly FileResult[], summary: readonly string[]): string;
}

export function indented(text: string, prefix: string): string {
  return text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => `${(prefix + line).trimEnd()}\n`)
    .join("");
}
