import { isScript } from "../../../tangle/script/kind.js";
import { ALL_STAGES } from "../../../tangle/stages/stages.js";
import { coverageTable, writeLcov } from "../../commands/test/coverage/report.js";
import { diagnosticsOf, findTests, requestOf, type TestFile } from "../../commands/test/find.js";
import { github } from "../../commands/test/reporters/github.js";
import { junit } from "../../commands/test/reporters/junit.js";
import type { Reporter } from "../../commands/test/reporters/reporter.js";
import { spec } from "../../commands/test/reporters/spec.js";
import { tap } from "../../commands/test/reporters/tap.js";
import { examplesSummary, type FileResult, totalsOf } from "../../commands/test/results.js";
import { type RunOptions, runTests } from "../../commands/test/run.js";
import { UsageError } from "../../platform/errors.js";
import type { Observation } from "../../platform/expectations.js";
import { hasInspector } from "../../platform/inspector.js";
import { showPath } from "../../platform/paths.js";
import { wantsColour } from "../../platform/terminal.js";
import { commentModuleAt } from "../../workspace/examples/comment-modules.js";
import { unrunBlocks } from "../../workspace/examples/warnings.js";
import { Workspace } from "../../workspace/workspace.js";
import { syncOrThrow } from "../../write/sync.js";
import { checkedPattern, parse } from "../command.js";
import { INSPECT_HELP, takeInspectFlags } from "../inspect.js";
import { NODE_FLAGS_HELP, takeNodeFlags } from "../node-flags.js";
import { complain, report } from "../print.js";
import { WATCHING, watching } from "../watch.js";

export const help = `Usage: litmap test [options] [documents, folders or test files…]

Runs tests with node:test, and reports failures at their lines in your
documents. It runs code blocks marked test="…", and *.test.* and *.spec.* files,
whether they are ordinary files or are defined in a document.

Options:
  --examples              Also run ordinary ts and js blocks, as in a README,
                          and the doc comments of the source files that you name
  --update                Update // => values, output blocks and console tests
                          to match the actual results
  --name PATTERN          Run only the tests whose names match this regular
                          expression
  --stage NAME            Run only this stage's tests and test files. "all"
                          runs test files at every stage, not only the last
  --reporter NAME         spec (the default), tap, junit or github
  --coverage              Print coverage by document line, and write
                          coverage/lcov.info
  --timeout MS            Fail a test that takes longer than MS milliseconds
                          (default: 10000; 0 for no limit)
  --shard I/N             Split the test files into N groups, and run group I
  --watch                 Run again whenever a document or a source file changes
${INSPECT_HELP}
${NODE_FLAGS_HELP}

Examples:
  litmap test                         Run all the tests in the project
  litmap test app.md --name "adds"    Run some of the tests in one document
  litmap test --examples README.md    Run the code blocks in a README
  litmap test --examples src/*.ts     Run the examples in doc comments
`;

/** `isForPeople` says that a table may follow the report on standard output. */
const REPORTERS = new Map<string, { make(): Reporter; isForPeople: boolean }>([
  ["spec", { make: () => spec(wantsColour(process.stdout)), isForPeople: true }],
  ["tap", { make: tap, isForPeople: false }],
  ["junit", { make: junit, isForPeople: false }],
  ["github", { make: github, isForPeople: true }],
]);

/** `t.assert.snapshot` needs no flag from Node 22.13 and 23.4 on. */
const HAS_SNAPSHOTS = !/^v(?:2[01]\.|22\.(?:\d|1[0-2])\.|23\.[0-3]\.)/.test(process.version);

interface Settings extends RunOptions {
  readonly reporter: { make(): Reporter; isForPeople: boolean };
  readonly update: boolean;
  /** Test files run at every stage. */
  readonly isEverywhere: boolean;
  readonly shard: { readonly index: number; readonly count: number };
}

function shardOf(text: string): Settings["shard"] {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new UsageError(`--shard must be I/N, where I is from 1 to N (as in 2/3), not ${text}`);
  return { index: index - 1, count };
}

/** Runs the tests without a report, only to learn their values. True if it changed a document. */
async function update(workspace: Workspace, files: readonly TestFile[], settings: Settings): Promise<boolean> {
  const observed = new Map<Workspace, Observation[]>();
  // Node rewrites a file's snapshots from the tests that ran, so a name filter would lose the others.
  const updatesSnapshots = HAS_SNAPSHOTS && settings.name === undefined;
  const nodeFlags = [...settings.nodeFlags, ...(updatesSnapshots ? ["--test-update-snapshots"] : [])];
  for (const stage of new Set(files.map((file) => file.workspace))) {
    const onObserved = (found: Observation[]): void => void observed.set(stage, found);
    const own = files.filter((file) => file.workspace === stage);
    await runTests(
      stage,
      own,
      { ...settings, nodeFlags, coverage: false, inspection: undefined, onObserved },
      () => {},
    );
  }
  const { updateDocuments } = await import("../../commands/test/update.js");
  const written = updateDocuments(workspace, observed);
  for (const file of written) complain(`updated ${showPath(file)}`);
  return written.length > 0;
}

async function test(workspace: Workspace, scripts: readonly string[], settings: Settings): Promise<number> {
  syncOrThrow(workspace);
  const { project } = workspace;
  if (report(diagnosticsOf(workspace)) !== 0) return 1;
  const all = findTests(workspace, scripts, settings.isEverywhere);
  const { index, count } = settings.shard;
  const files = all.filter((_, at) => at % count === index);
  if (settings.update && (await update(workspace, files, settings)))
    return test(workspace, scripts, { ...settings, update: false });
  const reporter = settings.reporter.make();
  const results: FileResult[] = [];
  const coverage = await runTests(workspace, files, settings, (result) => {
    results.push(result);
    process.stdout.write(reporter.file(result));
  });
  process.stdout.write(reporter.end(results, examplesSummary(results, unrunBlocks(workspace).length)));
  if (coverage) {
    writeLcov(project.root, coverage);
    (settings.reporter.isForPeople ? process.stdout : process.stderr).write(`\n${coverageTable(coverage)}`);
  }
  // With more shards than files, some shards rightly have nothing to do.
  if (results.every(({ tests }) => tests.length === 0) && (files.length > 0 || all.length === 0)) {
    const advice = workspace.selection.hasExamples
      ? "--examples looks for code blocks marked ts, tsx, js or jsx, and for @example in the source files that you name"
      : 'add test="…" to a code block (<<test: …>>= in noweb), write a *.test.ts file, or use --examples to run ordinary code blocks';
    complain(
      `error: ${settings.name && all.length > 0 ? `no test name matches ${settings.name}` : `no tests were found; ${advice}`}`,
    );
    return 1;
  }
  return totalsOf(results).failed > 0 ? 1 : 0;
}

export function run(args: string[]): Promise<number> {
  const { inspection, others } = takeInspectFlags(args);
  const flags = {
    name: { type: "string" },
    reporter: { type: "string", default: "spec" },
    coverage: { type: "boolean", default: false },
    // A test that stands at a breakpoint is not hung.
    timeout: { type: "string", default: inspection || hasInspector() ? "0" : "10000" },
    shard: { type: "string", default: "1/1" },
    examples: { type: "boolean" },
    stage: { type: "string" },
    update: { type: "boolean", default: false },
    watch: { type: "boolean" },
  } as const;
  const { nodeFlags, others: rest } = takeNodeFlags(others, flags);
  const { values, positionals } = parse(rest, flags);
  const reporter = REPORTERS.get(values.reporter);
  if (reporter === undefined)
    throw new UsageError(`--reporter must be spec, tap, junit or github, not ${values.reporter}`);
  if (!/^\d{1,9}$/.test(values.timeout))
    throw new UsageError(`--timeout must be a number of milliseconds, not ${values.timeout}`);
  const settings = {
    reporter,
    name: checkedPattern("--name", values.name) || undefined,
    timeout: Number(values.timeout),
    coverage: values.coverage,
    shard: shardOf(values.shard),
    update: values.update,
    isEverywhere: values.stage === ALL_STAGES,
    inspection,
    nodeFlags,
  };
  const { selection, scripts } = requestOf(positionals, values.examples);
  const stage = settings.isEverywhere ? undefined : values.stage;
  const workspace = new Workspace(
    { ...selection, hasExamples: values.examples, stage },
    { moreModules: commentModuleAt },
  );
  const once = (): Promise<number> => test(workspace, scripts, settings);
  const matters = (file: string): boolean => isScript(file) || /[\\/](?:tsconfig[^\\/]*|package)\.json$/.test(file);
  return values.watch ? watching(workspace, once, { alsoMatters: matters, notice: WATCHING }) : once();
}
