import Module from "node:module";
import { isMainThread } from "node:worker_threads";
import * as hooks from "./loader/hooks.js";
import { announceCommonJs, openInspector } from "./loader/inspector.js";
import { hookRequire } from "./loader/require.js";
import { guardStackTraces } from "./loader/stack-traces.js";
import { reportUncaughtFaults } from "./loader/uncaught.js";
import { isDebugged, takeInspection } from "./project/debugging.js";
import { inheritedSelection, loaderEnvironment } from "./project/environment.js";
import { HOOKS_URL } from "./project/installation.js";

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
