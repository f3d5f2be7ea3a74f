// Sets up the loader in this thread.
import { isMainThread } from "node:worker_threads";
import { inheritedSelection, loaderEnvironment } from "../../launch/environment.js";
import { isDebugged, takeInspection } from "../../platform/inspector.js";
import { reporting } from "../../platform/load-errors.js";
import { currentFolder, spellMainAsModule } from "../../platform/paths.js";
import { markTestProcess } from "../../platform/private-apis/node-test.js";
import { findRoot, readConfig } from "../../project/config.js";
import { syncOrThrow } from "../../write/sync.js";
import { announceCommonJs, openInspector } from "./inspector.js";
import { installHooks } from "./install-hooks.js";
import { hookRequire } from "./require.js";
import { guardStackTraces } from "./stack-traces.js";
import { reportUncaughtDiagnostics } from "./uncaught.js";
import { reportingDocuments } from "./watch-report.js";
import { loaderWorkspace } from "./workspace.js";

// Before the hooks start: on Node 20 they have a thread of their own, with a copy of the environment.
const inspection = isMainThread ? takeInspection() : undefined;
const inherited = inheritedSelection();
Object.assign(process.env, loaderEnvironment(inherited ?? { root: currentFolder(), named: [] }));
if (isMainThread) markTestProcess();
const workspace = loaderWorkspace();
if (isMainThread) reportUncaughtDiagnostics();
if (isMainThread) spellMainAsModule();

// A plain script may read outputs without importing one.
const root = inherited ? undefined : findRoot(currentFolder());
if (root && readConfig(root).settings.sync) reporting(() => syncOrThrow(workspace, workspace.projectAt(root)));

const report = reportingDocuments(workspace);
installHooks(workspace, report);
hookRequire(workspace, report);

process.setSourceMapsEnabled(true);
guardStackTraces();
if (isDebugged()) announceCommonJs();
if (inspection) openInspector(inspection);
