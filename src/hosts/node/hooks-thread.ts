// What `module.register` loads, in a thread of its own.

import type { MessagePort } from "node:worker_threads";
import type { Hooks } from "./hook-types.js";
import { createHooks } from "./hooks.js";
import { sharingWithRequire } from "./module-owners.js";
import { HAS_SYNC_HOOKS } from "./node-releases.js";
import { reportingDocuments } from "./watch-report.js";
import { loaderWorkspace } from "./workspace.js";

const workspace = loaderWorkspace();
let port: MessagePort | undefined;

export async function initialize(data: { port?: MessagePort } | undefined): Promise<void> {
  port = data?.port;
  // In this thread, later releases of Node can `require` an ES module only if it has been imported before.
  if (HAS_SYNC_HOOKS) await Promise.all([import("oxc-parser"), import("oxc-transform")]);
}

const report = reportingDocuments(workspace, (files) => port?.postMessage(files));

export const { resolve, load }: Hooks = sharingWithRequire(workspace, createHooks(workspace, report));
