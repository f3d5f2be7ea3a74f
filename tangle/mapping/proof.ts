// Checks that edited documents give the edited outputs. It trusts nothing but the reader and the expander.
import { Lines } from "../lines.js";
import type { Program } from "../program.js";
import type { Copy, CopyTree } from "./copies.js";
import type { EditedCopy } from "./split.js";

function withoutBlanks(text: string): string {
  return text.replace(/(?<=^|\n)[ \t]+(?=\n|$)/g, "");
}

/** Whether the documents still have the same parts, so that nothing but code has changed. */
export function hasSameParts(before: Program, after: Program): boolean {
  return before.readings.every(({ parts }, index) => {
    const now = after.readings[index]?.parts;
    if (now === parts) return true;
    for (let part = 0; part < parts.count; part++)
      if (now?.count !== parts.count || now.name(part) !== parts.name(part)) return false;
    return true;
  });
}

/**
 * Compares an edited output with what the documents give now, apart from white space on blank lines and the copies
 * that `mayDiffer`. Gives an offset in the edited text at which they differ, or undefined. Adds to `confirmed` the
 * copies of the new tree that were edited.
 */
export function findDifference(
  text: string,
  root: EditedCopy,
  tree: CopyTree,
  mayDiffer: (copy: EditedCopy) => boolean,
  confirmed: Set<Copy>,
): number | undefined {
  const [wanted, given] = [[], []] as [string[], string[]];
  let [wantedAt, givenAt] = [0, 0];
  const starts = [0];

  function cutOut(edited: EditedCopy, copy: Copy | undefined): number | undefined {
    if (copy?.chunk.id !== edited.old.chunk.id) return edited.start;
    if (edited.change) {
      confirmed.add(copy);
      for (const [index, child] of edited.change.children.entries()) {
        const difference = cutOut(child, copy.children[index]);
        if (difference !== undefined) return difference;
      }
    } else if (mayDiffer(edited)) {
      wanted.push(text.slice(wantedAt, edited.start));
      given.push(tree.text.slice(givenAt, copy.start));
      [wantedAt, givenAt] = [edited.end, copy.end];
      starts.push(wantedAt);
    }
    return undefined;
  }

  const difference = cutOut(root, tree.root);
  if (difference !== undefined) return difference;
  wanted.push(text.slice(wantedAt));
  // A noweb chunk without lines gives a line end.
  given.push(text === "" && tree.text === "\n" ? "" : tree.text.slice(givenAt));
  for (const [index, piece] of wanted.entries()) {
    if (piece === given[index]) continue;
    const [lines, others] = [piece, given[index] as string].map((one) => withoutBlanks(one).split("\n")) as [
      string[],
      string[],
    ];
    const line = lines.findIndex((one, at) => one !== others[at]);
    if (line === -1 && lines.length === others.length) continue;
    return (starts[index] as number) + Lines.of(piece).start(line === -1 ? lines.length : line);
  }
  return undefined;
}
