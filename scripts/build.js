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
const published = {
  index: "index",
  register: "register",
  testing: "testing",
  vite: "frameworks/vite",
  esbuild: "frameworks/esbuild",
  jest: "frameworks/jest",
};
const modules = { ...published, hooks: "loader/hooks", harness: "harness", "test-child": "test/child/main" };
const entryPoints = (entries) => Object.entries(entries).map(([out, name]) => ({ out, in: `build/src/${name}.js` }));
buildSync({ ...common, entryPoints: entryPoints(modules), format: "esm" });
for (const [out, name] of Object.entries(published)) {
  for (const kind of ["ts", "cts"]) fs.copyFileSync(`build/src/${name}.d.ts`, `dist/${out}.d.${kind}`);
  // Our Nodes can require an ES module, but TypeScript knows that only under some settings.
  const isDefault = fs.readFileSync(`dist/${out}.d.ts`, "utf8").includes("export default");
  const module = `require("./${out}.js")`;
  const code = isDefault
    ? `exports.__esModule = true;\nexports.default = ${module}.default;`
    : `module.exports = ${module};`;
  fs.writeFileSync(`dist/${out}.cjs`, `${code}\n`);
}

buildSync({
  ...common,
  entryPoints: entryPoints({ large: "cli/large" }),
  format: "esm",
  splitting: true,
  chunkNames: "large-[name]-[hash]",
  alias: { typescript: "./build/src/types/typescript.js" },
});

// The binaries are CommonJS, which Node starts sooner. Jest can load no other kind into a test.
buildSync({
  ...common,
  entryPoints: entryPoints({
    litmap: "cli/litmap",
    tangle: "cli/tangle",
    weave: "cli/weave",
    editor: "debug/editor",
    testing: "testing",
    harness: "harness",
  }),
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
});
buildSync({
  entryPoints: ["src/weave/client/site.ts", "src/weave/client/site.css"],
  bundle: true,
  target: "es2022",
  outdir: "dist",
});
for (const binary of Object.values(require("../package.json").bin)) fs.chmodSync(binary, 0o755);
