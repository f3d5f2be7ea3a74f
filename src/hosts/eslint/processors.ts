import { createRequire } from "node:module";
import path from "node:path";
import type { Linter } from "eslint";
import type ts from "typescript";
import { type Diagnostic, isError } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { memoized } from "../../platform/lists.js";
import { canonicalPath, relativePath } from "../../platform/paths.js";
import { type Project, stagesIn } from "../../project/project.js";
import { SystemOverlay } from "../../typescript/system.js";
import { modulesOf } from "../../workspace/modules.js";
import { defaultRoot, PolledProjects } from "../../workspace/open-document.js";
import { isUneditedOutput } from "../../write/generated.js";
import { sync, syncOnExit } from "../../write/sync.js";
import { arrangeBlocks, type Blocks, outputsWith } from "./blocks.js";
import { warnOfPrettierRule } from "./clashes.js";
import { messageOf, toDocumentMessages } from "./messages.js";

/** The TypeScript that a configuration has loaded for a folder's files, if it has. */
function loadedTypeScript(folder: string): typeof ts | undefined {
  const require = createRequire(path.join(folder, "file.js"));
  try {
    return require.cache[require.resolve("typescript")]?.exports;
  } catch {
    return undefined;
  }
}

interface Opened extends Blocks {
  readonly errors: readonly Diagnostic[];
}

/** ESLint lints one file at a time, and never waits in the middle of one. */
export class Processors {
  readonly #projects = new PolledProjects();
  readonly #overlay = new SystemOverlay(() => this.#projects.saved.projects, true);
  readonly #showOutputsTo = memoized((compiler: typeof ts) => this.#overlay.layOver(compiler, compiler.sys));
  readonly #compilerFor = memoized(loadedTypeScript);
  readonly #sync = memoized((project: Project) => sync(this.#projects.saved, project).filter(isError));
  #current: Opened | undefined;
  #hasLinted = false;

  /** Lints the outputs that a document has a share in, each under its own path. */
  readonly document: Linter.Processor = {
    meta: { name: "litmap/document" },
    supportsAutofix: true,
    preprocess: (text, name) => {
      const file = canonicalPath(name);
      this.#current = this.#open(file, text);
      if (this.#current?.blocks.length) warnOfPrettierRule();
      // ESLint puts a block below its document, after a number. The first segment takes that number away.
      return (this.#current?.blocks ?? []).map((module) => ({
        text: module.expansion.text,
        filename: `output/../${relativePath(file, module.file)}`,
      }));
    },
    postprocess: (lists) => {
      const current = this.#current;
      this.#current = undefined;
      if (current === undefined) return [];
      this.#hasLinted ||= current.blocks.length > 0;
      const messages = [
        ...current.errors.map(messageOf),
        ...current.stages.flatMap((linted) => toDocumentMessages(linted, lists.slice(linted.firstBlock))),
      ];
      return messages.sort((a, b) => a.line - b.line || a.column - b.column);
    },
  };

  /** Passes an output on if it comes from a document, and skips it if it comes from the disk. */
  readonly output: Linter.Processor = {
    meta: { name: "litmap/output" },
    supportsAutofix: true,
    preprocess: (text, name) => {
      const file = canonicalPath(name);
      const isOfDocument = this.#current?.blocks.some((one) => one.file === file && one.expansion.text === text);
      return isOfDocument || !isUneditedOutput(this.#projects.saved, file) ? [text] : [];
    },
    postprocess: (lists) => lists.flat(),
  };

  /** ESLint asks this of every file before it parses any, which is the time to show the outputs to TypeScript. */
  isOutput(name: string): boolean {
    const compiler = this.#compilerFor(path.dirname(name));
    if (compiler?.sys) this.#showOutputsTo(compiler);
    const start = defaultRoot();
    if (start !== undefined) this.#overlay.folders.add(start);
    const file = canonicalPath(name);
    if (this.#current?.blocks.some((one) => one.file === file)) return true;
    const project = this.#overlay.projectAt(path.dirname(file));
    return project !== undefined && modulesOf(project).get(file)?.kind === "output";
  }

  #open(file: string, text: string): Opened | undefined {
    const { project, reading } = this.#projects.open(file, text);
    if (project === undefined) return undefined;
    const { document } = reading;
    const stages = stagesIn(project, document).map((stage) => ({ stage, modules: outputsWith(stage, document) }));
    const shared = stages.flatMap(({ modules }) => modules);
    const refusals = project.settings.sync ? this.#sync(this.#projects.saved.projectAt(project.root)) : [];
    syncOnExit(project, file);
    const isHere = ({ place }: Diagnostic): boolean => place.document.path === document.path;
    const blocking = [...new Set(shared.flatMap(({ errors }) => errors))].filter((found) => !isHere(found));
    const elsewhere = blocking.slice(0, 1).map(({ message, place }): Diagnostic => {
      const reason = `${relativePath(project.root, place.document.path)} has an error: ${message}`;
      return {
        severity: "error",
        message: `some of this code was not linted, because ${reason}`,
        place: placeOfFile(file),
      };
    });
    const errors = [...[...project.diagnostics.filter(isError), ...refusals].filter(isHere), ...elsewhere];
    const raw = text.replace(/^\ufeff/, "");
    const linted = stages.map(({ stage, modules }) => {
      const outputs = modules.filter((module) => module.errors.length === 0);
      return { project: stage, document, raw, outputs };
    });
    // Whether rules use types is known only once something has been linted.
    const usesTypes = this.#hasLinted ? this.#overlay.wasRead : this.#compilerFor(path.dirname(file)) !== undefined;
    return { ...arrangeBlocks(linted, usesTypes ? this.#overlay : undefined), errors };
  }
}
