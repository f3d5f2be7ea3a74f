import fs from "node:fs";
import type { Chunk } from "../../../tangle/chunk.js";
import { Alignment } from "../../../tangle/diff/alignment.js";
import { Lines } from "../../../tangle/lines.js";
import { showPlace } from "../../../tangle/report.js";
import { render } from "../../maps/render.js";
import { DiagnosticError } from "../../platform/errors.js";
import { memoized } from "../../platform/lists.js";
import { relativePath, showPath } from "../../platform/paths.js";
import { documentIn, fileOfOutput, type Project } from "../../project/project.js";
import type { Workspace } from "../../workspace/workspace.js";
import { commit, type WriteResult } from "../commit.js";
import { withLock } from "../lock.js";
import { planTangle } from "../outputs.js";
import { isGenerated } from "../ownership.js";
import { stateFolder } from "../state.js";
import { finishKilledRun, type StitchedOutput, writeDocuments } from "./documents.js";
import type { HandEdit } from "./hand-edits.js";
import { planStitch, type StitchOptions, type StitchPlan } from "./plan.js";

export interface StitchResult extends WriteResult {
  readonly plan: StitchPlan;
  /** The documents that were written. */
  readonly documents: readonly string[];
}

function stitchedOutput({ root }: Project, { output, existing, record }: HandEdit): StitchedOutput {
  const documents = [...new Set(output.chunk.parts.map(({ document }) => relativePath(root, document.path)))];
  const fresh = {
    outDir: "",
    documents,
    hashes: [],
    wasFound: isGenerated(root, existing) ? undefined : (true as const),
  };
  return { path: output.path, code: existing.code, record: record ?? fresh };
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
  const stitched = new Map(plan.edits.map(({ file, bytes }) => [file, bytes]));
  const tangle = planTangle(plan.project, { outputs: plan.outputs, stitched });
  if (tangle.refusals.length > 0) throw new DiagnosticError(tangle.refusals);
  const writes = plan.documents.map(({ write }) => write);
  if (writes.length > 0)
    writeDocuments(
      root,
      writes,
      plan.edits.map((edit) => stitchedOutput(plan.project, edit)),
    );
  const result = commit(tangle);
  const documents = [...finished, ...writes];
  projects.ownWrites.note([...documents.map(({ file, after }) => ({ file, content: [after] })), ...result.done]);
  projects.invalidate("text");
  return { ...result, plan, documents: [...new Set(documents.map(({ file }) => file))] };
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
    const outputs = project.program.outputs.filter(({ chunk }) => chunk === root);
    if (outputs.length === 0) return [() => `${showPlace(root.header, showPath)} (<<${root.name}>>)`];
    return outputs.map((output) => {
      const file = fileOfOutput(project, output);
      const { bare, expansion } = render(root, file, project.settings.markers ?? true);
      const { text } = expansion();
      const [alignment, lines] = [Alignment.between(bare.text, text), Lines.of(text)];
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
