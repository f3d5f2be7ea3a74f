// The files whose doc comments are tested, and their examples as blocks at their own places.

import path from "node:path";
import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import { Document, type Place, placeOfFile, type Range } from "../../../tangle/document.js";
import { errorRangeToDocument, rangeToDocument } from "../../../tangle/mapping/ranges.js";
import type { UnrunBlock } from "../../../tangle/markdown/blocks.js";
import { runsOf } from "../../../tangle/markdown/loose-fences.js";
import { Parts } from "../../../tangle/parts.js";
import { buildProgram } from "../../../tangle/program.js";
import { isScript } from "../../../tangle/script/kind.js";
import { readText } from "../../platform/decode.js";
import { UsageError } from "../../platform/errors.js";
import { memoized } from "../../platform/lists.js";
import { isFile, isInside, relativePath, showPath } from "../../platform/paths.js";
import { filesUnder, namesScripts, sorted } from "../../project/discover.js";
import { documentTest, globTest } from "../../project/globs.js";
import { drawsOnChosen, fileOfOutput, isInStage, isScriptFile, type Project } from "../../project/project.js";
import type { Settings } from "../../project/settings.js";
import type { VirtualModule } from "../modules.js";
import type { Workspace } from "../workspace.js";
import { type Example, extensionOf } from "./blocks.js";
import { type CommentBlock, commentExamples } from "./comments.js";

export interface Documented {
  /** The file's path and its text, which for an output has no markers. */
  readonly script: Document;
  readonly output: VirtualModule | undefined;
  /** Those of the workspace's stage. */
  readonly examples: readonly Example[];
  /** Each example and each of their output blocks, with its lines in `script`. */
  readonly blocks: ReadonlyMap<Chunk, CommentBlock>;
  readonly unrun: readonly UnrunBlock[];
}

function read(workspace: Workspace, file: string): Documented {
  const output = workspace.moduleAt(file);
  const expansion = output?.errors.length === 0 ? output.expansion : undefined;
  const plain = output || workspace.laterModuleAt(file) ? undefined : readText(file).document;
  const script = plain ?? new Document(file, expansion?.text ?? "");
  const blocks = new Map<Chunk, CommentBlock>();
  const unrun: UnrunBlock[] = [];

  /** Undefined unless the range is a plain copy of one place. */
  function placeOf({ start, end }: Range): Place | undefined {
    if (expansion === undefined) return { document: script, start, end };
    const place = rangeToDocument(expansion, start, end);
    return place?.document.text.slice(place.start, place.end) === script.text.slice(start, end) ? place : undefined;
  }

  function chunkOf(block: CommentBlock, language: string): Chunk | undefined {
    const header = placeOf(block);
    // An empty line may be a copy of nothing, and can stand anywhere.
    const lines = block.lines.map(
      (line) => placeOf(line) ?? (line.start === line.end && header && { ...header, start: header.end }),
    );
    if (header === undefined || !lines.every((line) => line && line.document === header.document)) return undefined;
    const { document, start, end } = header;
    const [parts, name, body] = [new Parts(document), `comment ${block.start}`, runsOf(lines as Place[])];
    parts.add({ document, start, end, name, nameStart: undefined, body, hasNowebHeader: false, language });
    const chunk = buildProgram([{ document, rules: "none", parts, diagnostics: [] }]).graph.chunk(0);
    blocks.set(chunk, block);
    return chunk;
  }

  const found = commentExamples(file, script.text);
  if (found === undefined) unrun.push({ ...placeOfFile(file), reason: "its file has a syntax error" });
  const examples = (found ?? []).flatMap((one): Example[] => {
    const chunk = chunkOf(one, one.language);
    const outputs = one.output ? [chunkOf(one.output, "text")] : [];
    if (chunk === undefined || !outputs.every((block) => block !== undefined)) {
      const place = expansion && errorRangeToDocument(expansion, one.start, one.end);
      unrun.push({ ...(place ?? placeOfFile(file)), reason: "a line of it is put together from several chunks" });
      return [];
    }
    const line = chunk.header.document.lines.lineAt(chunk.header.start) + 1;
    const extension = extensionOf(chunk);
    const module = `${file}.example-${script.lines.lineAt(one.start) + 1}.${extension}`;
    const name = `${one.title} (line ${line})`;
    return [{ chunk, mode: one.mode, name, line, extension, file: module, outputs, script: file }];
  });
  const own = examples.filter(({ chunk }) => isInStage(workspace.project, chunk.header));
  return { script, output, examples: own, blocks, unrun };
}

const known = memoized((_project: Project) => new Map<string, Documented>());

export function documentedAt(workspace: Workspace, file: string): Documented {
  const files = known(workspace.project);
  const found = files.get(file) ?? read(workspace, file);
  files.set(file, found);
  return found;
}

/** Tests a path from the root for whether the `examples` setting lists it as a file with doc comments. */
export function listedScriptTest({ examples }: Settings): (name: string) => boolean {
  const tests = examples?.include.flatMap(({ glob }) => (namesScripts(glob) ? documentTest(glob) : [])) ?? [];
  const isExcluded = tests.length > 0 ? globTest(examples?.exclude ?? []) : undefined;
  return (name) => tests.some((test) => test(name)) && !isExcluded?.(name);
}

/** The plain files, and the outputs of the project's stage. */
const scriptsOf = memoized((project: Project): string[] => {
  const { root, program, settings } = project;
  if (!settings.examples?.include.some(({ glob }) => namesScripts(glob))) return [];
  const outputs = program.outputs.map((output) => fileOfOutput(project, output)).filter(isScript);
  const spelled = settings.examples.include.map(({ glob }) => path.join(root, glob)).filter(isFile);
  return sorted(new Set([...filesUnder(root, root, isScript), ...spelled.filter(isScript), ...outputs]));
});

/** The files that were named, and those that the `examples` setting lists as far as the call is about them. */
export function documentedFiles(workspace: Workspace): Documented[] {
  const { project } = workspace;
  const { root, named, settings } = project;
  const isListed = listedScriptTest(settings);
  const isWanted = (file: string): boolean => {
    const output = named.length > 0 ? workspace.moduleAt(file) : undefined;
    const isOfChosen = output?.project === project && drawsOnChosen(project, output.roots);
    return named.length === 0 || isOfChosen || named.some((folder) => isInside(folder, file));
  };
  const own = named.filter(isScriptFile);
  const exists = (file: string): boolean =>
    isFile(file) || workspace.at(undefined).stages.some((one) => one.moduleAt(file));
  const missing = own.find((file) => !exists(file));
  if (missing) throw new UsageError(`${showPath(missing)}: no such file, and no document generates it`);
  const listed = scriptsOf(project).filter((file) => isListed(relativePath(root, file)) && isWanted(file));
  return [...new Set([...own, ...listed])].map((file) => documentedAt(workspace, file));
}

export function unmatchedPatterns({ project }: Workspace): Diagnostic[] {
  const { root, settings, named } = project;
  const patterns =
    named.length === 0 ? (settings.examples?.include ?? []).filter(({ glob }) => namesScripts(glob)) : [];
  const files = patterns.length > 0 ? [...scriptsOf(project.at(undefined)), ...project.listing.examples] : [];
  const names = files.map((file) => relativePath(root, file));
  return patterns.flatMap(({ glob, place }) =>
    names.some(documentTest(glob)) ? [] : warning(`"${glob}" does not match any file`, place),
  );
}
