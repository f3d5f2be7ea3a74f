// For the tests that run on Windows. test/windows/run.js has installed litmap in the temporary folder.
import assert from "node:assert/strict";
import os from "node:os";
import path from "node:path";
import { folder } from "./support.js";

export const PACKAGES = path.join(os.tmpdir(), "node_modules");
const CLI = path.join(PACKAGES, "litmap/dist/litmap.cjs");

/** Like `folder`, with the installed litmap. */
export function windowsFolder(files) {
  const project = folder({ "package.json": '{ "type": "module" }', ...files });
  assert.match(project.dir, /^[a-z]:\\.* /);
  return Object.assign(project, {
    litmap: (args, options) => project.exec(process.execPath, [CLI, ...args], options),
    node: (args, options) => project.exec(process.execPath, ["--import", "litmap/register", ...args], options),
    start: (args, options) => project.spawn(process.execPath, [CLI, ...args], options),
    /** What a command prints, which must succeed and have nothing to complain of. */
    prints(...args) {
      const { status, stdout, stderr } = project.litmap(args);
      assert.deepEqual({ status, stderr }, { status: 0, stderr: "" }, stdout + stderr);
      return stdout;
    },
  });
}
