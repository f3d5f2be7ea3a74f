// Node's error for an import of a name that is not exported has no frame, so its place is found here.

import { rangeToDocument } from "../../../tangle/mapping/ranges.js";
import { isScript } from "../../../tangle/script/kind.js";
import { library } from "../../platform/libraries.js";
import { documentedAt } from "../../workspace/examples/documented.js";
import { ExampleModule, modulesOf, type VirtualModule } from "../../workspace/modules.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { TestFile } from "./find.js";
import { type FileResult, type Location, locationOf, type TestResult } from "./results.js";

const NAME = /(?:provide an export named|Named export) '(.*?)'/;
const MODULE = /The requested module '(.*?)'/;

function importOf({ file, expansion }: VirtualModule, name: string, specifier: string): Location | undefined {
  const { staticImports } = library("oxc-parser").parseSync(file, expansion.text, { sourceType: "module" }).module;
  const entry = staticImports
    .flatMap(({ moduleRequest, entries }) => (moduleRequest.value === specifier ? entries : []))
    .find(({ importName }) => (importName.name ?? String(importName.kind).toLowerCase()) === name);
  const start = entry && (entry.importName.start ?? entry.localName.start);
  const place = start === undefined ? undefined : rangeToDocument(expansion, start, start + 1);
  return place && locationOf(place);
}

function commentModules(workspace: Workspace, { file }: VirtualModule): VirtualModule[] {
  const script = file.replace(/\.node-examples\.mjs$/, "");
  const examples = script !== file && isScript(script) ? documentedAt(workspace, script).examples : [];
  return examples.flatMap((example) => workspace.moduleAt(example.file) ?? []);
}

function located(workspace: Workspace, suite: VirtualModule, test: TestResult): TestResult {
  const { failure, location } = test;
  const [name, specifier] = [NAME, MODULE].map((pattern) => pattern.exec(failure?.message ?? "")?.[1]);
  if (!failure || failure.frames.length > 0 || name === undefined || specifier === undefined) return test;
  const example = [...modulesOf(suite.project).values(), ...commentModules(workspace, suite)].find(
    (one) => one instanceof ExampleModule && suite.roots.includes(one.chunk) && one.example.line === location?.line,
  );
  const found = importOf(example ?? suite, name, specifier);
  if (found === undefined) return test;
  return {
    ...test,
    location: example ? location : found,
    failure: { ...failure, frames: [{ ...found, name: undefined }] },
  };
}

export function withMissingExportsLocated({ workspace, module }: TestFile, result: FileResult): FileResult {
  const suite = workspace.moduleAt(module);
  return suite ? { ...result, tests: result.tests.map((test) => located(workspace, suite, test)) } : result;
}
