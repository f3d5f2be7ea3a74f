/** Each is a script that bundles `ENTRY` into out/bundle.mjs, minified, and with `WATCH` goes on doing so. */
export const BUNDLERS = {
  Vite: `import { build } from "vite";
import litmap from "litmap/vite";
const { ENTRY, WATCH } = process.env;
const rolldownOptions = { input: ENTRY, output: { entryFileNames: "bundle.mjs", assetFileNames: "bundle[extname]" } };
await build({ plugins: [litmap()], logLevel: "error", build: { outDir: "out", minify: true, sourcemap: true, rolldownOptions, watch: WATCH ? {} : null } });`,
  esbuild: `import { build, context } from "esbuild";
import litmap from "litmap/esbuild";
const { ENTRY, WATCH } = process.env;
const options = { plugins: [litmap()], entryPoints: [ENTRY], outfile: "out/bundle.mjs", format: "esm", bundle: true, minify: true, sourcemap: true };
await (WATCH ? (await context(options)).watch() : build(options));`,
};
