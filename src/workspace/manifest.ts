import path from "node:path";
import type { PathConditions, PathConditionsMap } from "resolve-pkg-maps";
import { readText } from "../platform/decode.js";
import { library } from "../platform/libraries.js";
import { isInPackage, realPath, statOf, upwardFrom } from "../platform/paths.js";
import { nearestConfig } from "./config-files.js";
import type { Workspace } from "./workspace.js";

/** What we use of a `package.json`. */
export interface Manifest {
  readonly folder: string;
  readonly name?: unknown;
  readonly type?: unknown;
  readonly main?: unknown;
  readonly exports?: PathConditions;
  readonly imports?: PathConditionsMap;
}

/** That of the package that a file is in. */
export const manifestOf: (workspace: Workspace, file: string) => Manifest | undefined = nearestConfig(
  "package.json",
  (file, files) => {
    const text = files.readOutput(file) ?? readText(file).document?.text ?? "";
    try {
      return { ...JSON.parse(text), folder: path.dirname(file) };
    } catch (thrown) {
      throw files.errorIn(file, `invalid JSON: ${(thrown as Error).message}`);
    }
  },
);

/** The package that `node_modules` has under a name, if that is a link to a folder elsewhere, as in a workspace. */
function linkedPackage(workspace: Workspace, name: string, importer: string): Manifest | undefined {
  for (const at of upwardFrom(path.dirname(importer))) {
    const link = path.join(at, "node_modules", name);
    if (!statOf(link)?.isDirectory()) continue;
    const file = path.join(realPath(link), "package.json");
    const manifest = isInPackage(file) ? undefined : manifestOf(workspace, file);
    return manifest?.folder === path.dirname(file) ? manifest : undefined;
  }
  return undefined;
}

function filesOf({ folder }: Manifest, targets: () => string[]): string[] {
  try {
    return targets().flatMap((target) => (target.startsWith("./") ? [path.join(folder, target)] : []));
  } catch {
    // The package does not offer this path, which is for the host to say.
    return [];
  }
}

/** The paths that the user's own packages give a bare specifier, by `imports`, `exports` or `main`. They need not exist. */
export function targetsOf(
  workspace: Workspace,
  specifier: string,
  importer: string,
  conditions: readonly string[],
): string[] {
  const own = manifestOf(workspace, importer);
  if (specifier.startsWith("#")) {
    const imports = own?.imports;
    return imports
      ? filesOf(own, () => library("resolve-pkg-maps").resolveImports(imports, specifier, conditions))
      : [];
  }
  const [, name, inner = ""] = /^((?:@[^/]+\/)?[^/]+)(?:\/(.*))?$/s.exec(specifier) ?? [];
  const manifest = name && (own?.exports && own.name === name ? own : linkedPackage(workspace, name, importer));
  return manifest ? publicFiles(manifest, inner, conditions) : [];
}

/** The paths that a package offers as `name/inner`, or as `name` if `inner` is empty. */
export function publicFiles(manifest: Manifest, inner: string, conditions: readonly string[]): string[] {
  const { folder, exports, main } = manifest;
  if (exports) return filesOf(manifest, () => library("resolve-pkg-maps").resolveExports(exports, inner, conditions));
  return [path.join(folder, inner || (typeof main === "string" ? main : "index"))];
}
