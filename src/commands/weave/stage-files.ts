// The files of a program as each stage leaves them.

import type { Chunk } from "../../../tangle/chunk.js";
import { expand } from "../../../tangle/expand.js";
import { MIB } from "../../../tangle/limits.js";
import type { Stage } from "../../../tangle/stages/stages.js";
import type { CrossReferences } from "../../project/cross-references.js";
import { atStage, fileOfOutput, type Project } from "../../project/project.js";
import type { Site } from "./site.js";

/** Bytes of expanded code. A few lines can expand to far more than anyone reads, or Shiki gets through. */
export const MAX_SHOWN = 32 * MIB;

/** A file that has not changed shares the page of its earlier version. */
export interface StageFile {
  readonly chunk: Chunk;
  readonly page: string;
  readonly change: "new" | "changed" | undefined;
}

export interface StageFiles {
  readonly stage: Stage;
  /** The page that lists them. */
  readonly page: string;
  readonly files: ReadonlyMap<string, StageFile>;
  readonly removed: readonly string[];
}

/** The outputs that get a page, by file. */
export function wovenOutputs(project: Project, references: CrossReferences): Map<string, Chunk> {
  const { outputs, expandable } = project.program;
  const woven = outputs.filter(({ chunk }) => references.entriesOf(chunk).length > 0);
  const chunks = woven.map(({ chunk }) => chunk);
  const fitting = new Set(expandable(chunks, MAX_SHOWN));
  return new Map(woven.filter(({ chunk }) => fitting.has(chunk)).map((one) => [fileOfOutput(project, one), one.chunk]));
}

export function filesOfStages(project: Project, references: CrossReferences, site: Site): StageFiles[] {
  let before = new Map<string, StageFile & { text: string }>();
  return project.program.stages.map((stage) => {
    const staged = atStage(project, stage);
    const files: typeof before = new Map();
    for (const [file, chunk] of wovenOutputs(staged, references)) {
      const [{ text }, old] = [expand(chunk), before.get(file)];
      const change = old?.text === text ? undefined : old ? "changed" : "new";
      const own = (): string => (old && !change ? old.page : site.claimStagePage(stage.folder, file));
      files.set(file, { chunk, text, change, page: staged === project ? site.pageOfFile(file) : own() });
    }
    const removed = [...before.keys()].filter((file) => !files.has(file));
    before = files;
    return { stage, page: site.claimStagePage(stage.folder), files, removed };
  });
}
