import Module from "node:module";
import { isMainThread } from "node:worker_threads";
import { hostWorkspace, inheritedSelection, loaderEnvironment } from "../../launch/environment.js";
import { isDebugged, takeInspection } from "../../platform/inspector.js";
import { HOOKS_URL } from "../../platform/installation.js";
import { warnOnLoad } from "../../write/hidden-files.js";
import { createHooks, type Hooks } from "./hooks.js";
import { announceCommonJs, openInspector } from "./inspector.js";
import { hookRequire } from "./require.js";
import { guardStackTraces } from "./stack-traces.js";
import { reportUncaughtFaults } from "./uncaught.js";

// Before the hooks start: on Node 20 they have a thread of their own, with a copy of the environment.
const inspection = isMainThread ? takeInspection() : undefined;
const workspace = hostWorkspace(".", warnOnLoad());

// `register` is all that Node 20 has, and Node 26 deprecates it.
const { registerHooks } = Module as { registerHooks?: (given: Hooks) => void };
if (registerHooks) registerHooks(createHooks(workspace));
else Module.register(HOOKS_URL);
hookRequire(workspace, registerHooks !== undefined);

process.setSourceMapsEnabled(true);
guardStackTraces();
Object.assign(process.env, loaderEnvironment(inheritedSelection() ?? workspace.selection));
if (isMainThread) reportUncaughtFaults();
if (isDebugged()) announceCommonJs();
if (inspection) openInspector(inspection);
