import path from "node:path";
import type ts from "typescript";
import { isDeclaration, isTypeScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { keepsExports } from "../../compile/format.js";
import { isInPackage, relativePath } from "../../platform/paths.js";
import type { Compilation } from "../../typescript/compilation.js";
import { isPathSpecifier, resolveImport } from "../../workspace/resolve.js";
import { tsconfigOf } from "../../workspace/tsconfig.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Rewriting } from "./rewrite/rewrite.js";

/**
 * Where the imports of a source lead in `built`, a file that is made of it. With `followsLoader`, Node must find and
 * mean by them what the loader does.
 */
export function importsOf(
  workspace: Workspace,
  unit: Compilation,
  source: string,
  built: string,
  followsLoader: boolean,
): Pick<Rewriting, "replace" | "wholeAt"> {
  const keepsJsx = unit.job.options.jsx === (1 satisfies ts.JsxEmit.Preserve);
  const importer = path.resolve(source);

  /** Node knows no document, and no `.ts` file, which TypeScript leaves in place before 5.7. */
  function isWanted(specifier: string): boolean {
    if (isPathSpecifier(specifier))
      return followsLoader || isDocument(specifier) || (isTypeScript(specifier) && !isDeclaration(built));
    return followsLoader && tsconfigOf(workspace, importer).pathsOf(specifier).length > 0;
  }

  /** The source that is built along with this one, if an import leads to one. */
  function sourceAt(specifier: string): string | undefined {
    const target = unit.targetOf(source, specifier);
    if (target === undefined || isDeclaration(target) || /\.d\.json\.ts$/.test(target) || isInPackage(target))
      return undefined;
    if (isPathSpecifier(specifier)) return target;
    // An alias, and not a package that is linked.
    const aliased = resolveImport(workspace, { specifier, importer, conditions: [] }).file;
    return aliased === path.resolve(target) ? target : undefined;
  }

  return {
    replace(specifier) {
      const target = isWanted(specifier) ? sourceAt(specifier) : undefined;
      if (target === undefined) return undefined;
      const file = target.replace(/\.([cm]?)[jt]s(x?)$/i, keepsJsx ? ".$1js$2" : ".$1js");
      const way = relativePath(path.dirname(source), file).replace(/^(?!\.\.\/)/, "./");
      return way === specifier ? undefined : way;
    },
    wholeAt(specifier) {
      // Its types may come from `a.d.json.ts`, from `a.json.d.ts`, or from `declare module "*.json"`.
      const isJson = /\.json(?:\.d\.ts)?$|\.d\.json\.ts$/.test(unit.targetOf(source, specifier) ?? specifier);
      if (isJson) return isPathSpecifier(specifier) && !specifier.endsWith(".json") ? undefined : "json";
      const target = followsLoader ? sourceAt(specifier) : undefined;
      return target && keepsExports(workspace, path.resolve(target), importer, specifier) ? "commonjs" : undefined;
    },
  };
}
