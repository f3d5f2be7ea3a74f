import path from "node:path";
import { fileURLToPath } from "node:url";
import { bundlerModule } from "../../compile/bundler-module.js";
import { DiagnosticError, unlessDiagnostics } from "../../platform/errors.js";
import { BUNDLES_URL } from "../../platform/installation.js";
import { library } from "../../platform/libraries.js";
import { isInside, realPath, relativePath, withForwardSlashes } from "../../platform/paths.js";
import type { InlineSnapshot } from "../../platform/private-apis/snapshot-state.js";
import { adaptProperty } from "../../platform/private-apis/wrap-method.js";
import { formatDiagnostics } from "../../platform/terminal.js";
import type { Project } from "../../project/project.js";
import { documentsWithEarlierTests, earlierTestsNotice } from "../../workspace/suites.js";
import { requireOnDisk } from "../../write/host-sync.js";
import { writeInlineSnapshots } from "../../write/inline-snapshots.js";
import type { Session } from "./session.js";
import { type Config, toolOf, type Vitest, type VitestContext } from "./vite-api.js";
import { reportCoverageByDocument } from "./vitest-coverage.js";
import { documentsLeftOut, findTestFiles, testDocuments, withTheirModules } from "./vitest-files.js";
import { filterByDocumentLines } from "./vitest-lines.js";

const DEFAULT_INCLUDE = "**/*.{test,spec}.?(c|m)[jt]s?(x)";
/** Vitest compiles a `.mts` file itself even in node_modules, so that this one imports the running Vitest. */
const SETUP_FILE = withForwardSlashes(fileURLToPath(new URL("vitest-setup.mts", BUNDLES_URL)));

/** The sessions that have joined a run, by Vitest's configuration, which is new after each restart. */
const joined = new WeakMap<object, Set<Session>>();

/** The part of a test file's result that the setup file fills. */
interface TestModule {
  meta(): { readonly litmapSnapshots?: readonly InlineSnapshot[] };
}

/** Workers would overwrite one another in a shared document, so snapshots are written when all have finished. */
function reporter(session: Session, vitest: Vitest, sessions: ReadonlySet<Session>): object {
  let tested: Project[] = [];
  return {
    onTestRunStart(): void {
      tested = [...sessions].map(({ project }) => project);
    },
    onTestRunEnd(modules: readonly TestModule[]): void {
      const snapshots = modules.flatMap((module) => module.meta().litmapSnapshots ?? []);
      try {
        const located = snapshots.map((one) => ({ ...one, file: path.resolve(one.file) }));
        writeInlineSnapshots(session.workspace, tested, located);
      } catch (thrown) {
        if (!(thrown instanceof DiagnosticError)) throw thrown;
        vitest.logger.error(formatDiagnostics(thrown.diagnostics));
        process.exitCode = 1;
      }
    },
  };
}

/** Does what is needed once for a whole run, whichever of its projects have the plugin. */
function join(session: Session, vitest: Vitest): void {
  const { config, logger } = vitest;
  const sessions = joined.get(config) ?? new Set();
  joined.set(config, sessions.add(session));
  if (session.failure && !config.watch) throw session.failure;
  if (session.failure) logger.error(session.failure.message);
  if (config.changed || config.related) requireOnDisk(session.project, "the search for related tests");
  if (sessions.size > 1) return;
  for (const project of vitest.projects) project.config.setupFiles.unshift(SETUP_FILE);
  config.reporters.push(reporter(session, vitest, sessions));
  const isNamed = config.related !== undefined;
  adaptProperty(config, "related", (files) => withTheirModules(session, files, !isNamed && config.changed));
  filterByDocumentLines(toolOf(vitest), vitest.specifications, sessions);
  reportCoverageByDocument(vitest, session, sessions);
}

export function attachToVitest(session: Session, context: VitestContext, hasOwnInclude: boolean): void {
  const { vitest, project } = context;
  join(session, vitest);
  findTestFiles(toolOf(vitest), session, project, hasOwnInclude);
  (context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator)?.(({ id }) =>
    JSON.stringify(unlessDiagnostics(() => bundlerModule(session.workspace, path.resolve(id)), undefined)),
  );
  const leftOut = project.vite === vitest.vite && hasOwnInclude ? documentsLeftOut(session, project) : undefined;
  for (const notice of [leftOut, earlierTestsNotice(documentsWithEarlierTests(session.project))])
    if (notice) vitest.logger.warn(notice);
}

/** Vitest calls only its projects' plugins. So the root's plugin adds a project, which hands Vitest over and leaves. */
function visitingProject(session: Session): object {
  const configureVitest = ({ vitest, project }: VitestContext): void => {
    vitest.projects.splice(vitest.projects.indexOf(project), 1);
    join(session, vitest);
  };
  return { plugins: [{ name: "litmap:root", configureVitest }], test: { name: "litmap:root", include: [] } };
}

/** What the plugin adds to Vitest's configuration. */
export function vitestConfig(session: Session, { test = {} }: Config): object {
  const dir = realPath(path.resolve(session.root, test.dir ?? "."));
  const documents = testDocuments(session.project)
    .filter((document) => isInside(dir, document))
    .map((document) => library("tinyglobby").escapePath(relativePath(dir, document)));
  return {
    test: {
      // Vite joins lists, so a list that the user gave is left to speak for itself.
      ...(test.include === undefined && { include: [DEFAULT_INCLUDE, ...documents] }),
      ...(Array.isArray(test.projects) && { projects: [visitingProject(session)] }),
    },
  };
}
