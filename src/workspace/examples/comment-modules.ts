// The modules that run the examples in doc comments. Each is made when its path is asked for, from its file alone.

import { ExampleModule, VirtualModule } from "../modules.js";
import { examplesFile, FRAMEWORKS } from "../suites.js";
import type { Workspace } from "../workspace.js";
import type { Example } from "./blocks.js";
import { documentedAt } from "./documented.js";
import { importerFor } from "./exports.js";
import { examplesSuite } from "./module.js";

const BESIDE_SCRIPT = /^(.*\.(?:[cm]?[jt]s|[jt]sx))\.(?:example-\d+\.\w+|[a-z]+-examples\.mjs)$/s;

export function commentModule(workspace: Workspace, example: Example, kind: "suite" | "test"): ExampleModule {
  const importOf = importerFor(workspace, example.script as string, example.file);
  return new ExampleModule(workspace.project, example, kind, importOf);
}

export function commentModuleAt(workspace: Workspace, file: string): VirtualModule | undefined {
  const script = BESIDE_SCRIPT.exec(file)?.[1];
  if (script === undefined) return undefined;
  const { examples } = documentedAt(workspace, script);
  const example = examples.find((one) => one.file === file);
  if (example) return commentModule(workspace, example, "suite");
  const framework = FRAMEWORKS.find((one) => examplesFile({ path: script }, one) === file);
  if (framework === undefined || examples.length === 0) return undefined;
  const roots = examples.map(({ chunk }) => chunk);
  return new VirtualModule(file, workspace.project, roots, "suite", () => examplesSuite(examples, framework));
}
