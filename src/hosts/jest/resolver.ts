import path from "node:path";
import { isDocument } from "../../../tangle/syntaxes.js";
import { reporting } from "../../platform/load-errors.js";
import { isFile } from "../../platform/paths.js";
import { REQUIRE_CONDITIONS, resolveImport } from "../../workspace/resolve.js";
import { currentWorkspaces } from "./workspaces.js";

interface ResolverOptions {
  readonly basedir: string;
  readonly rootDir?: string;
  readonly conditions?: readonly string[];
  defaultResolver(specifier: string, options: ResolverOptions): string;
}

const workspaceAt = currentWorkspaces();

/** Jest's own resolution, and then TypeScript's: `./a.js` for `a.ts`, and the tsconfig's `paths`. */
export function sync(specifier: string, options: ResolverOptions): string {
  try {
    return options.defaultResolver(specifier, options);
  } catch (thrown) {
    const { basedir, rootDir = basedir, conditions = REQUIRE_CONDITIONS } = options;
    const request = { specifier, importer: path.join(basedir, "index.ts"), conditions };
    const found = reporting(() => {
      const { file, byPackage } = resolveImport(workspaceAt(rootDir), request);
      return file ?? byPackage?.();
    });
    if (found === undefined || isDocument(found) || !isFile(found)) throw thrown;
    return found;
  }
}
