import path from "node:path";
import { isError, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { ALL_STAGES } from "../../../tangle/stages/stages.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { bareChunk } from "../../commands/tangle/chunks.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, isFile, realPath, showPath, statOf } from "../../platform/paths.js";
import { type Selection, select, selectAround } from "../../project/project.js";
import { MAP_STYLES } from "../../project/settings.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteOptions } from "../../write/outputs.js";
import { isUpToDate, tangleProject } from "../../write/tangle.js";
import { parse } from "../command.js";
import { complain, describeSteps, printLines, report, strictStatus } from "../print.js";
import { WATCHING, watching } from "../watch.js";

export const help = `Usage: litmap tangle [options] [documents or folders…]

Generates source files from your documents. Each code block that names a file,
as in file=src/main.ts, is written to that file, with every <<name>> in it
replaced by the code of that chunk. By default, it tangles the whole project.

Options:
  --out-dir DIR            Write the files to DIR instead of the project root
  --stage NAME             Generate the program as it is at this stage. Needs
                           --out-dir or -R. "all" writes each stage to DIR/NAME
  --map file|inline|none   Where to put JavaScript and TypeScript source maps
                           (default: "map" in litmap.json, or else file)
  --no-markers, --markers  Omit or write the //#line comments that say which
                           document line the code came from
  --check                  Write nothing, and exit with status 1 if a generated
                           file is missing, out of date or left over
  --strict                 Fail if there is any warning
  --force                  Overwrite or remove files that were edited, or that
                           litmap did not write
  --watch                  Tangle again whenever a document changes
  -R NAME, --root NAME     Print the chunk NAME, without markers, instead of
                           writing files. Can be repeated

Examples:
  litmap tangle                Generate all the files in the project
  litmap tangle --check        In CI, fail if they are not up to date
  litmap tangle -R "the sum"   Print one chunk
`;

interface Job {
  readonly options: WriteOptions;
  readonly check: boolean;
  readonly isStrict: boolean;
  /** Each stage is written to a folder of its own. */
  readonly isAll: boolean;
}

function tangle({ projects }: Workspace, selection: Selection, { options, check, isStrict }: Job): number {
  if (isUpToDate(projects, selection, options)) return 0;
  const { project, diagnostics, done } = tangleProject(projects, selection, options, check);
  const all = sortDiagnostics([...project.diagnostics, ...diagnostics]);
  const status = report(all);
  printLines(describeSteps(done));
  if (status === 0 && project.program.outputs.length === 0) {
    const hasDocuments = project.program.readings.length > 0;
    complain(
      `warning: ${hasDocuments ? "no chunk names a file, so there is nothing to write; add file=NAME to a code block, or use -R NAME to print a chunk" : "no documents were found; run litmap init to create one"}`,
    );
  }
  return strictStatus(status, isStrict, all.length > 0 || project.program.outputs.length === 0);
}

function tangleStages(workspace: Workspace, selection: Selection, job: Job): number {
  if (!job.isAll && selection.stage === undefined) return tangle(workspace, selection, job);
  const { project } = new Workspace(selection, { projects: workspace.projects });
  if (!job.isAll) return tangle(workspace, selection, job);
  if (report(project.diagnostics) !== 0) return 1;
  if (project.program.stages.length === 0)
    throw new UsageError("--stage all needs stages, and the documents have none");
  let hasWarnings = project.diagnostics.length > 0;
  const statuses = project.program.stages.map(({ name: stage, folder }) => {
    const options = { ...job.options, outDir: realPath(path.join(job.options.outDir as string, folder)) };
    const result = tangleProject(workspace.projects, { ...selection, stage }, options, job.check);
    printLines(describeSteps(result.done));
    const found = [...result.project.diagnostics.filter(isError), ...result.diagnostics];
    hasWarnings ||= found.length > 0;
    return report(found);
  });
  return strictStatus(Math.max(...statuses), job.isStrict, hasWarnings);
}

function watch(workspace: Workspace, job: Job): Promise<number> {
  const { root, named, stage } = workspace.selection;
  const again = (): void => {
    const deleted = named.filter((file) => !statOf(file));
    const present = named.filter((file) => !deleted.includes(file));
    for (const file of deleted) complain(`warning: ${showPath(file)} no longer exists`);
    // Naming nothing would mean the whole project.
    if (present.length > 0 || named.length === 0)
      tangleStages(workspace, { root, named: present, stage }, { ...job, options: { ...job.options, deleted } });
  };
  return watching(workspace, again, { notice: WATCHING, isEager: true });
}

/**
 * A hook passes all the files that are staged. A generated one calls for the whole project, and any that is not the
 * project's has nothing to check. Undefined if nothing is left.
 */
function withoutForeignFiles(names: readonly string[]): readonly string[] | undefined {
  const files = names.filter(isFile);
  if (files.length === 0) return names;
  const workspace = new Workspace(selectAround(path.dirname(canonicalPath(files[0] as string))));
  const { settings, files: listed } = workspace.projects.list(workspace.selection);
  if (files.some((name) => !isDocument(name) && workspace.moduleAt(canonicalPath(name)))) return [];
  const targets = new Set(listed.map(realPath));
  const foreign = files.filter(
    (name) => !isDocument(name) || (settings.documents && !targets.has(realPath(path.resolve(name)))),
  );
  for (const name of foreign) complain(`skipped ${name}, which is not one of the project's documents`);
  const rest = names.filter((name) => !foreign.includes(name));
  return rest.length > 0 ? rest : undefined;
}

export function run(args: string[]): number | Promise<number> {
  const { values, positionals } = parse(args, {
    "out-dir": { type: "string" },
    stage: { type: "string" },
    map: { type: "string" },
    "no-markers": { type: "boolean" },
    markers: { type: "boolean" },
    check: { type: "boolean" },
    strict: { type: "boolean" },
    force: { type: "boolean" },
    watch: { type: "boolean" },
    root: { type: "string", short: "R", multiple: true },
  });
  const map = MAP_STYLES.find((style) => style === values.map);
  if (values.markers && values["no-markers"])
    throw new UsageError("--markers and --no-markers cannot be used together");
  if (map === undefined && values.map !== undefined)
    throw new UsageError(`--map must be file, inline or none, not ${values.map}`);
  const isAll = values.stage === ALL_STAGES;
  if (values.stage !== undefined && values["out-dir"] === undefined && (isAll || !values.root))
    throw new UsageError(
      `--stage ${values.stage} needs --out-dir${isAll ? "" : " or -R"}, because the project's own files are those of the last stage`,
    );
  const names = values.check ? withoutForeignFiles(positionals) : positionals;
  if (names === undefined) return 0;
  const workspace = new Workspace({ ...select(names), stage: isAll ? undefined : values.stage });
  if (values.root) {
    const other = (["out-dir", "check", "watch"] as const).find((flag) => values[flag] !== undefined);
    if (other) throw new UsageError(`--${other} cannot be used with -R, which prints a chunk once and writes no files`);
    const warnings = values.strict
      ? workspace.project.diagnostics.filter((one) => !isError(one))
      : workspace.project.leftOut();
    report(warnings);
    process.stdout.write(values.root.map((name) => bareChunk(workspace.project, name)).join(""));
    return strictStatus(0, values.strict, warnings.length > 0);
  }
  const outDir = values["out-dir"] === undefined ? undefined : realPath(path.resolve(values["out-dir"]));
  if (outDir === workspace.selection.root && workspace.selection.stage !== undefined)
    throw new UsageError("with --stage, --out-dir cannot be the project root, whose files are those of the last stage");
  const options = { outDir, map, markers: values["no-markers"] ? false : values.markers, force: values.force === true };
  const check = values.check === true;
  const job = { options, check, isAll, isStrict: values.strict === true };
  return values.watch ? watch(workspace, job) : tangleStages(workspace, workspace.selection, job);
}
