import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { DEFAULT_ROOT } from "../../tangle/part.js";
import { isDeclaration, isScript, isTestFile } from "../../tangle/script/kind.js";
import { DiagnosticError } from "../platform/errors.js";
import { showPath, withForwardSlashes } from "../platform/paths.js";
import { documentIn, type Project } from "../project/project.js";
import { modulesOf, starFile, type VirtualModule } from "./modules.js";

const MAIN_NAMES = ["main", "index"];

/** What it means to run or import a document: its only script that is not a test, else its main or index, else its `*`. */
export function entryIn(project: Project, document: string): VirtualModule {
  const own = documentIn(project, document);
  const modules = [...modulesOf(project).values()].filter(
    ({ kind, chunk }) => kind === "output" && [...chunk.parts, ...chunk.replaced].some((part) => part.document === own),
  );
  const scripts = modules.filter(
    ({ file, chunk }) => chunk.name !== DEFAULT_ROOT && isScript(file) && !isTestFile(file) && !isDeclaration(file),
  );
  if (scripts.length === 1) return scripts[0] as VirtualModule;

  const depthOf = ({ file }: VirtualModule): number => withForwardSlashes(file).split("/").length;
  for (const name of MAIN_NAMES) {
    const [best, second] = scripts
      .filter(({ file }) => path.parse(file).name === name)
      .sort((a, b) => depthOf(a) - depthOf(b));
    if (best && (!second || depthOf(second) > depthOf(best))) return best;
  }
  const star = own && modules.find(({ file, chunk }) => file === starFile(own, chunk));
  if (star) return star;

  const place = placeOfFile(document);
  if (scripts.length === 0) {
    const fix = 'give a code block a file name, such as file=main.ts (<<main.ts>>= in noweb), or name a chunk "*"';
    // A misspelt attribute, or a file that cannot be read, is often the reason.
    throw new DiagnosticError([
      ...project.diagnostics,
      error("this document has no JavaScript or TypeScript file to run", place, { fix }),
    ]);
  }
  const notes = scripts.map(({ file, chunk }) => ({ message: showPath(file), place: chunk.header, excerpt: [] }));
  const fix = "use one of these files instead of the document, or name one of them main or index";
  throw new DiagnosticError([
    error(
      `this document defines ${scripts.length} JavaScript or TypeScript files, and it is not clear which is the main one`,
      place,
      { notes, fix },
    ),
  ]);
}
