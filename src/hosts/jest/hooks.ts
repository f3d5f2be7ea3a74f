// What the preset does in Jest's main process.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { expansionOnDisk } from "../../compile/on-disk.js";
import { hostWorkspace } from "../../launch/environment.js";
import { type CoverageMap, coverageByDocument, type Measured } from "../../maps/coverage.js";
import { DiagnosticError } from "../../platform/errors.js";
import { library } from "../../platform/libraries.js";
import { reporting } from "../../platform/load-errors.js";
import { realPath, relativePath } from "../../platform/paths.js";
import type { JestClasses, ProjectConfig } from "../../platform/private-apis/jest.js";
import { wrapMethod } from "../../platform/private-apis/wrap-method.js";
import { formatDiagnostics } from "../../platform/terminal.js";
import type { Project } from "../../project/project.js";
import { modulesChangedBy, modulesFedBy } from "../../workspace/changes.js";
import { documentsWithEarlierTests, earlierTestsNotice, suitesOf } from "../../workspace/suites.js";
import type { Workspace } from "../../workspace/workspace.js";
import { needsSync } from "../../write/host-sync.js";
import { writeInlineSnapshots } from "../../write/inline-snapshots.js";
import { syncOrThrow } from "../../write/sync.js";
import { configure, documentsLeftOut, SETUP_FILE } from "./configure.js";
import { REVISION_VARIABLE, SNAPSHOTS_VARIABLE } from "./variables.js";
import { followDocuments } from "./watch.js";

type Jest = JestClasses<CoverageMap>;

/** The projects of Jest's that use the preset. */
type Members = Map<ProjectConfig, Workspace>;

function projectOf(config: ProjectConfig, workspace: Workspace): Project {
  return workspace.projectAt(realPath(config.rootDir));
}

function noteRevision(): void {
  process.env[REVISION_VARIABLE] = String(Number(process.env[REVISION_VARIABLE] ?? 0) + 1);
}

function sync(config: ProjectConfig, workspace: Workspace): void {
  workspace.projects.invalidate();
  noteRevision();
  syncOrThrow(workspace, projectOf(config, workspace));
}

function printingErrors(step: () => void): void {
  try {
    step();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    process.stderr.write(formatDiagnostics(thrown.diagnostics));
  }
}

function syncBeforeListing({ tool, Runtime }: Jest, members: Members): void {
  wrapMethod(tool, Runtime, "createHasteMap", (create) => async (config, options) => {
    if (members.has(config) || !config.setupFilesAfterEnv.includes(SETUP_FILE)) return create(config, options);
    const workspace = hostWorkspace(config.rootDir);
    members.set(config, workspace);
    reporting(() => sync(config, workspace));
    const project = projectOf(config, workspace);
    if (!project.settings.sync) throw needsSync("the Jest preset needs the generated files on disk");
    configure(config, project, options?.watch === true);
    const hasteMap = await create(config, options);
    if (options?.watch) followDocuments(tool, hasteMap, project, () => printingErrors(() => sync(config, workspace)));
    return hasteMap;
  });
}

function findTests({ tool, searchSource }: Jest, members: Members): void {
  wrapMethod(tool, searchSource, "getTestPaths", (find, source) => async (globals, ...rest) => {
    const { config } = source._context;
    const workspace = members.get(config);
    if (workspace === undefined) return find(globals, ...rest);
    if (globals.collectCoverage && globals.coverageProvider === "v8")
      throw new Error('litmap: Jest cannot map v8 coverage to documents. Use "coverageProvider": "babel".');
    if (globals.watch || globals.watchAll) reporting(() => sync(config, workspace));
    const project = projectOf(config, workspace);
    const since = globals.changedSince ?? (globals.lastCommit || globals.changedFilesWithAncestor ? "HEAD^" : "HEAD");
    const withModules = (files: Set<string>): Set<string> => {
      const modules = globals.findRelatedTests
        ? modulesFedBy(workspace, [...files])
        : modulesChangedBy(workspace, project, [...files], since);
      // Jest limits coverage to the changed files, which are this very set, or to those that were named.
      for (const { file } of modules) files.add(file);
      if (globals.findRelatedTests && globals.collectCoverage)
        globals.collectCoverageFrom.push(
          ...modules.map(({ file }) => library("tinyglobby").escapePath(relativePath(globals.rootDir, file))),
        );
      // Jest cannot follow the imports of test chunks, so any change counts for them.
      return new Set([...files, ...(files.size > 0 ? suitesOf(project).map(({ document }) => document.path) : [])]);
    };
    const { findRelatedTests } = searchSource;
    source.findRelatedTests = (files, ...more) => findRelatedTests.call(source, withModules(files), ...more);
    const found = await find(globals, ...rest);
    const leftOut = members.size === 1 && documentsLeftOut(project, (file) => source.isTestFilePath(file));
    for (const notice of [leftOut, earlierTestsNotice(documentsWithEarlierTests(project))])
      if (notice) process.stderr.write(`${notice}\n`);
    const suites = new Set(suitesOf(project).map(({ document }) => document.path));
    return { ...found, tests: found.tests.filter((test) => !isDocument(test.path) || suites.has(test.path)) };
  });
}

/** Workers would overwrite one another in a shared document, so snapshots are written when all have finished. */
function collectSnapshots({ tool, runner }: Jest, members: Members): void {
  wrapMethod(tool, runner, "runTests", (run) => async (...args) => {
    const [workspace] = members.values();
    if (workspace === undefined) return run(...args);
    const tested = Array.from(members, ([config, own]) => projectOf(config, own));
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-snapshots-"));
    const remove = (): void => fs.rmSync(folder, { recursive: true, force: true });
    process.env[SNAPSHOTS_VARIABLE] = folder;
    process.once("exit", remove);
    try {
      await run(...args);
      const snapshots = fs
        .readdirSync(folder)
        .flatMap((name) => JSON.parse(fs.readFileSync(path.join(folder, name), "utf8")));
      if (snapshots.length === 0) return;
      reporting(() => writeInlineSnapshots(workspace, tested, snapshots));
      for (const own of members.values()) own.projects.invalidate();
      noteRevision();
    } finally {
      process.off("exit", remove);
      remove();
    }
  });
}

function reportCoverageByDocument({ tool, coverageReporter }: Jest, members: Members): void {
  const byOutput = new WeakMap<CoverageMap, CoverageMap>();
  /** One that no transformer takes is measured as it is on disk, and stays under its own name. */
  function outputAt(file: string): Measured | undefined {
    const matches = (pattern: string): boolean => new RegExp(pattern).test(file);
    for (const [{ transform, transformIgnorePatterns }, workspace] of members) {
      const isTransformed = transform.some(([pattern]) => matches(pattern)) && !transformIgnorePatterns.some(matches);
      const module = isTransformed && isScript(file) ? workspace.moduleAt(file) : undefined;
      if (module) return { expansion: expansionOnDisk(module), roots: module.roots };
    }
    return undefined;
  }
  wrapMethod(tool, coverageReporter, "_getCoverageResult", (getResult, reporter) => () => {
    wrapMethod(tool, reporter._sourceMapStore, "transformCoverage", (transform) => async (given) => {
      const coverage = await transform(given);
      const moved = coverageByDocument(coverage, Reflect.construct(coverage.constructor, [{}]), outputAt);
      byOutput.set(moved, coverage);
      return moved;
    });
    return getResult();
  });
  // A threshold's path speaks of source files.
  wrapMethod(
    tool,
    coverageReporter,
    "_checkThreshold",
    (check) => (coverage) => check(byOutput.get(coverage) ?? coverage),
  );
}

export function hookInto(jest: Jest): void {
  const members: Members = new Map();
  for (const hook of [syncBeforeListing, findTests, collectSnapshots, reportCoverageByDocument]) hook(jest, members);
}
