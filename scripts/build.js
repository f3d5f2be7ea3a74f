// Compiles src/ and tangle/ into build/, a module each, for the tests of the insides. Then bundles each
// entry point into dist/, which is what ships: loading fifty small modules would double a short run's time.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";

const require = createRequire(import.meta.url);
for (const folder of ["build", "dist"]) fs.rmSync(folder, { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [require.resolve("typescript/bin/tsc")], { stdio: "inherit" });
if (status !== 0) process.exit(1);

const common = { bundle: true, platform: "node", target: "node20.19", packages: "external", outdir: "dist" };
const modules = { index: "index", register: "register", hooks: "loader/hooks" };
const entryPoints = (entries) => Object.entries(entries).map(([out, name]) => ({ out, in: `build/src/${name}.js` }));
buildSync({ ...common, entryPoints: entryPoints(modules), format: "esm" });
for (const name of ["index", "register"]) fs.copyFileSync(`build/src/${name}.d.ts`, `dist/${name}.d.ts`);

// The binaries are CommonJS, which Node starts sooner.
buildSync({
  ...common,
  entryPoints: entryPoints({ litmap: "cli/litmap", tangle: "cli/tangle" }),
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
});
for (const binary of Object.values(require("../package.json").bin)) fs.chmodSync(binary, 0o755);
