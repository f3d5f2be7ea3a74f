// What `module.register` loads, in a thread of its own.

import type { LoadFnOutput, ResolveFnOutput } from "node:module";
import type { MessagePort } from "node:worker_threads";
import type { Hook } from "./hook-types.js";
import { loadHook } from "./load-hook.js";
import { sharingWithRequire } from "./module-owners.js";
import { resolveHook } from "./resolve-hook.js";
import { reportingDocuments } from "./watch-report.js";
import { loaderWorkspace } from "./workspace.js";

const workspace = loaderWorkspace();
let port: MessagePort | undefined;

export function initialize(data: { port?: MessagePort } | undefined): void {
  port = data?.port;
}

const own = sharingWithRequire(workspace, { resolve: resolveHook(workspace), load: loadHook(workspace) });
const report = reportingDocuments(workspace, (files) => port?.postMessage(files));

export const resolve: Hook<ResolveFnOutput> = report(own.resolve);
export const load: Hook<LoadFnOutput> = report(own.load);
