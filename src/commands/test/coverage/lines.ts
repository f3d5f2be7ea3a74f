import type { Chunk } from "../../../../tangle/chunk.js";
import type { Document } from "../../../../tangle/document.js";
import { endOf } from "../../../../tangle/part.js";
import { isDeclaration, isScript, isTestFile } from "../../../../tangle/script/kind.js";
import { compile } from "../../../compile/compile.js";
import { unlessDiagnostics } from "../../../platform/errors.js";
import { chosenOutputs, fileOfOutput } from "../../../project/project.js";
import { isExampleFile } from "../../../workspace/examples/blocks.js";
import { documentedFiles } from "../../../workspace/examples/documented.js";
import { isListedTest, testOutputsOf } from "../../../workspace/modules.js";
import { sourceOf } from "../../../workspace/source.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { type Sample, samplesIn } from "./profiles.js";

/** For each document, how often each of its lines of code ran. Lines count from 0. */
export type Coverage = Map<string, Map<number, number>>;

const WORD = /^[$\p{ID_Continue}"'`]/u;

/** The lines of the tests themselves, headers included. */
function testLines(chunks: readonly Chunk[]): Map<Document, Set<number>> {
  const lines = new Map<Document, Set<number>>();
  for (const { document, start, ...part } of chunks.flatMap((chunk) => chunk.parts)) {
    const own = lines.get(document) ?? new Set();
    lines.set(document, own);
    for (let line = document.lines.lineAt(start); line <= document.lines.lineAt(endOf(part)); line++) own.add(line);
  }
  return lines;
}

/** The samples of an output that no test loaded: the same places, none of which ran. */
function samplesOfUnloaded(workspace: Workspace, file: string): Sample[] {
  // What cannot be compiled has no lines that could run.
  return unlessDiagnostics(() => {
    const { lines } = compile(workspace, sourceOf(workspace, file));
    return lines.flatMap((segments, generatedLine) =>
      segments.flatMap(({ origin }) => (origin ? [{ ...origin, generatedLine, count: 0 }] : [])),
    );
  }, []);
}

/**
 * A line is code if a word of it is left after transpiling, and it ran as often as its first such word did.
 * The copies of a chunk that is used twice add up.
 */
export function measureCoverage(workspace: Workspace, profiles: string): Coverage {
  const { project } = workspace;
  const { program, chosen } = project;
  const plain = documentedFiles(workspace).flatMap(({ script, output }) => (output ? [] : script));
  const homes = documentedFiles(workspace).flatMap(({ output }) => output?.chunk.header.document ?? []);
  const all = [...new Set([...program.readings.map(({ document }) => document), ...homes, ...plain])];
  const isWanted = (one: Document): boolean =>
    (chosen?.has(one.path) ?? true) || plain.includes(one) || homes.includes(one);
  const documents = new Map(all.filter(isWanted).map((document) => [document.path, document]));
  const inTests = testLines([
    ...program.fullGraph.tests(),
    ...workspace.stages.flatMap((stage) => testOutputsOf(stage.project).map(({ chunk }) => chunk)),
  ]);
  const coverage: Coverage = new Map();

  function isCounted({ file, line, column }: Sample): boolean {
    const document = documents.get(file);
    const at = (document?.lines.start(line) ?? 0) + column;
    return document !== undefined && !inTests.get(document)?.has(line) && WORD.test(document.text.slice(at, at + 2));
  }

  function add(samples: readonly Sample[]): void {
    const firsts = new Map<string, { sample: Sample; copies: Map<number, number> }>();
    for (const sample of samples.filter(isCounted)) {
      const key = `${sample.line} ${sample.file}`;
      const known = firsts.get(key);
      const first =
        known && known.sample.column <= sample.column ? known : { sample, copies: new Map<number, number>() };
      firsts.set(key, first);
      if (first.sample.column === sample.column)
        first.copies.set(sample.generatedLine, Math.max(sample.count, first.copies.get(sample.generatedLine) ?? 0));
    }
    for (const { sample, copies } of firsts.values()) {
      const lines = coverage.get(sample.file) ?? new Map<number, number>();
      coverage.set(sample.file, lines);
      for (const count of copies.values()) lines.set(sample.line, (lines.get(sample.line) ?? 0) + count);
    }
  }

  const loaded = new Set<string>();
  for (const { module, samples } of samplesIn(profiles)) {
    loaded.add(module);
    if (!isExampleFile(module) && !module.endsWith("-examples.mjs")) add(samples);
  }
  for (const output of chosenOutputs(project)) {
    const file = fileOfOutput(project, output);
    if (
      isScript(file) &&
      !isDeclaration(file) &&
      !isTestFile(file) &&
      !isListedTest(project, file) &&
      // A test may have loaded only an earlier version.
      (!loaded.has(file) || program.stages.length > 0)
    )
      add(samplesOfUnloaded(workspace, file));
  }
  return new Map(
    all.flatMap(({ path: file }) =>
      coverage.has(file) ? [[file, coverage.get(file) as Map<number, number>] as const] : [],
    ),
  );
}
