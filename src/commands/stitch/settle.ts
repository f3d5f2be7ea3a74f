// An editor may save a file in several writes. Half of one would read as the deletion of the rest.

import { setTimeout } from "node:timers/promises";
import { isError } from "../../../tangle/diagnostic.js";
import { hashOf } from "../../platform/hash.js";
import { realPath } from "../../platform/paths.js";
import { openForWriting } from "../../platform/processes.js";
import type { Workspace } from "../../workspace/workspace.js";
import { plainCode } from "../../write/ownership.js";
import { type Comparison, Sides } from "../../write/sides/evidence.js";
import { Records } from "../../write/state.js";
import { compareFiles, hasChanged } from "../../write/stitch/hand-edits.js";

const POLL_MS = 50;
/** How long a file that seems to be cut short must stay as it is. */
const SUSPECT_MS = 2000;
/** Some programs never close a file. */
const OPEN_MS = 30_000;

function lastLineOf(code: string): string {
  const text = code.trimEnd();
  return text.slice(text.lastIndexOf("\n") + 1).trim();
}

function seemsCutShort({ file, existing, bare }: Comparison): boolean {
  const { text } = plainCode(file, existing.code, bare);
  return (
    text.length < bare.length &&
    (!text.endsWith("\n") || bare.startsWith(text) || lastLineOf(text) !== lastLineOf(bare))
  );
}

/** Waits until no edited output and no document is still being written, as far as that can be told. */
export async function untilSaved(workspace: Workspace): Promise<void> {
  for (let [seen, since] = ["", Date.now()]; ; await setTimeout(POLL_MS)) {
    workspace.projects.invalidate();
    const { project } = workspace;
    const { readings } = project.program;
    const sides = new Sides(project, new Records(project.root));
    const changed = project.diagnostics.some(isError) ? [] : compareFiles(project, sides).filter(hasChanged);
    const state = hashOf(
      ...changed.map(({ bytes }) => bytes),
      ...readings.map(({ document }) => String(document.text.length)),
    );
    if (state !== seen) [seen, since] = [state, Date.now()];
    const files = [...changed.map(({ file }) => file), ...project.listing.files].map(realPath);
    const wait =
      openForWriting(files).length > 0
        ? OPEN_MS
        : changed.some(seemsCutShort)
          ? SUSPECT_MS
          : Number(changed.length > 0) * POLL_MS;
    if (Date.now() - since >= wait) return;
  }
}
