import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { Document, placeOfFile } from "../../tangle/document.js";
import { Lines, type Position } from "../../tangle/lines.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import type { Output } from "../../tangle/part.js";
import { splitMapComment } from "../maps/map-file.js";
import { type Origins, originsOfExpansion, originsOfMarkers, ownMapOf, type SourcePosition } from "../maps/origins.js";
import { render } from "../maps/render.js";
import { readText } from "../platform/decode.js";
import { DiagnosticError } from "../platform/errors.js";
import { isFile, showPath } from "../platform/paths.js";
import { findRoot } from "../project/config.js";
import type { Project } from "../project/project.js";
import { Projects } from "./projects.js";

/** A file that was made from others. */
export interface Generated {
  /** Its text, as on disk or, for an output that is not there, as it would be written. */
  readonly document: Document;
  readonly lines: Lines;
  /** Undefined if the position came from nowhere. Throws a fault if it is known, but can no longer be trusted. */
  originOf(position: Position): SourcePosition | undefined;
  /** Why it is not what its documents give now, if it is not. */
  readonly faults: readonly Diagnostic[];
}

function staleError(file: string, place = placeOfFile(file)): Diagnostic {
  return error(`${showPath(file)} is out of date`, place, { fix: "run litmap tangle" });
}

/** An output in the form that its file has: with markers or without. Throws a fault if the file is stale or edited. */
export function asOnDisk(project: Project, output: Output, file: string): Expansion {
  const errors = project.errorsOf(output.chunk);
  if (errors.length > 0) throw new DiagnosticError(errors);
  const rendering = render(output.chunk, file, true);
  const marked = rendering.expansion();
  const text = isFile(file) ? (readText(file).document?.text ?? "") : marked.text;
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

/** Finds out where files came from: by their project if they are outputs, else by their own map, else by their markers. */
export class Provenance {
  readonly #outDir: string | undefined;
  readonly #projects = new Projects();
  readonly #sources = new Map<string, Document | undefined>();

  /** `outDir` is where the outputs were written, if not to the root. */
  constructor(outDir?: string) {
    this.#outDir = outDir;
  }

  /** The whole project that a folder lies in. It is read once. */
  projectAt(folder: string): Project {
    return this.#projects.open({ root: findRoot(folder) ?? process.cwd(), named: [] });
  }

  fileOf({ root }: Project, output: Output): string {
    return path.join(this.#outDir ?? root, output.path);
  }

  /**
   * Without a list of documents, an output may have been tangled from the whole project or from some documents
   * alone. Tries both, and throws the first's faults if neither serves.
   */
  inEitherProject<T>(file: string, alone: (whole: Project) => string[], attempt: (project: Project) => T): T {
    const whole = this.projectAt(path.dirname(file));
    try {
      return attempt(whole);
    } catch (first) {
      if (!(first instanceof DiagnosticError) || whole.settings.documents) throw first;
      try {
        return attempt(this.#projects.open({ root: whole.root, named: alone(whole) }));
      } catch (second) {
        throw second instanceof DiagnosticError ? first : second;
      }
    }
  }

  /** Undefined for a file of which nothing is known. */
  of(file: string): Generated | undefined {
    const outputIn = (project: Project): Output | undefined =>
      project.program.outputs.find((output) => this.fileOf(project, output) === file);
    const onDisk = isFile(file) ? readText(file).document : undefined;
    try {
      const expansion = this.inEitherProject(
        file,
        (whole) => outputIn(whole)?.chunk.parts.map((part) => part.document.path) ?? [],
        (project) => {
          const output = outputIn(project);
          return output && asOnDisk(project, output, file);
        },
      );
      if (expansion === undefined) return onDisk && this.#byItself(onDisk, []);
      const document = onDisk ?? new Document(file, expansion.text);
      return { document, lines: Lines.ofScript(document.text), originOf: originsOfExpansion(expansion), faults: [] };
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      return this.#byItself(onDisk ?? new Document(file, ""), thrown.diagnostics);
    }
  }

  /** A tangled file is a copy, word for word. So its own map can be trusted wherever the document still has the word. */
  #byItself(document: Document, faults: readonly Diagnostic[]): Generated | undefined {
    const { path: file, text } = document;
    const map = ownMapOf(file, text);
    const origins: Origins | undefined = map?.origins ?? originsOfMarkers(file, text);
    if (origins === undefined && faults.length === 0) return undefined;
    const lines = Lines.ofScript(text);

    const originOf = (position: Position): SourcePosition | undefined => {
      const origin = origins?.(position);
      if (faults.length === 0 && !(origin && map?.isTangled)) return origin;
      const source = origin && this.#read(origin.file);
      const word = wordAt(document, lines, position);
      if (origin && source && (word === undefined || wordAt(source, source.lines, origin)?.endsWith(word)))
        return origin;
      throw new DiagnosticError(faults.length > 0 ? faults : [staleError(file)]);
    };
    return { document, lines, originOf, faults };
  }

  #read(file: string): Document | undefined {
    if (!this.#sources.has(file)) this.#sources.set(file, readText(file).document);
    return this.#sources.get(file);
  }
}
