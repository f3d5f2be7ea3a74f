// The hooks for `import`, where Node runs them in a thread of their own.

import type { MessagePort } from "node:worker_threads";
import type { Hooks } from "./hook-types.js";
import { createHooks } from "./hooks.js";
import { sharingWithRequire } from "./module-owners.js";
import { reportingDocuments } from "./watch-report.js";
import { loaderWorkspace } from "./workspace.js";

const workspace = loaderWorkspace();
let port: MessagePort | undefined;

export function reportTo(to: MessagePort | undefined): void {
  port = to;
}

const report = reportingDocuments(workspace, (files) => port?.postMessage(files));

export const hooks: Hooks = sharingWithRequire(workspace, createHooks(workspace, report));
