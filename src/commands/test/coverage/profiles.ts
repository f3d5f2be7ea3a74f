import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { decode } from "@jridgewell/sourcemap-codec";
import { fileOfSource } from "../../../maps/origins.js";

/** A place in a source, from 0, and how often the code that it became was run. */
export interface Sample {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly generatedLine: number;
  readonly count: number;
}

interface Range {
  readonly startOffset: number;
  readonly endOffset: number;
  readonly count: number;
}

/** What Node writes for each process and worker under `NODE_V8_COVERAGE`. */
interface Profile {
  readonly result: readonly {
    readonly url: string;
    readonly functions: readonly { readonly ranges: readonly Range[] }[];
  }[];
  readonly "source-map-cache"?: Record<
    string,
    { readonly lineLengths: readonly number[]; readonly data: { sources: string[]; mappings: string } | null }
  >;
}

/** Makes a look-up of the count at an offset, which is that of the innermost range. Ask in rising order. */
function counter(ranges: readonly Range[]): (offset: number) => number {
  const sorted = ranges.toSorted((a, b) => a.startOffset - b.startOffset || b.endOffset - a.endOffset);
  const open: Range[] = [];
  let next = 0;
  return (offset) => {
    while (next < sorted.length && (sorted[next] as Range).startOffset <= offset) open.push(sorted[next++] as Range);
    while (open.length > 0 && (open.at(-1) as Range).endOffset <= offset) open.pop();
    return open.at(-1)?.count ?? 0;
  };
}

function readProfile(file: string): Profile {
  try {
    return JSON.parse(fs.readFileSync(file, "utf8"));
  } catch {
    // Its process was killed while writing it.
    return { result: [] };
  }
}

/**
 * The samples of each run of each module that has a map. Every segment is looked up on its own. To map the
 * two ends of a range, as Node and c8 do, is wrong once chunks are out of order.
 */
export function* samplesIn(folder: string): Generator<{ module: string; samples: Sample[] }> {
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    const profile = readProfile(path.join(folder, name));
    for (const { url, functions } of profile.result) {
      const cached = url.startsWith("file:") ? profile["source-map-cache"]?.[url] : undefined;
      if (!cached?.data?.sources) continue;
      const files = cached.data.sources.map(fileOfSource);
      const countAt = counter(functions.flatMap(({ ranges }) => ranges));
      const samples: Sample[] = [];
      let lineStart = 0;
      for (const [generatedLine, segments] of decode(cached.data.mappings).entries()) {
        for (const [generated, source, line = 0, column = 0] of segments) {
          if (source !== undefined)
            samples.push({
              file: files[source] as string,
              line,
              column,
              generatedLine,
              count: countAt(lineStart + generated),
            });
        }
        lineStart += (cached.lineLengths[generatedLine] ?? 0) + 1;
      }
      yield { module: fileURLToPath(url), samples };
    }
  }
}
