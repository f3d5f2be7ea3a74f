// Bundles the VS Code extension from build/, and packs it as editors/vscode/litmap.vsix.
import { execSync } from "node:child_process";
import fs from "node:fs";
import { buildSync } from "esbuild";

const folder = "editors/vscode";
buildSync({
  entryPoints: [`build/${folder}/src/extension.js`],
  outfile: `${folder}/dist/extension.cjs`,
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
fs.copyFileSync("LICENSE", `${folder}/dist/LICENSE`);
// The packer has two hundred dependencies, and is seldom needed.
const flags = "--no-dependencies --allow-missing-repository --skip-license --out litmap.vsix";
execSync(`npx --yes @vscode/vsce@3.9.2 package ${flags}`, { cwd: folder, stdio: "inherit" });
