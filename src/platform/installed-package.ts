import fs from "node:fs";
import { createRequire } from "node:module";

export interface InstalledPackage {
  readonly version: string;
  /** The path of its `package.json`. */
  readonly manifest: string;
}

/** The package that Node would load from a folder, from `node_modules` or through Yarn PnP. Undefined if there is none. */
export function installedPackage(name: string, folder: string): InstalledPackage | undefined {
  const require = createRequire(import.meta.url);
  try {
    // With `paths`, litmap's own loader stays out of it. The loader asks this while it reads a tsconfig.
    const manifest = require.resolve(`${name}/package.json`, { paths: [folder] });
    return { manifest, version: String(JSON.parse(fs.readFileSync(manifest, "utf8")).version) };
  } catch {
    return undefined;
  }
}
