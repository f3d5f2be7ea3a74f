import type { Chunk } from "../../tangle/chunk.js";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { expand } from "../../tangle/expand.js";
import { TEST_SETUP } from "../../tangle/model.js";
import { extensionFor } from "../../tangle/script/kind.js";
import type { Expansion } from "../../tangle/spans.js";
import { typedTestModule } from "../loader/tests/module.js";
import { defaultRootModules, outputModules } from "../project/entry.js";
import { withForwardSlashes } from "../project/paths.js";
import type { Project } from "../project/project.js";
import { suitesOf } from "../project/suites.js";

interface Made {
  readonly expansion: Expansion;
  /** Those that only making the module finds. */
  readonly faults: readonly Diagnostic[];
}

/** A file that only the documents have, as TypeScript is to see it. It is expanded when it is first read. */
export class Module {
  /** With forward slashes, as TypeScript has all paths. */
  readonly file: string;
  readonly project: Project;
  /** An output's chunk; or a test, after the set-up if there is one. */
  readonly roots: readonly Chunk[];
  readonly isTest: boolean;
  #made: Made | undefined;

  constructor(file: string, project: Project, roots: readonly Chunk[], isTest: boolean) {
    this.file = withForwardSlashes(file);
    this.project = project;
    this.roots = roots;
    this.isTest = isTest;
  }

  get chunk(): Chunk {
    return this.roots.at(-1) as Chunk;
  }

  get expansion(): Expansion {
    return this.#make().expansion;
  }

  get faults(): readonly Diagnostic[] {
    return this.#make().faults;
  }

  #make(): Made {
    this.#made ??= this.isTest
      ? typedTestModule(this.roots, this.file.endsWith("x") ? "tsx" : "ts")
      : { expansion: expand(this.chunk, { tracesUses: true }), faults: [] };
    return this.#made;
  }
}

/**
 * The modules of a project. Each test is one of its own: tests that share a module share their imports, and an
 * editor must find each import where it was written.
 */
export function modulesFor(project: Project): Module[] {
  const outputs = [...defaultRootModules(project), ...outputModules(project)];
  const tests = suitesOf(project).flatMap(({ document, chunks }) => {
    const setup = chunks.filter(({ name }) => name === TEST_SETUP);
    const extension = extensionFor(chunks.flatMap((chunk) => chunk.parts));
    return chunks
      .filter(({ name }) => name !== TEST_SETUP)
      .map(
        (test, index) => new Module(`${document.path}.test-${index + 1}.${extension}`, project, [...setup, test], true),
      );
  });
  const all = [...outputs.map(({ file, chunk }) => new Module(file, project, [chunk], false)), ...tests];
  const fitting = new Set(project.program.expandable([...new Set(all.flatMap(({ roots }) => roots))]));
  return all.filter(({ roots }) => roots.every((root) => fitting.has(root)));
}
