// Compiles src/ and tangle/ into build/, a module each, for the tests of the insides. Then bundles each
// entry point into dist/, which is what ships: loading fifty small modules would double a short run's time.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
for (const folder of ["build", "dist"]) fs.rmSync(folder, { recursive: true, force: true });
// Types are checked by `npm run typecheck`.
const { status } = spawnSync(process.execPath, [require.resolve("typescript/bin/tsc"), "--noCheck"], {
  stdio: "inherit",
});
if (status !== 0) process.exit(1);

/** A plugin that makes up the modules whose names match. */
function generated(filter, textOf) {
  const namespace = `generated ${filter.source}`;
  return {
    name: namespace,
    setup({ onResolve, onLoad }) {
      onResolve({ filter }, ({ path }) => ({ path, namespace }));
      onLoad({ filter, namespace }, ({ path }) => ({ contents: textOf(path), resolveDir: "build/src" }));
    },
  };
}

/** For a library that many runs do not need: it is loaded when one of these functions is first called. */
function onFirstCall(filter, names) {
  return generated(filter, (path) => {
    const functions = names.map((name) => `export const ${name} = (...args) => library("${path}").${name}(...args);`);
    return ['import { library } from "./platform/libraries.js";', ...functions].join("\n");
  });
}

const plugins = [
  // Each command is a bundle that gives one function, so that starting one reads nothing of the others.
  generated(/^command:/, (path) => {
    const command = `import * as command from "./cli/commands/${path.slice("command:".length)}.js";`;
    return `${command} import { perform } from "./cli/command.js"; export const start = (args) => perform(command, args);`;
  }),
  // An import of these would touch each of their exports, some of which load more of Node.
  generated(/^node:(?:fs|path)$/, (path) => `export default process.getBuiltinModule("${path}");`),
  generated(/^magic-string$/, (path) => {
    const create = `export default function (text) { return new (library("${path}"))(text); }`;
    return `import { library } from "./platform/libraries.js";\n${create}`;
  }),
  onFirstCall(/^diff$/, ["diffArrays"]),
  onFirstCall(/^@jridgewell\/sourcemap-codec$/, ["decode", "encode"]),
  generated(/^typescript$/, () => 'export { default } from "./typescript/compiler.js";'),
];
const common = { bundle: true, platform: "node", target: "node20.19", packages: "external", outdir: "dist", plugins };
const modules = (entries) => Object.entries(entries).map(([out, name]) => ({ out, in: `build/src/${name}.js` }));
const commands = (names) => names.map((name) => ({ out: `command-${name}`, in: `command:${name}` }));

const published = {
  index: "hosts/api/index",
  register: "hosts/node/register",
  testing: "hosts/testing/testing",
  vite: "hosts/vite/plugin",
  esbuild: "hosts/esbuild/plugin",
  jest: "hosts/jest/transformer",
  "jest-preset": "hosts/jest/preset",
  prettier: "hosts/prettier/plugin",
  eslint: "hosts/eslint/plugin",
  "weave-markdown": "hosts/weave/weave",
};
const inner = {
  hooks: "hosts/node/hooks-thread",
  harness: "hosts/testing/harness",
  "test-child": "commands/test/child/main",
  "jest-files": "hosts/jest/files",
  "vitest-setup": "hosts/vite/vitest-setup",
};
await build({ ...common, entryPoints: modules({ ...published, ...inner }), format: "esm" });
fs.renameSync("dist/vitest-setup.js", "dist/vitest-setup.mts");
for (const [out, name] of Object.entries(published)) {
  const types = fs.readFileSync(`build/src/${name}.d.ts`, "utf8");
  for (const kind of ["ts", "cts"]) fs.writeFileSync(`dist/${out}.d.${kind}`, types);
  // Our Nodes can require an ES module, but TypeScript knows that only under some settings.
  const module = `require("./${out}.js")`;
  const asDefault = `exports.__esModule = true;\nexports.default = ${module}.default;\n`;
  fs.writeFileSync(`dist/${out}.cjs`, types.includes("export default") ? asDefault : `module.exports = ${module};\n`);
}

const { COMMANDS } = await import("../build/src/cli/table.js");
const inFormat = (wanted) => [...COMMANDS].flatMap(([name, { format }]) => (format === wanted ? [name] : []));
await build({
  ...common,
  entryPoints: commands(inFormat("js")),
  format: "esm",
  splitting: true,
  chunkNames: "shared-[hash]",
});

// Node starts CommonJS sooner. Jest can load no other kind into a test.
const binaries = { litmap: "cli/litmap", tangle: "cli/tangle", weave: "cli/weave" };
const commonJs = {
  ...common,
  format: "cjs",
  minifyWhitespace: true,
  lineLimit: 160,
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "bundleUrl", "import.meta.resolve": "importMeta.resolve" },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
};
await build({
  ...commonJs,
  entryPoints: [
    ...modules({ ...binaries, editor: "commands/debug/editor", testing: published.testing, harness: inner.harness }),
    ...modules({ "jest-setup": "hosts/jest/setup", "jest-resolver": "hosts/jest/resolver" }),
    ...modules({ loader: "hosts/node/loader", "loader-thread": "hosts/node/loader-thread" }),
    ...modules({ "typed-emit": "typescript/typed-emit", "weave-markdown": published["weave-markdown"] }),
    ...commands(inFormat("cjs")),
  ],
});
// tsserver requires a plugin, and takes the module itself for its function.
const footer = { js: "module.exports = module.exports.default;" };
await build({ ...commonJs, entryPoints: modules({ tsserver: "hosts/tsserver/plugin" }), footer });
fs.writeFileSync(
  "dist/tsserver.d.cts",
  "declare function init(modules: { typescript: object }): object;\nexport = init;\n",
);
for (const binary of Object.keys(binaries)) fs.chmodSync(`dist/${binary}.cjs`, 0o755);

await build({
  entryPoints: ["src/commands/weave/client/site.ts", "src/commands/weave/client/site.css"],
  bundle: true,
  target: "es2022",
  outdir: "dist",
});
