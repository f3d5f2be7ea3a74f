// Which side changed: an output's file, its documents, or both. This is a pure function of the evidence.

import { findConflictMarker } from "../../../tangle/conflict-markers.js";
import { distanceBetween, mergeTexts } from "../../../tangle/diff/merge.js";
import { matchSequences } from "../../../tangle/diff/sequences.js";

/** Some version of an output. Its code is undefined if only its hash is known. */
export interface Version {
  readonly code: string | undefined;
}

/** All code is plain: it has no markers, and its lines end in LF. */
export interface Evidence<V extends Version> {
  /** What the file holds. */
  readonly file: string;
  /** What the documents give now. */
  readonly documents: string;
  /** The version that the file's map was made for, unless litmap left that map there itself. */
  readonly sealed?: V | undefined;
  /** The version that git has put in place since litmap last wrote the file. */
  readonly checkedOut?: V | undefined;
  /** What litmap last wrote. */
  readonly written?: V | undefined;
  /** Versions that git or an editor may have brought back without a trace, the likeliest first. */
  readonly earlier: readonly V[];
  /** Pairs of unedited versions that git may have merged into the file. */
  readonly merges: readonly (readonly [string, string])[];
}

export type Finding<V extends Version> =
  /** The file has nothing that the documents lack. */
  | { readonly side: "documents" }
  /** The file was edited, starting from `base`. The documents may have changed since then too. */
  | { readonly side: "file"; readonly base: V & { readonly code: string } }
  /** Git made the file from two unedited versions, perhaps with conflicts. */
  | { readonly side: "git" }
  /** The file has conflict markers, and may have edits too. */
  | { readonly side: "conflict" }
  /** No base is known, or those that are plausible give different results. */
  | { readonly side: "unknown" };

/** With `merge.conflictStyle=diff3`, the common ancestor stands between the second and the third marker. */
const ALL_MARKERS = /^(?:\|{7}(?: .*)?\n(?:.*\n)*?)?(?:<{7}|={7}|>{7})(?: .*)?\n/gm;

/** Whether some code has only lines of the two sides, and every line that they have in the same place. */
function isMergeOf(code: string, sides: readonly [string, string]): boolean {
  const [ours, theirs] = sides.map((text) => text.split("\n")) as [string[], string[]];
  const [lines, known] = [new Set(code.replace(ALL_MARKERS, "").split("\n")), new Set([...ours, ...theirs])];
  return (
    [...lines].every((line) => known.has(line)) &&
    matchSequences(ours, theirs).a.every((at) => lines.has(ours[at] as string))
  );
}

function hasCode<V extends Version>(version: V | undefined): version is V & { code: string } {
  return version?.code !== undefined;
}

/**
 * The base is whatever was put in place last, as far as that is known. Another version is plausible too if the file is
 * nearer to it, because the file may have been restored from it. Then all of them must lead to the same code.
 */
export function whichSideChanged<V extends Version>(evidence: Evidence<V>): Finding<V> {
  const { file, documents, sealed, checkedOut, written, earlier, merges } = evidence;
  const [base, ...others] = [sealed, checkedOut, written, ...earlier].filter((version) => version !== undefined);
  if (file === documents || file === base?.code) return { side: "documents" };
  if (merges.some((sides) => isMergeOf(file, sides))) return { side: "git" };
  if (findConflictMarker(file, documents) !== -1) return { side: "conflict" };
  if (!hasCode(base)) return { side: "unknown" };

  const resultFrom = (code: string): string | undefined => {
    const { text, clashes } = mergeTexts(code, file, documents);
    return clashes.length === 0 ? text : undefined;
  };
  const result = resultFrom(base.code);
  const rivals = new Set(others.filter(hasCode).map(({ code }) => code));
  rivals.delete(base.code);
  const distance = rivals.size > 0 ? distanceBetween(base.code, file) : 0;
  for (const code of rivals) {
    const nearerBy = distance - distanceBetween(code, file);
    const other = nearerBy < 0 ? undefined : resultFrom(code);
    // Where a line was changed twice, the file is as near to both versions, and only the newer one merges.
    const isPlausible = nearerBy > 0 || other !== undefined;
    if (isPlausible && (other === undefined || other !== result)) return { side: "unknown" };
  }
  return result === documents ? { side: "documents" } : { side: "file", base };
}
