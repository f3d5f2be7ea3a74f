import path from "node:path";
import type { Chunk } from "../../tangle/chunk.js";
import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { DEFAULT_ROOT } from "../../tangle/part.js";
import { extensionFor, isDeclaration, isScript, isTestFile } from "../../tangle/script/kind.js";
import { DiagnosticError } from "../platform/errors.js";
import { realPath, showPath, withForwardSlashes } from "../platform/paths.js";
import { fileOfOutput, type Project } from "../project/project.js";
import { FRAMEWORKS, type Framework, suiteFile, suitesOf } from "./suites.js";

/** A chunk, and the path under which it is served as a module. */
export interface Served {
  readonly file: string;
  readonly chunk: Chunk;
  /** For the module of a document's tests: all its chunks, of which `chunk` is the first. */
  readonly tests?: { readonly chunks: readonly Chunk[]; readonly framework: Framework };
}

const MAIN_NAMES = ["main", "index"];

/** `*` is no output, so it gets a path beside its document: `a.nw` gives `a.nw.ts`. */
export function defaultRootModules({ program }: Project): Served[] {
  return program.graph.named(DEFAULT_ROOT).flatMap((chunk) => {
    const extension = extensionFor(chunk.parts);
    return [...new Set(chunk.parts.map((part) => part.document.path))].map((file) => ({
      file: `${file}.${extension}`,
      chunk,
    }));
  });
}

export function outputModules(project: Project): Served[] {
  return project.program.outputs.map((output) => ({ file: fileOfOutput(project, output), chunk: output.chunk }));
}

/** Everything of a project that can be imported. */
export function modulesOf(project: Project): Served[] {
  const tests = suitesOf(project).flatMap((suite) =>
    FRAMEWORKS.map((framework) => ({
      file: suiteFile(suite, framework),
      chunk: suite.chunks[0],
      tests: { chunks: suite.chunks, framework },
    })),
  );
  return [...defaultRootModules(project), ...outputModules(project), ...tests];
}

/** What it means to run or import a document: its only script that is no test, else its main or index, else its `*`. */
export function entryOf(project: Project, document: string): Served {
  const target = realPath(document);
  const own = project.program.readings.find((reading) => realPath(reading.document.path) === target)?.document;
  const scripts = outputModules(project).filter(
    ({ file, chunk }) =>
      isScript(file) && !isTestFile(file) && !isDeclaration(file) && chunk.parts.some((part) => part.document === own),
  );
  if (scripts.length === 1) return scripts[0] as Served;

  const depthOf = ({ file }: Served): number => withForwardSlashes(file).split("/").length;
  for (const name of MAIN_NAMES) {
    const [best, second] = scripts
      .filter(({ file }) => path.parse(file).name === name)
      .sort((a, b) => depthOf(a) - depthOf(b));
    if (best && (!second || depthOf(second) > depthOf(best))) return best;
  }
  const star = defaultRootModules(project).find(({ file }) => file.replace(/\.tsx?$/, "") === own?.path);
  if (star) return star;

  const place = placeOfFile(document);
  if (scripts.length === 0) {
    const fix = 'give a chunk a script\'s name, such as file=main.ts or <<main.ts>>=, or call it "*"';
    // A misspelt attribute, or a file that cannot be read, is often the reason.
    throw new DiagnosticError([...project.diagnostics, error("the document has no script to run", place, { fix })]);
  }
  const notes = scripts.map(({ file, chunk }) => ({ message: showPath(file), place: chunk.header, excerpt: [] }));
  const fix = "name one of these in place of the document, or call one main or index";
  throw new DiagnosticError([
    error(`the document has ${scripts.length} scripts, and none is the main one`, place, { notes, fix }),
  ]);
}
