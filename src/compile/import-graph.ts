// Looks ahead at the files that a module imports, without loading them.

import { createRequire, isBuiltin } from "node:module";
import { isScript } from "../../tangle/script/kind.js";
import { cached } from "../platform/cache.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { isForeign } from "../platform/installation.js";
import { stampOf } from "../platform/stamps.js";
import { REQUIRE_CONDITIONS, resolveImport } from "../workspace/resolve.js";
import type { Workspace } from "../workspace/workspace.js";
import { declaredFormat, syntaxAt } from "./script.js";

export interface Target {
  /** Undefined if the import leads to no file. */
  readonly file?: string | undefined;
  /** It is a package that offers this path to `import` alone. */
  readonly refusesRequire?: boolean;
}

/** Where `require` would lead. */
export function targetOf(workspace: Workspace, specifier: string, importer: string): Target {
  if (isBuiltin(specifier)) return {};
  const request = { specifier, importer, conditions: REQUIRE_CONDITIONS };
  const ours = unlessDiagnostics(() => resolveImport(workspace, request), undefined);
  try {
    return { file: ours?.file ?? createRequire(importer).resolve(specifier) };
  } catch (thrown) {
    const file = unlessDiagnostics(() => ours?.byPackage?.(), undefined);
    const { code = "" } = thrown as NodeJS.ErrnoException;
    return file ? { file } : { refusesRequire: /^ERR_PACKAGE_(?:PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED)$/.test(code) };
  }
}

/** The scripts that `start` leads to, itself included, by the specifiers that `follow` gives for each. */
export function reachedFrom(
  workspace: Workspace,
  start: string,
  follow: (file: string) => readonly string[] | undefined,
): Set<string> {
  const reached = new Set([start]);
  for (const importer of reached) {
    for (const specifier of follow(importer) ?? []) {
      const { file } = targetOf(workspace, specifier, importer);
      if (file !== undefined && isScript(file)) reached.add(file);
    }
  }
  return reached;
}

/** The user's files that a module imports at any depth, and itself. */
export function importedBy(workspace: Workspace, start: string): string[] {
  const reached = reachedFrom(workspace, start, (file) => (isForeign(file) ? [] : syntaxAt(workspace, file)?.imports));
  return [...reached].filter((file) => !isForeign(file));
}

/** Whether a package's file is an ES module that has top-level `await`, or imports one. `require` cannot load those. */
export function isAsyncPackage(workspace: Workspace, entry: string): boolean {
  const isModule = (file: string): boolean =>
    isForeign(file) && unlessDiagnostics(() => declaredFormat(workspace, file), undefined) === "module";
  if (!isModule(entry)) return false;
  return cached(`async ${entry}`, [stampOf(entry)], () => {
    const files = reachedFrom(workspace, entry, (file) => (isModule(file) ? syntaxAt(workspace, file)?.imports : []));
    return [...files].some((file) => isModule(file) && syntaxAt(workspace, file)?.hasTopLevelAwait);
  });
}
