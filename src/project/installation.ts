// Where litmap's own files are. All code runs from a bundle directly in `dist/`: see `scripts/build.js`.

export const BUNDLES_URL = new URL(".", import.meta.url);
export const REGISTER_URL = new URL("register.js", BUNDLES_URL);
export const HOOKS_URL = new URL("hooks.js", BUNDLES_URL);
export const MANIFEST_URL = new URL("../package.json", BUNDLES_URL);
export const TEST_CHILD_URL = new URL("test-child.js", BUNDLES_URL);
