// The copy of a project in which its console tests run.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { COPY_VARIABLE, type ConsoleProject, OBSERVATIONS_VARIABLE } from "../../platform/expectations.js";
import { withLocalCommands } from "../../platform/find-command.js";
import { CLI_URL } from "../../platform/installation.js";
import { withoutLoader } from "../../platform/loader-variables.js";
import { isInside, realPath, statOf, upwardFrom } from "../../platform/paths.js";
import { TEST_CHILD_VARIABLE } from "../../platform/private-apis/node-test.js";
import { type IgnoreFile, ignoreFileIn, isIgnored, rulesWithin } from "../../project/gitignore.js";
import { quoted } from "./shell.js";

export interface ScratchCopy {
  readonly root: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Each package gets a link of its own, so that a command which adds or removes one changes only the copy. */
function linkPackages(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const name of fs.readdirSync(from)) {
    const [source, target] = [path.join(from, name), path.join(to, name)];
    if (!statOf(source)?.isDirectory() || /^\.(?:cache|vite)/.test(name)) continue;
    if (name.startsWith("@")) linkPackages(source, target);
    else fs.symlinkSync(source, target, "junction");
  }
}

function copyProject({ root, outputs }: ConsoleProject, copy: string, scratch: string): void {
  const leftOut = new Set(outputs.flatMap((name) => [name, `${name}.map`]).map((name) => path.join(root, name)));
  const copyOf = (file: string): string => path.join(copy, path.relative(root, file));
  function copyFolder(folder: string, outer: readonly IgnoreFile[]): void {
    const rules = [...ignoreFileIn(folder), ...outer];
    fs.mkdirSync(copyOf(folder), { recursive: true });
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const file = path.join(folder, entry.name);
      if (entry.name === "node_modules" && statOf(file)?.isDirectory()) linkPackages(file, copyOf(file));
      if (/^(?:node_modules|\.git|\.litmap)$/.test(entry.name) || leftOut.has(file) || isInside(file, scratch))
        continue;
      if (isIgnored(file, entry.isDirectory(), rules)) continue;
      const target = entry.isSymbolicLink() ? realPath(file) : file;
      if (entry.isDirectory()) copyFolder(file, rulesWithin(file, rules));
      else if (target !== file && isInside(root, target)) fs.symlinkSync(copyOf(target), copyOf(file));
      else if (statOf(file)?.isFile()) fs.copyFileSync(file, copyOf(file), fs.constants.COPYFILE_FICLONE);
      else if (target !== file) fs.symlinkSync(target, copyOf(file), "junction");
    }
  }
  copyFolder(root, []);
}

/** The commands run as they would in a terminal, and not as a part of this test run. */
function environmentIn(root: string, stage: string | undefined, bin: string): NodeJS.ProcessEnv {
  const env = withoutLoader(withLocalCommands(root, [bin]));
  for (const name of [TEST_CHILD_VARIABLE, OBSERVATIONS_VARIABLE, "FORCE_COLOR"]) delete env[name];
  return { ...env, NODE_V8_COVERAGE: "", PWD: root, [COPY_VARIABLE]: JSON.stringify([root, stage]) };
}

/** Fills an empty folder. The project's outputs are on disk in the copy, as its stage has them. */
export function makeScratchCopy(project: ConsoleProject, scratch: string): ScratchCopy {
  const cli = fileURLToPath(CLI_URL);
  const bin = path.join(scratch, "bin");
  fs.mkdirSync(bin);
  fs.writeFileSync(path.join(bin, "litmap"), `#!/bin/sh\nexec ${quoted(process.execPath)} ${quoted(cli)} "$@"\n`, {
    mode: 0o755,
  });
  // In a monorepo, packages are found in the folders above the project too.
  const outer = [...upwardFrom(path.dirname(project.root))].filter((one) => statOf(path.join(one, "node_modules")));
  const top = path.dirname(outer.at(-1) ?? project.root);
  const copyOf = (file: string): string => path.join(scratch, "copy", path.relative(top, file));
  for (const folder of outer.map((one) => path.join(one, "node_modules"))) linkPackages(folder, copyOf(folder));
  const root = copyOf(project.root);
  copyProject(project, root, scratch);
  const env = environmentIn(root, project.stage, bin);
  const tangle = (named: readonly string[]): string | undefined => {
    const args = [cli, "tangle", "--force", "--", ...named];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, env, encoding: "utf8" });
    return status === 0 ? undefined : stderr;
  };
  // A document that was named may be sound even if its neighbors are not.
  const failure = tangle([]) && project.hasOutputs ? tangle(project.named) : undefined;
  if (failure !== undefined) throw new Error(`cannot generate the files for the commands\n\n${failure}`);
  return { root, env };
}
