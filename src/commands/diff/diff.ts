// How a program differs from an earlier version of itself, whatever became of its documents.

import { hunkLines, type PatchHunk, patchBetween } from "../../../tangle/diff/print.js";
import { Lines } from "../../../tangle/lines.js";
import { errorRangeToDocument } from "../../../tangle/mapping/ranges.js";
import { relativePath, showPath, withForwardSlashes } from "../../platform/paths.js";
import { allStagesOf, type Project } from "../../project/project.js";
import { modulesOf, type VirtualModule } from "../../workspace/modules.js";

function outputsOf(project: Project): Map<string, VirtualModule> {
  const outputs = [...modulesOf(project).values()].filter(({ kind }) => kind === "output");
  return new Map(outputs.map((module) => [relativePath(project.root, module.file), module]));
}

/** Where a hunk's first change is in the documents. In a file that is gone, that is where it was. */
function placeOf({ lines, oldStart, newStart }: PatchHunk, module: VirtualModule, isGone: boolean): string {
  const { expansion, chunk } = module;
  const changed = lines.findIndex((line) => line[0] !== " ");
  const offset = Lines.of(expansion.text).start((isGone ? oldStart : newStart) + changed);
  const code = offset + Math.max(0, expansion.text.slice(offset, offset + 500).search(/\S/));
  const { document, start } = errorRangeToDocument(expansion, code, code + 1) ?? chunk.header;
  return `${withForwardSlashes(showPath(document.path))}:${document.lines.lineAt(start) + 1}`;
}

function modeOf(module: VirtualModule | undefined): string | undefined {
  const output = module?.project.program.outputs.find(({ chunk }) => chunk === module.chunk);
  return module && `100${(output?.mode ?? 0o644).toString(8).padStart(3, "0")}`;
}

/** `shown` has the changes that have been printed for another stage, and gets the new ones. */
function stageDiff(before: Project, now: Project, shown: Set<string>): string[] {
  const [was, is] = [outputsOf(before), outputsOf(now)];
  const note = now.stage === undefined ? "" : `\t(at stage ${now.stage})`;
  return [...new Set([...was.keys(), ...is.keys()])].sort().flatMap((name) => {
    const [older, newer] = [was.get(name), is.get(name)];
    const keyOf = ({ lines }: PatchHunk): string => [name, ...lines.filter((line) => line[0] !== " ")].join("\n");
    const hunks = patchBetween(older?.expansion.text ?? "", newer?.expansion.text ?? "").filter(
      (one) => !shown.has(keyOf(one)),
    );
    const [oldMode, newMode] = [modeOf(older), modeOf(newer)];
    const modes = !older
      ? [`new file mode ${newMode}`]
      : !newer
        ? [`deleted file mode ${oldMode}`]
        : oldMode === newMode
          ? []
          : [`old mode ${oldMode}`, `new mode ${newMode}`];
    const modeKey = [name, ...modes].join("\n");
    if (hunks.length === 0 && (modes.length === 0 || shown.has(modeKey))) return [];
    for (const key of [modeKey, ...hunks.map(keyOf)]) shown.add(key);
    const names = [
      `--- ${older ? `a/${name}` : "/dev/null"}${note}`,
      `+++ ${newer ? `b/${name}` : "/dev/null"}${note}`,
    ];
    return [
      `diff --git a/${name} b/${name}`,
      ...modes,
      ...(hunks.length > 0 ? names : []),
      ...hunks.flatMap((hunk) => hunkLines(hunk, placeOf(hunk, (newer ?? older) as VirtualModule, !newer))),
    ];
  });
}

/** A unified diff of the outputs. The changes that only an earlier stage has come last, for the stages that both have. */
export function programDiff(before: Project, now: Project): string[] {
  const shown = new Set<string>();
  const earlier = allStagesOf(now).filter(({ stage }) => stage !== undefined && before.at(stage).stage === stage);
  return [now, ...earlier].flatMap((stage) => stageDiff(before.at(stage.stage), stage, shown));
}
