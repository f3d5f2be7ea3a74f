import type { Chunk } from "../../tangle/chunk.js";
import { expand } from "../../tangle/expand.js";
import { concatenate } from "../../tangle/mapping/ranges.js";
import { isConsoleTest, isTestName, TEST_SETUP } from "../../tangle/part.js";
import { extensionFor, isScriptLanguage } from "../../tangle/script/kind.js";
import type { Project } from "../project/project.js";
import { blocksOf, documentsWithExamples } from "../workspace/examples/blocks.js";
import { commentModule } from "../workspace/examples/comment-modules.js";
import { documentedFiles } from "../workspace/examples/documented.js";
import { ExampleModule, modulesOf, VirtualModule } from "../workspace/modules.js";
import { suitesOf } from "../workspace/suites.js";
import { type ModuleText, typedTestModule } from "../workspace/tests/module.js";
import type { Workspace } from "../workspace/workspace.js";

/** A draft is a chunk that nothing refers to yet. Only an editor wants those. */
function draftsOf(project: Project, outputs: readonly VirtualModule[]): VirtualModule[] {
  const taken = new Set(outputs.map(({ chunk }) => chunk));
  const isDraft = (chunk: Chunk): boolean =>
    !taken.has(chunk) &&
    !isTestName(chunk.name) &&
    isScriptLanguage(chunk.header.language ?? (chunk.header.hasNowebHeader ? "ts" : ""));
  return project.program.graph
    .roots()
    .filter(isDraft)
    .map((chunk, index) => {
      const file = `${chunk.header.document.path}.draft-${index + 1}.${extensionFor(chunk.parts)}`;
      // A draft's names must not be globals to the rest.
      const make = (): ModuleText => ({
        expansion: concatenate([expand(chunk, { tracesUses: true }), "\nexport {};\n"]),
        errors: [],
      });
      return new VirtualModule(file, project, [chunk], "draft", make);
    });
}

/** Tests that share a module share their imports, and an editor must find each import where it was written. */
function separateTestsOf(project: Project): VirtualModule[] {
  return suitesOf(project).flatMap(({ document, chunks, language }) => {
    const setup = chunks.filter(({ name }) => name === TEST_SETUP);
    return chunks
      .filter(({ name, header }) => name !== TEST_SETUP && !isConsoleTest(header))
      .map((test, index) => {
        const roots = [...setup, test];
        return new VirtualModule(`${document.path}.test-${index + 1}.${language}`, project, roots, "test", () =>
          typedTestModule(roots, language),
        );
      });
  });
}

export function typedExamplesOf(project: Project): VirtualModule[] {
  return documentsWithExamples(project)
    .flatMap((document) => blocksOf(document).examples.filter(({ mode }) => mode !== "ignore"))
    .map((example) => new ExampleModule(project, example, "test"));
}

export function typedCommentsOf(workspace: Workspace): VirtualModule[] {
  return documentedFiles(workspace)
    .flatMap(({ examples }) => examples.filter(({ mode }) => mode !== "ignore"))
    .map((example) => commentModule(workspace, example, "test"));
}

/** The modules of a project that TypeScript is shown, as far as they fit the limits. */
export function typedModulesOf(project: Project, hasDrafts: boolean): VirtualModule[] {
  const outputs = [...modulesOf(project).values()].filter(({ kind }) => kind === "output");
  const all = [...outputs, ...separateTestsOf(project), ...(hasDrafts ? draftsOf(project, outputs) : [])];
  const fitting = new Set(project.program.expandable([...new Set(all.flatMap(({ roots }) => roots))]));
  return all.filter(({ roots }) => roots.every((root) => fitting.has(root)));
}
