import { isBuiltin, type ResolveFnOutput } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isScript } from "../../../tangle/script/kind.js";
import { keepsExports } from "../../compile/format.js";
import { reporting } from "../../platform/load-errors.js";
import { isFile, pathOfUrl } from "../../platform/paths.js";
import { missingMainIn } from "../../platform/private-apis/node-messages.js";
import { manifestOf } from "../../workspace/manifest.js";
import { isPathSpecifier, type Resolution, resolveImport } from "../../workspace/resolve.js";
import type { Workspace } from "../../workspace/workspace.js";
import { frameworkLoading } from "./frameworks.js";
import { FACADE_QUERY, type Hook, TESTS_QUERY } from "./hook-types.js";
import { settling } from "./import-errors.js";

function resolvedTo(file: string, { search = "", hash = "" }: Partial<URL>): ResolveFnOutput {
  return { url: pathToFileURL(file).href + search + hash, shortCircuit: true };
}

/** A package's `exports` or `imports` name files, and cannot lead into another `package.json`. */
function isNestedPackage(workspace: Workspace, folder: string, specifier: string): boolean {
  if (!isFile(path.join(folder, "package.json"))) return false;
  return specifier.startsWith("#") || reporting(() => manifestOf(workspace, folder))?.exports !== undefined;
}

export function resolveHook(workspace: Workspace): Hook<ResolveFnOutput> {
  return (specifier, context, next) => {
    if (isBuiltin(specifier) || specifier.startsWith("data:")) return next(specifier, context);
    const importer = pathOfUrl(context.parentURL);
    const conditions = [...(context.conditions ?? [])];
    const [, bare = "", search = ""] = /^([^?]*)(.*)$/s.exec(specifier) ?? [];
    const suffix = { search };
    const find = (paths?: string[]): Resolution =>
      reporting(() => resolveImport(workspace, { specifier: bare, importer, conditions, paths }));
    const isUrl = specifier.startsWith("file:") || (importer !== undefined && isPathSpecifier(specifier));
    const url = isUrl ? new URL(specifier, context.parentURL) : undefined;
    const named = url ? [fileURLToPath(url)] : [];
    const framework = named[0] && frameworkLoading(named[0], importer);
    if (framework) return resolvedTo(named[0] as string, { search: `?${TESTS_QUERY}=${framework}` });
    const { file, byPackage } = find(url || isPathSpecifier(specifier) ? named : undefined);

    function found(target: string, { search = "", hash = "" }: Partial<URL> = {}): ResolveFnOutput {
      const isFacade =
        importer !== undefined &&
        isScript(target) &&
        reporting(() => keepsExports(workspace, target, importer, specifier));
      return resolvedTo(target, { search: isFacade && search === "" ? `?${FACADE_QUERY}` : search, hash });
    }

    // A file that needs nothing of ours goes on to the hooks that the program has registered.
    const isOrdinary = file !== undefined && file === named[0] && !isScript(file) && !workspace.moduleAt(file);
    if (file && !isOrdinary) return found(file, url ?? suffix);

    /** A package may lead to a file that only a document has, or to the JavaScript name of its TypeScript. */
    function recover(thrown: unknown): ResolveFnOutput {
      const packaged = byPackage && reporting(byPackage);
      if (packaged) return found(packaged, suffix);
      const { url, message } = Object(thrown) as { url?: string; message?: string };
      const missing = pathOfUrl(url) ?? missingMainIn(String(message));
      const request = missing && { specifier: missing, importer, conditions };
      const isSealed = !isPathSpecifier(specifier) && missing && isNestedPackage(workspace, missing, specifier);
      const source = request && !isSealed && reporting(() => resolveImport(workspace, request).file);
      if (source) return found(source, url ? new URL(url) : {});
      throw thrown;
    }

    return settling(() => next(specifier, context), { onError: recover });
  };
}
