import path from "node:path";
import { expand } from "../../../tangle/expand.js";
import { isScript } from "../../../tangle/script/kind.js";
import { isInside, relativePath, upwardFrom } from "../../platform/paths.js";
import { isSkippedFolder } from "../../project/discover.js";
import { fileOfOutput, type Project } from "../../project/project.js";
import type { Product } from "../../write/products.js";

/** A copy of one of these would change how Node or TypeScript reads the built files. */
const SETTINGS = /^(?:package|[jt]sconfig.*)\.json$/;

/** Copies of the outputs that are not scripts and lie in a folder of sources, or below one. The built program may read them. */
export function assetsOf(
  project: Project,
  sources: readonly { file: string; folder: string }[],
  outDirs: readonly string[],
  built: readonly Product[],
): Product[] {
  const builtFolders = new Map(sources.map(({ file, folder }) => [path.dirname(file), folder]));
  const taken = new Set(built.map(({ file }) => file));
  return project.program.outputs.flatMap((output) => {
    const source = fileOfOutput(project, output);
    const folder = [...upwardFrom(path.dirname(source))].find((one) => builtFolders.has(one));
    const isBuilt = outDirs.some((outDir) => isInside(outDir, source));
    if (folder === undefined || isScript(source) || SETTINGS.test(path.basename(source)) || isBuilt) return [];
    const file = path.join(builtFolders.get(folder) as string, path.relative(folder, source));
    const isHidden = relativePath(folder, source).split("/").some(isSkippedFolder);
    return isHidden || taken.has(file)
      ? []
      : { file, content: [Buffer.from(expand(output.chunk).text)], mode: output.mode };
  });
}
