// What `module.register` loads, in a thread of its own.

import type { MessagePort } from "node:worker_threads";
import type { Hooks } from "./hook-types.js";
import { createHooks } from "./hooks.js";
import { sharingWithRequire } from "./module-owners.js";
import { reportingDocuments } from "./watch-report.js";
import { loaderWorkspace } from "./workspace.js";

const workspace = loaderWorkspace();
let port: MessagePort | undefined;

export function initialize(data: { port?: MessagePort } | undefined): void {
  port = data?.port;
}

const report = reportingDocuments(workspace, (files) => port?.postMessage(files));

export const { resolve, load }: Hooks = sharingWithRequire(workspace, createHooks(workspace, report));
