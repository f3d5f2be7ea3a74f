// Where litmap's own files are. All code runs from a bundle directly in `dist/`: see `scripts/build.js`.

import { fileURLToPath } from "node:url";
import { lazy } from "./lists.js";
import { isInPackage } from "./paths.js";
import { stampOf } from "./stamps.js";

export const BUNDLES_URL = new URL(".", import.meta.url);
export const REGISTER_URL = new URL("register.js", BUNDLES_URL);
export const HOOKS_URL = new URL("hooks.js", BUNDLES_URL);
export const CLI_URL = new URL("litmap.cjs", BUNDLES_URL);
export const TEST_CHILD_URL = new URL("test-child.js", BUNDLES_URL);

export const OWN_CODE = fileURLToPath(BUNDLES_URL);

/** Differs between any two builds or installs of litmap, and so stands for the versions of its libraries too. */
export const buildId: () => string = lazy(() => `${OWN_CODE} ${stampOf(fileURLToPath(CLI_URL))}`);

/** Files that no document of the user's can stand for: packages, and litmap itself. */
export function isForeign(file: string): boolean {
  return isInPackage(file) || file.startsWith(OWN_CODE);
}
