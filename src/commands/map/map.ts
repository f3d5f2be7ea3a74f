import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error, warning } from "../../../tangle/diagnostic.js";
import { Document, placeOfFile } from "../../../tangle/document.js";
import { findMarkers } from "../../../tangle/read-markers.js";
import { mappingsOfMarkers } from "../../maps/origins.js";
import { sealedMap } from "../../maps/seal.js";
import { reasonOf } from "../../platform/errors.js";
import { showPath, urlFrom } from "../../platform/paths.js";
import { commit } from "../../write/commit.js";
import { judgeMap } from "../../write/outputs.js";
import { Planner } from "../../write/planner.js";

export interface MapResult {
  /** The map's path, if it was written. */
  readonly written?: string;
  readonly diagnostics: Diagnostic[];
}

function writeMap(file: string, force: boolean): MapResult {
  const text = fs.readFileSync(file, "utf8");
  const markers = findMarkers(file, text);
  if (markers.length === 0)
    return { diagnostics: [error("the file has no //#line or #line marker", placeOfFile(file))] };

  const { sources, mappings } = mappingsOfMarkers(file, text, markers);
  const document = new Document(file, text);
  const diagnostics = sources
    .filter((source) => source.document === undefined && source.named !== undefined)
    .map((source) => {
      const { start, end } = markers.find((marker) => marker.path === source.named) ?? { start: 0, end: 0 };
      return warning(`cannot read ${showPath(source.path)}, so the source map has lines but no columns for it`, {
        document,
        start,
        end,
      });
    });
  const urls = sources.map((source) => urlFrom(path.dirname(file), source.path));
  const content = sealedMap(file, { sources: urls, mappings });
  const target = `${file}.map`;
  const place = placeOfFile(target);
  const planner = new Planner({ root: path.dirname(file), outDir: path.dirname(file), force });
  planner.write({ file: target, content, place, judge: (before) => judgeMap(target, before, place) });
  const result = commit(planner.plan);
  return { written: result.done[0]?.file, diagnostics: [...diagnostics, ...result.diagnostics] };
}

/** Turns the markers of a file into `FILE.map`. The file itself is left as it is. */
export function mapFile(file: string, force: boolean): MapResult {
  try {
    return writeMap(file, force);
  } catch (thrown) {
    return { diagnostics: [error(`cannot create the source map: ${reasonOf(thrown)}`, placeOfFile(file))] };
  }
}
