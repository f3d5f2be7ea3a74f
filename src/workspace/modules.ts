import type { Chunk } from "../../tangle/chunk.js";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Document } from "../../tangle/document.js";
import { expand } from "../../tangle/expand.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { DEFAULT_ROOT } from "../../tangle/part.js";
import { extensionFor, isDeclaration, isScript, isTestFile } from "../../tangle/script/kind.js";
import { DiagnosticError } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { relativePath, withForwardSlashes } from "../platform/paths.js";
import { matchersOf } from "../project/globs.js";
import { fileOfOutput, type Project } from "../project/project.js";
import { blocksOf, documentsWithExamples, type Example, examplesIn } from "./examples/blocks.js";
import { exampleModule, examplesSuite, type ImportOf } from "./examples/module.js";
import { examplesFile, FRAMEWORKS, suiteFile, suitesOf } from "./suites.js";
import { type ModuleText, testModule } from "./tests/module.js";

/** A suite has all the tests of a document, or runs examples. Only the type checker has a module for each `test`, and for a `draft`. */
type Kind = "output" | "suite" | "test" | "draft";

/** A file whose text comes from the documents, whatever the disk holds. It is expanded when it is first read. */
export class VirtualModule {
  readonly file: string;
  /** With forward slashes, as TypeScript has all paths. */
  readonly posixPath: string;
  readonly project: Project;
  readonly roots: readonly Chunk[];
  readonly kind: Kind;
  readonly #make: () => ModuleText;
  #text: ModuleText | undefined;

  constructor(file: string, project: Project, roots: readonly Chunk[], kind: Kind, make?: () => ModuleText) {
    this.file = file;
    this.posixPath = withForwardSlashes(file);
    this.project = project;
    this.roots = roots;
    this.kind = kind;
    this.#make = make ?? (() => ({ expansion: expand(this.chunk, { tracesUses: true }), errors: [] }));
  }

  get chunk(): Chunk {
    return this.roots.at(-1) as Chunk;
  }

  /** What stands in the way of expanding it rightly. */
  get errors(): Diagnostic[] {
    const own = this.roots.filter(({ graph }) => graph === this.project.program.graph);
    return [...new Set(own.flatMap((root) => this.project.errorsOf(root)))];
  }

  /** As much as can be made despite errors. Its roots must be `expandable`. */
  get text(): ModuleText {
    this.#text ??= this.#make();
    return this.#text;
  }

  get expansion(): Expansion {
    return this.text.expansion;
  }

  /** The expansion, to be run. Throws the errors that stand in its way. */
  load(): Expansion {
    const { errors } = this;
    const found = errors.length > 0 ? errors : this.text.errors;
    if (found.length > 0) throw new DiagnosticError(found);
    return this.expansion;
  }
}

/** One example: a `test` for the type checker, or a `suite` to be run. */
export class ExampleModule extends VirtualModule {
  readonly example: Example;

  constructor(project: Project, example: Example, kind: "suite" | "test", importOf?: ImportOf) {
    super(example.file, project, [example.chunk], kind, () => exampleModule(example, kind === "test", importOf));
    this.example = example;
  }
}

function exampleModules(project: Project, document: Document): VirtualModule[] {
  const { examples } = blocksOf(document);
  const own = examplesIn(project, document);
  const roots = own.map(({ chunk }) => chunk);
  return [
    ...examples.filter(({ mode }) => mode === "run").map((example) => new ExampleModule(project, example, "suite")),
    ...FRAMEWORKS.map(
      (framework) =>
        new VirtualModule(examplesFile(document, framework), project, roots, "suite", () =>
          examplesSuite(own, framework),
        ),
    ),
  ];
}

function findModules(project: Project): VirtualModule[] {
  const { graph, outputs } = project.program;
  // `*` is not an output, so it gets a path beside its document: `a.nw` gives `a.nw.ts`.
  const stars = graph
    .named(DEFAULT_ROOT)
    .flatMap((chunk) =>
      [...chunk.replaced, ...chunk.parts].map(({ document }) => ({ file: starFile(document, chunk), chunk })),
    );
  const suites = suitesOf(project).flatMap((suite) =>
    FRAMEWORKS.map((framework) => {
      const make = (): ModuleText => testModule(suite.chunks, framework, suite.language, project);
      return new VirtualModule(suiteFile(suite, framework), project, suite.chunks, "suite", make);
    }),
  );
  const files = [...stars, ...outputs.map((output) => ({ file: fileOfOutput(project, output), chunk: output.chunk }))];
  return [
    ...files.map(({ file, chunk }) => new VirtualModule(file, project, [chunk], "output")),
    ...suites,
    ...documentsWithExamples(project).flatMap((document) => exampleModules(project, document)),
  ];
}

export function starFile(document: Document, chunk: Chunk): string {
  return `${document.path}.${extensionFor(chunk.parts)}`;
}

/** Everything of a project that can be imported, by path. */
export const modulesOf: (project: Project) => ReadonlyMap<string, VirtualModule> = memoized(
  (project) => new Map(findModules(project).map((module) => [module.file, module])),
);

/** Whether `litmap test` runs a file, by the `tests` setting or else by its name. */
export function isListedTest({ root, settings: { tests } }: Pick<Project, "root" | "settings">, file: string): boolean {
  if (tests === undefined || !isScript(file)) return isTestFile(file);
  const { includes, excludes } = matchersOf(tests);
  const name = relativePath(root, file);
  return (tests.include.length > 0 ? includes(name) && !isDeclaration(file) : isTestFile(file)) && !excludes(name);
}

/** The outputs that are ordinary test files, for any framework. */
export function testOutputsOf(project: Project): VirtualModule[] {
  return [...modulesOf(project).values()].filter(
    ({ file, kind }) => kind === "output" && (isTestFile(file) || isListedTest(project, file)),
  );
}
