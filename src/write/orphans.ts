// The policy for files that litmap wrote, and that no document asks for any more.

import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import { type Place, placeOfFile } from "../../tangle/document.js";
import { readSeal } from "../maps/seal.js";
import { readIfPresent } from "../platform/files.js";
import { isFile, isInside, realPath } from "../platform/paths.js";
import type { Project } from "../project/project.js";
import { describeEdits } from "./describe-edits.js";
import { examine, withoutMarkers } from "./ownership.js";
import type { Planner } from "./planner.js";
import { type OutputRecord, readCopy } from "./state.js";

export function removeMap(planner: Planner, output: string, place: Place): void {
  planner.remove(`${output}.map`, place, (before) => (readSeal(before)?.output ? {} : undefined));
}

/** A file that was there before litmap stays, without the markers and the map comment that would now mislead. */
function giveBack(planner: Planner, named: string, record: OutputRecord): void {
  const file = realPath(named);
  const before = isFile(file) && isInside(planner.plan.outDir, file) ? readIfPresent(file) : undefined;
  if (before === undefined) return;
  const place = placeOfFile(named);
  const { isOurs, code } = examine(named, before, record);
  const plain = withoutMarkers(code);
  if (isOurs && plain !== before.toString().replaceAll("\r\n", "\n"))
    planner.write({ file, content: [Buffer.from(plain)], place, judge: () => ({}) });
}

/** An output is an orphan only if this run has read, or seen the end of, every document that defined it. */
export function planOrphans(planner: Planner, project: Project, deleted: readonly string[] = []): void {
  const { root, program, chosen, named } = project;
  const known = new Set([...(chosen ?? program.readings.map(({ document }) => document.path)), ...deleted]);
  const isGone = (file: string): boolean =>
    !isFile(file) && (named.length === 0 || named.some((folder) => isInside(folder, file)));
  const isOver = ({ documents }: OutputRecord): boolean =>
    documents.map((name) => path.resolve(root, name)).every((file) => known.has(file) || isGone(file));
  for (const { file, record } of planner.leftovers(isOver)) {
    const place = placeOfFile(file);
    if (record.wasFound) giveBack(planner, file, record);
    else
      planner.remove(file, place, (before) => {
        const existing = examine(file, before, record);
        if (existing.isOurs) return {};
        const notes = describeEdits(existing.code, readCopy(root, record), undefined, place);
        const fix = "pass --force to remove it, or delete .litmap to keep it as a file of your own";
        return {
          refusal: error("no document generates this file any more, but it was edited, so it was not removed", place, {
            notes,
            fix,
          }),
        };
      });
    removeMap(planner, file, place);
  }
}
