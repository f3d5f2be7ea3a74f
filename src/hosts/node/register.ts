import Module from "node:module";
import { isMainThread } from "node:worker_threads";
import { inheritedSelection, loaderEnvironment } from "../../launch/environment.js";
import { isDebugged, takeInspection } from "../../platform/inspector.js";
import { HOOKS_URL } from "../../platform/installation.js";
import * as hooks from "./hooks.js";
import { announceCommonJs, openInspector } from "./inspector.js";
import { hookRequire } from "./require.js";
import { guardStackTraces } from "./stack-traces.js";
import { reportUncaughtFaults } from "./uncaught.js";

// Before the hooks start: on Node 20 they have a thread of their own, with a copy of the environment.
const inspection = isMainThread ? takeInspection() : undefined;

// `register` is all that Node 20 has, and Node 26 deprecates it.
const { registerHooks } = Module as { registerHooks?: (given: typeof hooks) => void };
if (registerHooks) registerHooks(hooks);
else Module.register(HOOKS_URL);
hookRequire(registerHooks !== undefined);

process.setSourceMapsEnabled(true);
guardStackTraces();
Object.assign(process.env, loaderEnvironment(inheritedSelection() ?? { root: process.cwd(), named: [] }));
if (isMainThread) reportUncaughtFaults();
if (isDebugged()) announceCommonJs();
if (inspection) openInspector(inspection);
