import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { Alignment } from "../../tangle/diff/alignment.js";
import { Document, placeOfFile } from "../../tangle/document.js";
import { Lines, type Position } from "../../tangle/lines.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import type { Output } from "../../tangle/outputs.js";
import { splitMapComment } from "../maps/map-file.js";
import { type Origins, originsOfExpansion, originsOfMarkers, ownMapOf, type SourcePosition } from "../maps/origins.js";
import { render } from "../maps/render.js";
import { readText } from "../platform/decode.js";
import { DiagnosticError } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { currentFolder, isFile, showPath } from "../platform/paths.js";
import { type Project, selectAround } from "../project/project.js";
import { Workspace } from "./workspace.js";

/** A file that was generated from others. */
export interface Generated {
  /** Its text, as on disk or, for an output that is not there, as it would be written. */
  readonly document: Document;
  readonly lines: Lines;
  /** Undefined if the position came from nowhere. Throws an error if it is known, but can no longer be trusted. */
  originOf(position: Position): SourcePosition | undefined;
  /** Why it is not what its documents give now, if it is not. */
  readonly errors: readonly Diagnostic[];
}

function staleError(file: string, place = placeOfFile(file)): Diagnostic {
  return error(`${showPath(file)} is out of date`, place, { fix: "run litmap tangle" });
}

/** A file's map names a document that no longer exists. */
export class GoneError extends DiagnosticError {
  readonly document: string;

  constructor(file: string, document: string) {
    super([error(`this file was generated from ${showPath(document)}, which no longer exists`, placeOfFile(file))]);
    this.document = document;
  }
}

/** For a file that a tool has edited: each word that it shares with the output comes from where that word does. */
function originsByComparison({ text }: Document, lines: Lines, expansion: Expansion): Origins {
  const alignment = Alignment.between(text, expansion.text);
  const [origins, theirLines] = [originsOfExpansion(expansion), Lines.ofScript(expansion.text)];
  return (position) => {
    const offset = lines.offsetAt(position);
    const same = offset === undefined ? undefined : alignment.offsetOf(offset);
    return same === undefined ? undefined : origins(theirLines.positionAt(same));
  };
}

export interface ProvenanceOptions {
  /** Where the outputs were written, if not to the root. */
  readonly outDir?: string | undefined;
  readonly workspace?: Workspace;
  /** An output that differs from its documents is compared with them, and is not taken for stale. */
  readonly compares?: boolean;
}

/** An output in the form that its file has: with markers or without. Throws an error if the file is stale or edited. */
export function asOnDisk(project: Project, output: Output, file: string): Expansion {
  const errors = project.errorsOf(output.chunk);
  if (errors.length > 0) throw new DiagnosticError(errors);
  const rendering = render(output.chunk, file, true);
  const marked = rendering.expansion();
  const unwritten = project.settings.markers === false ? rendering.bare : marked;
  const text = isFile(file) ? (readText(file).document?.text ?? "") : unwritten.text;
  const found = [marked, rendering.bare].find(
    (form) => text === form.text || splitMapComment(text)?.code === form.text,
  );
  if (found === undefined) throw new DiagnosticError([staleError(file, output.place)]);
  return found;
}

/** The first word or mark from a position on, within its line. */
function wordAt({ text }: Document, lines: Lines, { line, column }: Position): string | undefined {
  return /[\w$]+|\S/.exec(text.slice(lines.start(line) + column, lines.end(line)))?.[0];
}

/** The result for the first project that has no errors in the way. Without one, it throws the errors of the first. */
export function inAnyProject<T>(projects: Iterable<Project>, attempt: (project: Project) => T): T {
  let first: unknown;
  for (const project of projects) {
    try {
      return attempt(project);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      first ??= thrown;
    }
  }
  throw first;
}

/** Finds out where files came from: by their project if they are outputs, else by their own map, else by their markers. */
export class Provenance {
  readonly workspace: Workspace;
  readonly #outDir: string | undefined;
  readonly #compares: boolean;
  readonly #read = memoized((file: string) => readText(file).document);

  constructor({
    outDir,
    workspace = new Workspace(selectAround(currentFolder())),
    compares = false,
  }: ProvenanceOptions = {}) {
    this.workspace = workspace;
    this.#outDir = outDir;
    this.#compares = compares;
  }

  fileOf({ root }: Project, output: Output): string {
    return path.join(this.#outDir ?? root, output.path);
  }

  /** Undefined for a file of which nothing is known. */
  of(file: string): Generated | undefined {
    const onDisk = isFile(file) ? readText(file).document : undefined;
    const { root } = this.workspace.projectAt(path.dirname(file));
    const inRoot = this.#outDir ? path.join(root, path.relative(this.#outDir, file)) : file;
    try {
      const expansion = inAnyProject(this.workspace.possibleProjectsOf(inRoot), (project) => {
        const output = project.program.outputs.find((one) => this.fileOf(project, one) === file);
        return output && asOnDisk(project, output, file);
      });
      if (expansion === undefined) return onDisk && this.#byItself(onDisk, []);
      const document = onDisk ?? new Document(file, expansion.text);
      return { document, lines: Lines.ofScript(document.text), originOf: originsOfExpansion(expansion), errors: [] };
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      const module = this.#compares ? this.workspace.moduleAt(file) : undefined;
      if (onDisk && module?.errors.length === 0) {
        const lines = Lines.ofScript(onDisk.text);
        return { document: onDisk, lines, originOf: originsByComparison(onDisk, lines, module.expansion), errors: [] };
      }
      return this.#byItself(onDisk ?? new Document(file, ""), thrown.diagnostics);
    }
  }

  /** A tangled file is a copy, word for word. So its own map can be trusted wherever the document still has the word. */
  #byItself(document: Document, errors: readonly Diagnostic[]): Generated | undefined {
    const { path: file, text } = document;
    const map = ownMapOf(file, text);
    const origins: Origins | undefined = map?.origins ?? originsOfMarkers(file, text);
    if (origins === undefined && errors.length === 0) return undefined;
    const lines = Lines.ofScript(text);

    const originOf = (position: Position): SourcePosition | undefined => {
      const origin = origins?.(position);
      if (errors.length === 0 && !(origin && map?.isTangled)) return origin;
      const source = origin && this.#read(origin.file);
      if (origin && !isFile(origin.file)) throw new GoneError(file, origin.file);
      const word = wordAt(document, lines, position);
      if (origin && source && (word === undefined || wordAt(source, source.lines, origin)?.endsWith(word)))
        return origin;
      throw new DiagnosticError(errors.length > 0 ? errors : [staleError(file)]);
    };
    return { document, lines, originOf, errors };
  }
}
