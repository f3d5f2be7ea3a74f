// Runs the tests of this folder on Windows' own Node, with the packed litmap installed in a path that has spaces and a
// lower-case drive letter. On Linux, that Node runs under Wine. Arguments are flags for node:test.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { installWindowsNode } from "../helpers/external-tools.js";
import { withWine } from "../helpers/wine.js";

const { npm_execpath: NPM, WINDOWS_NODE = "20" } = process.env;
if (NPM === undefined) throw new Error("start this with npm run test:windows");

const TOOLS = ["prettier@3", "esbuild", "@types/node@20", "cmd-shim@7", "@zkochan/cmd-shim@7"];

function npm(cwd, ...args) {
  return execFileSync(process.execPath, [NPM, ...args, "--ignore-scripts", "--loglevel=error"], { cwd }).toString();
}

/** The tests' projects are made below the folder, and so find its packages. */
function install(folder, ...flags) {
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  const [{ filename }] = JSON.parse(npm(".", "pack", "--json", "--pack-destination", folder));
  npm(folder, "install", "--prefer-offline", ...flags, `./${filename}`, ...TOOLS);
}

const TESTS = ["scripts/test.js", "--test-reporter=spec", ...process.argv.slice(2), "test/windows"];

async function runIn(scratch) {
  if (process.platform === "win32") {
    const folder = path.join(scratch, "my projects");
    install(folder);
    const env = { ...process.env, TEMP: folder[0].toLowerCase() + folder.slice(1) };
    return spawnSync(process.execPath, TESTS, { env, stdio: "inherit" }).status;
  }
  const node = installWindowsNode(WINDOWS_NODE);
  return withWine(scratch, "c:\\my projects", async ({ driveC, run }) => {
    const folder = path.join(driveC, "my projects");
    install(folder, "--os=win32", "--cpu=x64", "--no-bin-links");
    // Only on Windows does npm make its commands as batch files.
    return (await run(node, [`Z:${NPM}`, "rebuild", "--ignore-scripts"], folder)) || run(node, TESTS, ".");
  });
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-windows-"));
try {
  process.exitCode = (await runIn(scratch)) ?? 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
