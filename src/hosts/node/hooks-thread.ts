// What `module.register` loads, in a thread of its own.
import type { MessagePort } from "node:worker_threads";
import { loadBundle } from "../../platform/code-cache.js";
import type { Hooks } from "./hook-types.js";
import { HAS_SYNC_HOOKS } from "./node-releases.js";

const { exports: loader, keepCode } = loadBundle<typeof import("./loader-thread.js")>("loader-thread.cjs");

export async function initialize(data: { port?: MessagePort } | undefined): Promise<void> {
  loader.reportTo(data?.port);
  // In this thread, later releases of Node can `require` an ES module only if it has been imported before.
  if (HAS_SYNC_HOOKS) await Promise.all([import("oxc-parser"), import("oxc-transform")]);
}

export const { resolve } = loader.hooks;

export const load: Hooks["load"] = (...args) => {
  const loaded = loader.hooks.load(...args);
  keepCode();
  return loaded;
};
