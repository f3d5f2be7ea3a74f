// Runs every benchmark, or those that are named: npm run bench -- tangle start
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const named = process.argv.slice(2);
for (const name of named.length > 0
  ? named
  : [
      "tangle",
      "start",
      "edit-loop",
      "growth",
      "stitch",
      "test",
      "examples",
      "check",
      "stages",
      "prose",
      "weave",
      "reweave",
      "lsp",
    ])
  execFileSync(process.execPath, [fileURLToPath(new URL(`${name}.js`, import.meta.url))], { stdio: "inherit" });
