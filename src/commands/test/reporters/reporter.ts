import type { FileResult } from "../results.js";

/** Makes the text of a report, a piece at a time. */
export interface Reporter {
  /** Called for each file, in order, once it is over. */
  file(result: FileResult): string;
  end(results: readonly FileResult[]): string;
}

export function indented(text: string, prefix: string): string {
  return text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => `${(prefix + line).trimEnd()}\n`)
    .join("");
}
