// Runs a suite on node:test: `node scripts/test.js [folder or file…]`. With no argument, it is all that needs only Node.
// Node 20 takes no glob, and not every shell expands one.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const OTHER_SUITES = ["external", "editor", "windows"];

const flags = process.argv.slice(2).filter((arg) => arg.startsWith("-"));
const named = process.argv.slice(2).filter((arg) => !arg.startsWith("-"));
const all = fs.readdirSync("test").flatMap((name) => (OTHER_SUITES.includes(name) ? [] : path.join("test", name)));
const files = (named.length > 0 ? named : all)
  .flatMap((top) =>
    fs.statSync(top).isDirectory() ? fs.readdirSync(top, { recursive: true }).map((name) => path.join(top, name)) : top,
  )
  .filter((file) => file.endsWith(".test.js"));
if (files.length === 0) throw new Error(`there is no test in ${named.join(", ")}`);
const env = { ...process.env, SUITE_TMPDIR: fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "litmap-suite-"))) };
process.exitCode = spawnSync(process.execPath, ["--test", ...flags, ...files], { stdio: "inherit", env }).status ?? 1;
fs.rmSync(env.SUITE_TMPDIR, { recursive: true, force: true });
