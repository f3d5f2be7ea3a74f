// Which modules a change to a document bears on, for test runners that run only the related tests.

import path from "node:path";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { failedReading, readDocument } from "../../tangle/program.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { decode } from "../platform/decode.js";
import { git } from "../platform/git.js";
import { isFile, relativePath } from "../platform/paths.js";
import { CONFIG_FILES } from "../project/config.js";
import { drawsOnChosen, openProject, type Project } from "../project/project.js";
import { type Reader, readFromDisk } from "../project/readings.js";
import { modulesOf, type VirtualModule } from "./modules.js";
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

/** The project with the `changed` documents as they were where `HEAD` left `since`. Undefined if git cannot tell. */
function projectBefore(project: Project, changed: readonly string[], since: string): Project | undefined {
  const { root, listing } = project;
  const commit = git(root, "merge-base", "--end-of-options", since, "HEAD")?.toString().trim();
  if (commit === undefined) return undefined;
  const olds = new Map(
    changed.map((file) => [file, git(root, "cat-file", "blob", `${commit}:./${relativePath(root, file)}`)]),
  );
  const read: Reader = (file, dialect) => {
    const old = olds.get(file);
    if (old === undefined) return readFromDisk(file, dialect);
    const decoded = decode(file, old);
    return decoded.document ? readDocument(decoded.document, dialect) : failedReading(decoded.diagnostic as Diagnostic);
  };
  const deleted = changed.filter((file) => !isFile(file));
  const files = [...listing.files, ...deleted].filter((file) => !olds.has(file) || olds.get(file));
  return openProject(project, { ...listing, files }, read);
}

function codeOf(module: VirtualModule | undefined): string | undefined {
  return module?.errors.length === 0 ? module.expansion.text : undefined;
}

/** The modules whose code differs from that at the git revision `since`, given the files that differ. In doubt, all. */
export function modulesChangedBy(workspace: Workspace, files: readonly string[], since: string): VirtualModule[] {
  const documents = files.filter(isDocument);
  const configs = files.filter((file) => CONFIG_FILES.includes(path.basename(file)));
  return projectsOf(workspace, [...documents, ...configs]).flatMap((project) => {
    const isReconfigured = configs.some((file) => path.dirname(file) === project.root);
    const own = documents.filter((file) => workspace.projectAt(path.dirname(file)) === project);
    const before = isReconfigured ? undefined : projectBefore(project, own, since);
    return [...modulesOf(project).values()].filter((module) => {
      const code = before && codeOf(modulesOf(before).get(module.file));
      return code === undefined || code !== codeOf(module);
    });
  });
}
