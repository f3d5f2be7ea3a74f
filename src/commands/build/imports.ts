import path from "node:path";
import type ts from "typescript";
import { isDeclaration, isTypeScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { isInPackage, relativePath } from "../../platform/paths.js";
import type { Compilation } from "../../typescript/compilation.js";
import { isPathSpecifier } from "../../workspace/resolve.js";
import type { Rewriting } from "./rewrite/rewrite.js";

/** Where the imports of a source lead in `built`, a file that is made of it. */
export function importsOf(
  unit: Compilation,
  source: string,
  built: string,
): Pick<Rewriting, "replace" | "leadsToJson"> {
  const keepsJsx = unit.job.options.jsx === (1 satisfies ts.JsxEmit.Preserve);

  /**
   * Node knows no document, and no `.ts` file, which TypeScript leaves in place before 5.7. And without a tsconfig
   * to say that a bundler follows, it needs each file's whole name.
   */
  const isWanted = (specifier: string): boolean =>
    isDocument(specifier) || unit.config.file === undefined || (isTypeScript(specifier) && !isDeclaration(built));

  return {
    replace(specifier) {
      const target = isPathSpecifier(specifier) && isWanted(specifier) ? unit.targetOf(source, specifier) : undefined;
      if (target === undefined || /\.d\.\w+$|\.json$/.test(target) || isInPackage(target)) return undefined;
      const file = target.replace(/\.([cm]?)[jt]s(x?)$/i, keepsJsx ? ".$1js$2" : ".$1js");
      const way = relativePath(path.dirname(source), file).replace(/^(?!\.\.\/)/, "./");
      return way === specifier ? undefined : way;
    },
    leadsToJson(specifier) {
      if (isPathSpecifier(specifier) && !specifier.endsWith(".json")) return false;
      // Its types may come from `a.d.json.ts`, from `a.json.d.ts`, or from `declare module "*.json"`.
      return /\.json(?:\.d\.ts)?$|\.d\.json\.ts$/.test(unit.targetOf(source, specifier) ?? specifier);
    },
  };
}
