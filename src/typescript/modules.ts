import type { Chunk } from "../../tangle/chunk.js";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { expand } from "../../tangle/expand.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { isTestName, TEST_SETUP } from "../../tangle/part.js";
import { extensionFor, isScriptLanguage } from "../../tangle/script/kind.js";
import { Splice } from "../../tangle/splice.js";
import { withForwardSlashes } from "../platform/paths.js";
import type { Project } from "../project/project.js";
import { defaultRootModules, outputModules, type Served } from "../workspace/entry.js";
import { suitesOf } from "../workspace/suites.js";
import { typedTestModule } from "../workspace/tests/module.js";

/** A draft is a chunk that nothing refers to yet. Only an editor wants those. */
type Kind = "output" | "test" | "draft";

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
  readonly kind: Kind;
  #made: Made | undefined;

  constructor(file: string, project: Project, roots: readonly Chunk[], kind: Kind) {
    this.file = withForwardSlashes(file);
    this.project = project;
    this.roots = roots;
    this.kind = kind;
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
    if (this.kind === "test") this.#made ??= typedTestModule(this.roots, this.file.endsWith("x") ? "tsx" : "ts");
    if (this.#made === undefined) {
      const expansion = expand(this.chunk, { tracesUses: true });
      // A draft's names must not be globals to the rest.
      this.#made = {
        expansion: this.kind === "draft" ? new Splice().copy(expansion).add("\nexport {};\n").finish() : expansion,
        faults: [],
      };
    }
    return this.#made;
  }
}

function draftsOf(project: Project, outputs: readonly Served[]): Module[] {
  const served = new Set(outputs.map(({ chunk }) => chunk));
  const isDraft = (chunk: Chunk): boolean =>
    !served.has(chunk) &&
    !isTestName(chunk.name) &&
    isScriptLanguage(chunk.header.language ?? (chunk.header.hasNowebHeader ? "ts" : ""));
  return project.program.graph
    .roots()
    .filter(isDraft)
    .map(
      (chunk, index) =>
        new Module(
          `${chunk.header.document.path}.draft-${index + 1}.${extensionFor(chunk.parts)}`,
          project,
          [chunk],
          "draft",
        ),
    );
}

/**
 * The modules of a project. Each test is one of its own: tests that share a module share their imports, and an
 * editor must find each import where it was written.
 */
export function modulesFor(project: Project, hasDrafts: boolean): Module[] {
  const outputs = [...defaultRootModules(project), ...outputModules(project)];
  const tests = suitesOf(project).flatMap(({ document, chunks }) => {
    const setup = chunks.filter(({ name }) => name === TEST_SETUP);
    const extension = extensionFor(chunks.flatMap((chunk) => chunk.parts));
    return chunks
      .filter(({ name }) => name !== TEST_SETUP)
      .map(
        (test, index) =>
          new Module(`${document.path}.test-${index + 1}.${extension}`, project, [...setup, test], "test"),
      );
  });
  const all = [
    ...outputs.map(({ file, chunk }) => new Module(file, project, [chunk], "output")),
    ...tests,
    ...(hasDrafts ? draftsOf(project, outputs) : []),
  ];
  const fitting = new Set(project.program.expandable([...new Set(all.flatMap(({ roots }) => roots))]));
  return all.filter(({ roots }) => roots.every((root) => fitting.has(root)));
}
