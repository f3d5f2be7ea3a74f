import type { Project } from "../../project/project.js";

/** Characters of documents, from which on the saving is more than it costs to load `node:v8`. */
const LARGE = 4_000_000;

/**
 * V8 enlarges its young generation when a long output survives in it, and first touching that memory is a
 * twentieth of a large tangle. V8's flags come and go, so this is only for those of Node 20 and 22.
 */
export function keepHeapSmall({ program }: Project): void {
  const size = program.readings.reduce((sum, { document }) => sum + document.text.length, 0);
  if (size > LARGE && Number.parseInt(process.versions.v8, 10) < 13)
    process.getBuiltinModule("node:v8").setFlagsFromString("--semi-space-growth-factor=1");
}
