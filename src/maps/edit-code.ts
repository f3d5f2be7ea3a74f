import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { TextEdit } from "../../tangle/document.js";
import { Lines } from "../../tangle/lines.js";
import { applyEdits } from "../../tangle/mapping/apply.js";

/** Generated code, and the `mappings` that lead from it to its source. */
export interface MappedCode {
  readonly code: string;
  readonly mappings: string;
}

/**
 * Applies edits that do not overlap, and moves the mappings with the code. A replacement maps to where the start of its
 * range did. `header` becomes the first lines, which map to nothing.
 */
export function editCode(before: MappedCode, edits: readonly TextEdit[], header: readonly string[] = []): MappedCode {
  const old = header.length > 0 ? before.code.replace(/^#!/, "//") : before.code;
  const top = header.map((line) => `${line}\n`).join("");
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const code = top + applyEdits(old, sorted);

  // magic-string's own maps end lines only at LF. JavaScript also ends them at CR, U+2028 and U+2029.
  const [oldLines, newLines] = [Lines.ofScript(before.code), Lines.ofScript(code)];
  const moved: SourceMapSegment[][] = Array.from({ length: newLines.count }, () => []);
  let [next, shift] = [0, top.length];
  for (const [oldLine, segments] of decode(before.mappings).entries()) {
    for (const segment of oldLine < oldLines.count ? segments : []) {
      const offset = oldLines.start(oldLine) + segment[0];
      for (let edit = sorted[next]; edit && edit.end <= offset; edit = sorted[++next])
        shift += edit.text.length - (edit.end - edit.start);
      const around = sorted[next];
      if (around && (around.start < offset || (around.start === offset && around.text === ""))) continue;
      const { line, column } = newLines.positionAt(offset + shift);
      segment[0] = column;
      moved[line]?.push(segment);
    }
  }
  return { code, mappings: encode(moved) };
}
