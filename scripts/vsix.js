// Bundles the VS Code extension from build/, and packs it as editors/vscode/litmap.vsix.
import { execSync } from "node:child_process";
import fs from "node:fs";
import { buildSync } from "esbuild";

const folder = "editors/vscode";
const common = { bundle: true, platform: "node", target: "node20", external: ["vscode"] };
buildSync({ ...common, entryPoints: [`build/${folder}/src/extension.js`], outfile: `${folder}/dist/extension.cjs` });
// tsserver looks for a plugin only in the extension's node_modules, and takes the module itself for its function.
const plugin = `${folder}/node_modules/litmap-tsserver`;
const footer = { js: "module.exports = module.exports.default;" };
buildSync({ ...common, entryPoints: [`build/${folder}/src/tsserver.js`], outfile: `${plugin}/index.js`, footer });
fs.writeFileSync(`${plugin}/package.json`, JSON.stringify({ name: "litmap-tsserver", version: "0.1.0" }));
fs.copyFileSync("LICENSE", `${folder}/dist/LICENSE`);
// The packer has two hundred dependencies, and is seldom needed.
const flags = "--no-yarn --allow-missing-repository --skip-license --out litmap.vsix";
execSync(`npx --yes @vscode/vsce@3.9.2 package ${flags}`, { cwd: folder, stdio: "inherit" });
