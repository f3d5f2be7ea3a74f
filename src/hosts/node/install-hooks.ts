import Module, { syncBuiltinESMExports } from "node:module";
import { HOOKS_URL, isForeign } from "../../platform/installation.js";
import { pathOfUrl } from "../../platform/paths.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Hooks } from "./hook-types.js";
import { createHooks } from "./hooks.js";
import { BREAKS_IMPORTED_COMMONJS, HAS_SYNC_HOOKS } from "./node-releases.js";
import { portForReports, type Reporting } from "./watch-report.js";

/** Hooks that a program gives to `module.register` are loaded in another thread, which needs ours to load TypeScript. */
function prepareForOwnHooks(): void {
  const { register } = Module;
  let isPrepared = false;
  Module.register = (specifier: string | URL, ...rest: unknown[]) => {
    if (!isPrepared && /^(?:\.|\/|file:)/.test(String(specifier)) && !isForeign(pathOfUrl(String(specifier)) ?? "")) {
      isPrepared = true;
      register(HOOKS_URL);
    }
    Reflect.apply(register, Module, [specifier, ...rest]);
  };
  syncBuiltinESMExports();
}

/** `register` is all that Node 20 has, and Node 26 deprecates it. */
export function installHooks(workspace: Workspace, report: Reporting): void {
  if (HAS_SYNC_HOOKS) {
    const { registerHooks } = Module as unknown as { registerHooks(hooks: Hooks): void };
    registerHooks(createHooks(workspace, report, BREAKS_IMPORTED_COMMONJS));
    prepareForOwnHooks();
  } else {
    const port = portForReports();
    Module.register(HOOKS_URL, port && { data: { port }, transferList: [port] });
  }
}
