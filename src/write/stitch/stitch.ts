import fs from "node:fs";
import type { Chunk } from "../../../tangle/chunk.js";
import { Alignment } from "../../../tangle/diff/alignment.js";
import { expand } from "../../../tangle/expand.js";
import { Lines } from "../../../tangle/lines.js";
import { showPlace } from "../../../tangle/report.js";
import { render } from "../../maps/render.js";
import { memoized } from "../../platform/lists.js";
import { relativePath, showPath } from "../../platform/paths.js";
import { documentIn, fileOfOutput, type Project } from "../../project/project.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../commit.js";
import { withLock } from "../lock.js";
import { planTangle } from "../outputs.js";
import { isGenerated } from "../ownership.js";
import { type OutputRecord, stateFolder } from "../state.js";
import { changeDocuments, finishKilledRun, type StitchedOutput } from "../transaction.js";
import type { HandEdit } from "./hand-edits.js";
import { planStitch, type StitchOptions, type StitchPlan } from "./plan.js";

export interface StitchResult extends WriteResult {
  readonly plan: StitchPlan;
  /** The documents that were written. */
  readonly documents: readonly string[];
}

function stitchedOutput({ root }: Project, { output, existing }: HandEdit, known?: OutputRecord): StitchedOutput {
  const documents = [...new Set(output.chunk.parts.map(({ document }) => relativePath(root, document.path)))];
  const origin = existing.wasAdopted ? "adopted" : isGenerated(root, existing) ? undefined : "found";
  return { path: output.path, code: existing.code, record: known ?? { outDir: "", documents, hashes: [], origin } };
}

function stitchNow({ projects, selection }: Workspace, options: StitchOptions): StitchResult {
  const { root } = selection;
  const finished = finishKilledRun(
    root,
    (file) =>
      documentIn(projects.open({ root, named: [] }), file) !== undefined ||
      documentIn(projects.open(selection), file) !== undefined,
  );
  projects.invalidate();
  const plan = planStitch(projects.open(selection), options);
  const compared = new Map(
    [...plan.unedited, ...plan.edits].map((one) => [one.file, { bytes: one.bytes, isStitched: "base" in one }]),
  );
  const outputs = planTangle(plan.project, { outputs: plan.outputs, compared });
  const stitched = plan.edits.map((edit) =>
    stitchedOutput(plan.project, edit, outputs.records.stored.get(edit.output.path)),
  );
  const result = changeDocuments(projects, { root, writes: plan.writes, outputs, stitched });
  return { ...result, plan, documents: [...new Set([...finished, ...plan.writes.map(({ file }) => file)])] };
}

/** Writes the edits that were made to outputs into their documents, and tangles again. Throws the conflicts, and then has written nothing. */
export function stitch(workspace: Workspace, options: StitchOptions = {}): StitchResult {
  const folder = stateFolder(workspace.selection.root);
  return fs.existsSync(folder) ? withLock(folder, () => stitchNow(workspace, options)) : stitchNow(workspace, options);
}

/** What was stitched, and where else that shows, in words. */
export function describeStitch({ plan, documents }: StitchResult): string[] {
  const { project, otherCopies } = plan;
  const placesOf = memoized((root: Chunk): ((offset: number) => string)[] => {
    const { graph, outputs: all } = project.program;
    const now = root.graph === graph ? root : (graph.find(root.header.document, root.name) ?? root);
    const outputs = all.filter(({ chunk }) => chunk === now);
    if (outputs.length === 0) return [() => `${showPlace(now.header, showPath)} (<<${root.name}>>)`];
    return outputs.map((output) => {
      const file = fileOfOutput(project, output);
      const { text } = render(now, file, project.settings.markers ?? true).expansion();
      const [alignment, lines] = [Alignment.between(expand(root).text, text), Lines.of(text)];
      return (offset) => `${showPath(file)}:${lines.lineAt(alignment.gapAt(offset).newEnd) + 1}`;
    });
  });
  return [
    ...documents.map((file) => `stitched ${showPath(file)}`),
    ...otherCopies.flatMap(({ root, chunk, offset }) =>
      placesOf(root).map((at) => `the edit to <<${chunk.name}>> also changes ${at(offset)}`),
    ),
  ];
}
