import { type Diagnostic, isError, relatedOf, sortDiagnostics } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { formatDiagnostic, headline } from "../../../tangle/report.js";
import { isScript } from "../../../tangle/script/kind.js";
import { ALL_STAGES } from "../../../tangle/stages/stages.js";
import { runWarnings } from "../../compile/run-warnings.js";
import { annotation } from "../../platform/annotations.js";
import { UsageError } from "../../platform/errors.js";
import { showPath } from "../../platform/paths.js";
import { counted } from "../../platform/terminal.js";
import { prettierWarnings } from "../../project/prettier-config.js";
import { isInStage, select } from "../../project/project.js";
import { Checker } from "../../typescript/checker.js";
import { openPrograms } from "../../typescript/open.js";
import { revisionOf } from "../../workspace/past.js";
import { Declarations } from "../../workspace/prose/declarations.js";
import { proseCounts, proseWarnings, quotationUpdates } from "../../workspace/prose/prose.js";
import { removedNameWarnings } from "../../workspace/prose/removed-names.js";
import { Workspace } from "../../workspace/workspace.js";
import { hiddenFileWarnings } from "../../write/hidden-files.js";
import { sync } from "../../write/sync.js";
import { changeDocuments, writesOf } from "../../write/transaction.js";
import { parse } from "../command.js";
import { complain, printLines, report, strictStatus } from "../print.js";
import { watching } from "../watch.js";

export const help = `Usage: litmap check [options] [documents or folders…]

Reports type errors at their lines in your documents, along with mistakes such
as a reference to a chunk that is not defined. It checks the code and tests in
documents, and your ordinary source files, with the options in tsconfig.json, or
in strict mode without one. Uses the project's TypeScript if it is installed.
It also checks the prose: mentions such as [\`parse\`], and quotations of code.

Options:
  --examples        Also check ordinary ts and js code blocks, as in a README,
                    and the doc comments of the source files that you name
  --stage NAME      Check only this stage. By default, every stage is checked
  --format FORMAT   pretty (the default) shows the source of each error, short
                    prints one line for each, json prints JSON to stdout, and
                    github prints annotations for GitHub Actions
  --strict          Fail if there is any warning
  --since REV       Warn of names in backticks that were declared at this git
                    revision, and no longer are
  --update          Rewrite the quotations that differ from their source
  --watch           Check again whenever a file changes

Examples:
  litmap check                        Check the whole project
  litmap check --examples README.md   Check the code blocks in a README
`;

function rangeOf({ document, start, end }: Place): Record<string, string | number> {
  const [from, to] = [document.lines.positionAt(start), document.lines.positionAt(end)];
  const ends = { line: from.line + 1, column: from.column + 1, endLine: to.line + 1, endColumn: to.column + 1 };
  return { path: showPath(document.path), ...ends };
}

function asJson(diagnostic: Diagnostic): object {
  const { severity, code, message, reasons = [], place, fix, stage } = diagnostic;
  const related = relatedOf(diagnostic).map((note) => ({ message: note.message, ...rangeOf(note.place) }));
  return { severity, code, message: [message, ...reasons].join("\n"), ...rangeOf(place), related, fix, stage };
}

function asAnnotation(diagnostic: Diagnostic): string {
  const { severity, code, place } = diagnostic;
  const { line, column, endLine, endColumn } = rangeOf(place);
  const columns = line === endLine && { col: column, endColumn };
  const message = formatDiagnostic(diagnostic, { showPath, colour: false }).replace(/^.*?: (?:error|warning): /, "");
  return annotation(severity, { file: place.document.path, line, endLine, ...columns, title: code }, message);
}

/** Gives what stood in the way. */
function updateQuotations(workspace: Workspace, declarations: Declarations): Diagnostic[] {
  const { edits, warnings } = quotationUpdates(declarations, workspace.project);
  const writes = writesOf(edits);
  if (writes.length === 0) return warnings;
  const { diagnostics } = changeDocuments(workspace.projects, { root: workspace.selection.root, writes });
  for (const { file } of writes) complain(`updated ${showPath(file)}`);
  return [...warnings, ...diagnostics];
}

const FORMATS = new Map<string, (diagnostics: readonly Diagnostic[]) => unknown>([
  ["pretty", report],
  ["short", (diagnostics) => process.stderr.write(diagnostics.map((one) => `${headline(one, showPath)}\n`).join(""))],
  ["json", (diagnostics) => process.stdout.write(`${JSON.stringify(diagnostics.map(asJson))}\n`)],
  ["github", (diagnostics) => process.stdout.write(diagnostics.map(asAnnotation).join(""))],
]);

/** The summary of a run that checked no types. */
function withoutTypes({ selection, project }: Workspace): string {
  const { mentions, quotations } = proseCounts(project);
  const prose = `checked ${counted(mentions, "mention")} and ${counted(quotations, "quotation")}, but `;
  const advice = selection.hasExamples
    ? "--examples looks for code blocks marked ts, tsx, js or jsx"
    : "use --examples to check ordinary code blocks";
  return `${mentions + quotations > 0 ? prose : ""}found no TypeScript or JavaScript to check; ${advice}`;
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, {
    format: { type: "string", default: "pretty" },
    examples: { type: "boolean" },
    stage: { type: "string" },
    strict: { type: "boolean" },
    since: { type: "string" },
    update: { type: "boolean" },
    watch: { type: "boolean" },
  });
  const print = FORMATS.get(values.format);
  if (print === undefined) throw new UsageError(`--format must be pretty, short, json or github, not ${values.format}`);
  const stage = values.stage === ALL_STAGES ? undefined : values.stage;
  const workspace = new Workspace({ ...select(positionals, values.examples), hasExamples: values.examples, stage });
  const revision = values.since === undefined ? undefined : revisionOf(workspace.project, values.since);
  const declarations = new Declarations(workspace.projects);
  let hasNotice = false;
  const types = await openPrograms(workspace, { checksExamples: true }, (notice) => {
    hasNotice = true;
    complain(`warning: ${notice}`);
  });
  const checker = new Checker(types, {
    isIncremental: values.watch,
    remarksFor: (unit) => runWarnings(types.workspace, unit),
  });

  const check = (): number => {
    const notUpdated = values.update ? updateQuotations(workspace, declarations) : [];
    const unsynced = sync(workspace);
    const project = workspace.project.at(undefined);
    const found = checker.check(workspace.stages);
    const diagnostics = sortDiagnostics([
      ...found,
      ...notUpdated,
      ...proseWarnings(declarations, project).filter(
        ({ place }) => stage === undefined || isInStage(workspace.project, place),
      ),
      ...(revision ? removedNameWarnings(declarations, project, revision) : []),
      ...prettierWarnings(workspace.project),
      ...(unsynced.length > 0 ? unsynced : hiddenFileWarnings(checker.modules)),
    ]);
    const errors = diagnostics.filter(isError).length;
    print(diagnostics);
    const isEmpty = errors === 0 && !checker.hasCode;
    const stages = workspace.stages.length > 1 ? ` in ${workspace.stages.length} stages` : "";
    const work = `checked the types of ${counted(checker.count, "file")}${stages} with TypeScript ${types.release.version}`;
    const summary = isEmpty
      ? withoutTypes(workspace)
      : `${errors === 0 ? "no errors" : counted(errors, "error")}; ${work}`;
    if (isEmpty && values.format !== "pretty" && !values.watch) complain(summary);
    if (values.format !== "json" && values.watch) printLines([`${summary}; watching for changes`]);
    else if (values.format === "pretty") printLines([summary]);
    return strictStatus(errors > 0 ? 1 : 0, values.strict, hasNotice || diagnostics.length > 0);
  };
  return values.watch
    ? watching(workspace, check, { alsoMatters: (name) => isScript(name) || name.endsWith(".json") })
    : check();
}
