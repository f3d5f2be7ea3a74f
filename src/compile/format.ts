// Whether a file runs as an ES module or as CommonJS. docs/running.md has the rules as a table.

import { isScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { isForeign } from "../platform/installation.js";
import { memoized } from "../platform/lists.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { isAsyncPackage, targetOf } from "./import-graph.js";
import type { ModuleFormat, ModuleSyntax } from "./module-syntax.js";
import { declaredFormat, needsTranspiling, syntaxAt } from "./script.js";

/** Whether tsc makes CommonJS of a file whose package has no `type`. */
export function isCommonJsByTsconfig(workspace: Workspace, file: string): boolean {
  if (isForeign(file)) return false;
  const { module = "", allowJs } = tsconfigOf(workspace, file).options;
  return /^(?:commonjs|node)/i.test(module) && (needsTranspiling(file) || allowJs === true);
}

/** Whether tsc, making CommonJS of a file, turns its `import()` into `require`. */
export function lowersImports(workspace: Workspace, file: string): boolean {
  if (isForeign(file)) return false;
  const { module = "", allowJs } = tsconfigOf(workspace, file).options;
  const isLowered = /^commonjs$/i.test(module) || (/^es/i.test(module) && /\.c[jt]s$/i.test(file));
  return isLowered && (needsTranspiling(file) || allowJs === true);
}

/** What imports mean in the CommonJS that tsc makes of a file. */
export function semanticsOf(workspace: Workspace, file: string): "interop" | "plain" {
  return tsconfigOf(workspace, file).options.esModuleInterop === false ? "plain" : "interop";
}

/** For each file that has been looked at, whether `require` can load it and all that it imports. */
const requirable = memoized((_revision: object) => new Map<string, boolean>());

function canBeRequired(workspace: Workspace, start: string): boolean {
  const known = requirable(workspace.projects.revision);
  const reached = new Set([start]);
  for (const importer of reached) {
    if (known.get(importer)) continue;
    const isPackage = isForeign(importer);
    const syntax = isPackage ? undefined : syntaxAt(workspace, importer);
    const targets = syntax?.imports.map((specifier) => targetOf(workspace, specifier, importer)) ?? [];
    const isDeclared = (): boolean =>
      unlessDiagnostics(() => declaredFormat(workspace, importer), undefined) === "module";
    const isBlocked = isPackage
      ? isAsyncPackage(workspace, importer)
      : syntax?.hasTopLevelAwait ||
        (!isDeclared() && (syntax?.mustBeModule || targets.some((target) => target.refusesRequire)));
    if (isBlocked || known.has(importer)) {
      known.set(start, false);
      return false;
    }
    for (const { file } of targets) if (file !== undefined && isScript(file)) reached.add(file);
  }
  for (const file of reached) known.set(file, true);
  return true;
}

export function formatOf(workspace: Workspace, file: string, syntax: ModuleSyntax): ModuleFormat {
  const declared = declaredFormat(workspace, file);
  if (declared === "module" || /\.c[jt]s$/i.test(file)) return declared as ModuleFormat;
  if (syntax.mustBeModule) return "module";
  if (declared || syntax.usesCommonJs || !syntax.hasImportOrExport) return "commonjs";
  // Where tsc's CommonJS could not run, the syntax decides.
  return isCommonJsByTsconfig(workspace, file) && canBeRequired(workspace, file) ? "commonjs" : "module";
}

/** The same for a file that is not being compiled. Undefined if it has errors. */
export function formatAt(workspace: Workspace, file: string): ModuleFormat | undefined {
  const syntax = syntaxAt(workspace, file);
  return syntax && unlessDiagnostics(() => formatOf(workspace, file, syntax), undefined);
}

/**
 * Whether an import gets the exports of a file as they were written, although the file runs as CommonJS. Where tsc's
 * output would run, it gets what Node gives there: `module.exports` as the default.
 */
export function keepsExports(workspace: Workspace, file: string, importer: string, specifier: string): boolean {
  if (isForeign(file) || declaredFormat(workspace, file) !== undefined) return false;
  if (!syntaxAt(workspace, file)?.hasImportOrExport || formatAt(workspace, file) !== "commonjs") return false;
  if (!isCommonJsByTsconfig(workspace, file) || isDocument(specifier) || isForeign(importer)) return true;
  if (workspace.moduleAt(importer)?.kind === "suite") return true;
  return declaredFormat(workspace, importer) !== "module" && formatAt(workspace, importer) !== "commonjs";
}
