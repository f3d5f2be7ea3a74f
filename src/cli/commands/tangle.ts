import path from "node:path";
import { sortDiagnostics } from "../../../tangle/diagnostic.js";
import { bareChunk } from "../../commands/tangle/chunks.js";
import { UsageError } from "../../platform/errors.js";
import { realPath, showPath, statOf } from "../../platform/paths.js";
import { type Selection, select } from "../../project/project.js";
import { MAP_STYLES } from "../../project/settings.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteOptions } from "../../write/outputs.js";
import { isUpToDate, tangleProject } from "../../write/tangle.js";
import { parse } from "../command.js";
import { complain, describeSteps, printLines, report } from "../print.js";
import { WATCHING, watching } from "../watch.js";

export const help = `Usage: litmap tangle [options] [documents or folders…]

Writes the outputs of the documents, or of the whole project if none is named.

  --out-dir DIR            Write below DIR, and not below the project's root
  --map file|inline|none   Where a script's source map goes (default: the "map" setting, or file)
  --no-markers, --markers  Leave out the //#line markers, or write them
  --check                  Write nothing; exit with 1 if an output is stale
  --force                  Replace or remove files that were edited, or that litmap did not write
  --watch                  Tangle again whenever a document changes
  -R NAME                  Print that chunk, without markers, and write nothing
`;

function tangle({ projects }: Workspace, selection: Selection, options: WriteOptions, check: boolean): number {
  if (isUpToDate(projects, selection, options)) return 0;
  const { project, diagnostics, done } = tangleProject(projects, selection, options, check);
  const status = report(sortDiagnostics([...project.diagnostics, ...diagnostics]));
  printLines(describeSteps(done));
  if (status === 0 && project.program.outputs.length === 0) {
    const hasDocuments = project.program.readings.length > 0;
    complain(
      `warning: ${hasDocuments ? "no chunk names a file; -R NAME prints a chunk" : "there is no document here"}`,
    );
  }
  return status;
}

function watch(workspace: Workspace, options: WriteOptions, check: boolean): Promise<number> {
  const { root, named } = workspace.selection;
  const again = (): void => {
    const deleted = named.filter((file) => !statOf(file));
    const present = named.filter((file) => !deleted.includes(file));
    for (const file of deleted) complain(`warning: ${showPath(file)} is gone`);
    // Naming nothing would mean the whole project.
    if (present.length > 0 || named.length === 0)
      tangle(workspace, { root, named: present }, { ...options, deleted }, check);
  };
  return watching(workspace, again, { notice: WATCHING, isEager: true });
}

export function run(args: string[]): number | Promise<number> {
  const { values, positionals } = parse(args, {
    "out-dir": { type: "string" },
    map: { type: "string" },
    "no-markers": { type: "boolean" },
    markers: { type: "boolean" },
    check: { type: "boolean" },
    force: { type: "boolean" },
    watch: { type: "boolean" },
    root: { type: "string", short: "R", multiple: true },
  });
  const map = MAP_STYLES.find((style) => style === values.map);
  if (values.markers && values["no-markers"]) throw new UsageError("--markers and --no-markers do not go together");
  if (map === undefined && values.map !== undefined)
    throw new UsageError(`--map takes file, inline or none, not ${values.map}`);
  const workspace = new Workspace(select(positionals));
  if (values.root) {
    const other = (["out-dir", "check", "watch"] as const).find((flag) => values[flag] !== undefined);
    if (other) throw new UsageError(`-R prints a chunk once and writes nothing, so --${other} does not go with it`);
    report(workspace.project.leftOut());
    process.stdout.write(values.root.map((name) => bareChunk(workspace.project, name)).join(""));
    return 0;
  }
  const outDir = values["out-dir"] === undefined ? undefined : realPath(path.resolve(values["out-dir"]));
  const options = { outDir, map, markers: values["no-markers"] ? false : values.markers, force: values.force === true };
  const check = values.check === true;
  if (values.watch) return watch(workspace, options, check);
  return tangle(workspace, workspace.selection, options, check);
}
