// Compiles src/ and tangle/ into a fresh dist/, and makes the binaries executable.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
fs.rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [require.resolve("typescript/bin/tsc")], { stdio: "inherit" });
if (status !== 0) process.exit(1);
for (const binary of Object.values(require("../package.json").bin)) fs.chmodSync(binary, 0o755);
