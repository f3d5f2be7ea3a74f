import Module from "node:module";
import { isMainThread } from "node:worker_threads";
import { inheritedSelection, loaderEnvironment } from "../../launch/environment.js";
import { isDebugged, takeInspection } from "../../platform/inspector.js";
import { HOOKS_URL } from "../../platform/installation.js";
import { reporting } from "../../platform/load-errors.js";
import { currentFolder } from "../../platform/paths.js";
import { findRoot, readConfig } from "../../project/config.js";
import { syncOrThrow } from "../../write/sync.js";
import { createHooks, type Hooks } from "./hooks.js";
import { announceCommonJs, openInspector } from "./inspector.js";
import { hookRequire } from "./require.js";
import { guardStackTraces } from "./stack-traces.js";
import { reportUncaughtFaults } from "./uncaught.js";
import { loaderWorkspace } from "./workspace.js";

// Before the hooks start: on Node 20 they have a thread of their own, with a copy of the environment.
const inspection = isMainThread ? takeInspection() : undefined;
const inherited = inheritedSelection();
Object.assign(process.env, loaderEnvironment(inherited ?? { root: currentFolder(), named: [] }));
const workspace = loaderWorkspace();
if (isMainThread) reportUncaughtFaults();

// A plain script may read outputs without importing one.
const root = inherited ? undefined : findRoot(currentFolder());
if (root && readConfig(root).settings.sync) reporting(() => syncOrThrow(workspace, workspace.projectAt(root)));

// `register` is all that Node 20 has, and Node 26 deprecates it.
const { registerHooks } = Module as { registerHooks?: (given: Hooks) => void };
if (registerHooks) registerHooks(createHooks(workspace));
else Module.register(HOOKS_URL);
hookRequire(workspace, registerHooks !== undefined);

process.setSourceMapsEnabled(true);
guardStackTraces();
if (isDebugged()) announceCommonJs();
if (inspection) openInspector(inspection);
