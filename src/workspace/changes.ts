// Which modules a change to a document bears on, for test runners that run only the related tests.

import path from "node:path";
import { isDocument } from "../../tangle/syntaxes.js";
import { GitError, Repository } from "../platform/git.js";
import { CONFIG_FILES } from "../project/config.js";
import { drawsOnChosen, type Project } from "../project/project.js";
import { modulesOf, type VirtualModule } from "./modules.js";
import { projectAtCommit } from "./past.js";
import type { Workspace } from "./workspace.js";

function projectsOf(workspace: Workspace, files: readonly string[]): Project[] {
  return [...new Set(files.map((file) => workspace.projectAt(path.dirname(file))))];
}

/** The modules that any of these documents has code in. Other files are passed over. */
export function modulesFedBy(workspace: Workspace, files: readonly string[]): VirtualModule[] {
  const documents = files.filter(isDocument);
  const chosen = new Set(documents);
  return projectsOf(workspace, documents)
    .flatMap((project) => [...modulesOf(project).values()])
    .filter(({ roots }) => drawsOnChosen({ chosen }, roots));
}

function codeOf(module: VirtualModule | undefined): string | undefined {
  return module?.errors.length === 0 ? module.expansion.text : undefined;
}

/** Undefined if git cannot tell, which is then said. */
function changesSince(project: Project, since: string): { before: Project; files: string[] } | undefined {
  try {
    const repository = Repository.around(project.root);
    if (repository === undefined) throw new GitError("the project is not in a git repository");
    const commit = repository.forkFrom(since);
    const files = repository.changedSince(commit, project.root);
    return { before: files.some(isDocument) ? projectAtCommit(project, repository, commit) : project, files };
  } catch (thrown) {
    if (!(thrown instanceof GitError)) throw thrown;
    process.stderr.write(`litmap: all generated files count as changed, because ${thrown.message}\n`);
    return undefined;
  }
}

/**
 * The modules whose code differs from that at the git revision `since`. In doubt, all. A runner's own list of changed
 * `files` misses a renamed document and one whose name is not ASCII, so it only serves to find other projects.
 */
export function modulesChangedBy(
  workspace: Workspace,
  own: Project,
  files: readonly string[],
  since: string,
): VirtualModule[] {
  const sources = files.filter((file) => isDocument(file) || CONFIG_FILES.includes(path.basename(file)));
  return [...new Set([own, ...projectsOf(workspace, sources)])].flatMap((project) => {
    const changes = changesSince(project, since);
    const isReconfigured = CONFIG_FILES.some((name) => changes?.files.includes(path.join(project.root, name)));
    const now = modulesOf(project);
    if (changes === undefined || isReconfigured) return [...now.values()];
    if (changes.before === project) return [];
    const before = modulesOf(changes.before);
    const changed = [...now.values()].filter((module) => {
      const code = codeOf(before.get(module.file));
      return code === undefined || code !== codeOf(module);
    });
    // No runner can find the tests that import a file which is no longer there.
    const hasLostOutput = [...before.values()].some(({ kind, file }) => kind === "output" && !now.has(file));
    return hasLostOutput ? [...now.values()] : changed;
  });
}
