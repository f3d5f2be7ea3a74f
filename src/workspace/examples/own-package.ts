// An example imports its own package by name, and means the sources, whether or not a build is there.

import path from "node:path";
import { isInside } from "../../platform/paths.js";
import { type Manifest, manifestOf, publicFiles } from "../manifest.js";
import { tsconfigOf } from "../tsconfig.js";
import type { Workspace } from "../workspace.js";

const BUILT = /^(?:dist|distribution|build|lib|out)[\\/](?:(?:esm?|cjs|mjs|commonjs|src)[\\/])?/;
const BUILT_EXTENSION = /(?:\.(?:esm|cjs|umd|min))?\.[cm]?js$/;
const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];

/** The TypeScript files that a build may have made a file of. */
function sourcesOf(workspace: Workspace, { folder }: Manifest, built: string): string[] {
  const { file: config, options } = tsconfigOf(workspace, path.join(folder, "index.ts"));
  const inConfig = (name: string | undefined): string[] => (config && name ? [path.resolve(config, "..", name)] : []);
  const [outDir] = inConfig(options.outDir).filter((one) => isInside(one, built));
  const relative = path.relative(folder, built);
  const inner = [
    ...(outDir ? [path.relative(outDir, built)] : []),
    ...(BUILT.test(relative) ? [relative.replace(BUILT, "")] : []),
  ];
  const roots = [...inConfig(options.rootDir), path.join(folder, "src"), path.join(folder, "source"), folder];
  const stems = roots.flatMap((root) => inner.map((name) => path.join(root, name.replace(BUILT_EXTENSION, ""))));
  return stems.flatMap((stem) => SOURCE_EXTENSIONS.map((extension) => stem + extension));
}

/** The paths to try for a specifier that names the importer's own package: sources first. They need not exist. */
export function ownPackagePaths(
  workspace: Workspace,
  specifier: string,
  importer: string,
  conditions: readonly string[],
): string[] {
  const manifest = manifestOf(workspace, importer);
  const name = manifest?.name;
  if (!manifest || typeof name !== "string" || !`${specifier}/`.startsWith(`${name}/`)) return [];
  const files = publicFiles(manifest, specifier.slice(name.length + 1), conditions);
  return [...files.flatMap((file) => sourcesOf(workspace, manifest, file)), ...files];
}
