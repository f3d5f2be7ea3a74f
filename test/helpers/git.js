import assert from "node:assert/strict";
import { folder } from "./support.js";

const SETTINGS = ["user.name=t", "user.email=t@example.com", "core.editor=true"].flatMap((one) => ["-c", one]);

/** Runs git in a project, and gives its result. */
export function tryGit(project, ...args) {
  return project.exec("git", [...SETTINGS, ...args]);
}

export function git(project, ...args) {
  const { status, stdout, stderr } = tryGit(project, ...args);
  assert.equal(status, 0, `git ${args.join(" ")}: ${stdout}${stderr}`);
  return stdout;
}

/** Commits everything, in a new repository if there is none. */
export function commitAll(project) {
  if (!project.has(".git")) git(project, "init", "-qb", "main");
  git(project, "add", "-A");
  git(project, "commit", "-qm", "work", "--allow-empty");
  return project;
}

export function cloneOf(project, ...options) {
  const clone = folder();
  git(clone, "clone", "-q", ...options, `file://${project.dir}`, ".");
  return clone;
}
