// Which lines of a document can hold a breakpoint, as far as that is known before anything runs.

import path from "node:path";
import { type Chunk, reachedFrom } from "../../../tangle/chunk.js";
import { error } from "../../../tangle/diagnostic.js";
import { type Document, placeOfLine } from "../../../tangle/document.js";
import type { Part } from "../../../tangle/part.js";
import { isScript } from "../../../tangle/script/kind.js";
import { nearest } from "../../../tangle/spelling.js";
import type { Timeline } from "../../../tangle/stages/timeline.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { readText } from "../../platform/decode.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { append } from "../../platform/lists.js";
import { isFile, realPath, showPath } from "../../platform/paths.js";
import { documentIn, type Project } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Line } from "./script.js";

function linesOfPart({ document, body }: Part): Line[] {
  const found: Line[] = [];
  for (let run = body; run !== undefined; run = run.next) {
    const last = document.lines.lineAt(run.end);
    for (let line = document.lines.lineAt(run.start); line <= last; line++) found.push({ file: document.path, line });
  }
  return found;
}

export function linesOfChunk(chunk: Chunk): Line[] {
  return chunk.parts.flatMap(linesOfPart);
}

/** The roots of each module that Node may be given. */
function rootsOfModules(project: Project): (readonly Chunk[])[] {
  return [...modulesOf(project).values()].filter(({ file }) => isScript(file)).map(({ roots }) => roots);
}

/** A document as the loader may read it: alone, or with the rest of its project. */
export class DocumentLines {
  readonly document: Document;
  /** For each line of code, its chunk in each reading of the project. */
  readonly #chunks = new Map<number, { chunk: Chunk; modules: (readonly Chunk[])[] }[]>();

  readonly #timeline: Timeline | undefined;

  /** `stages` has a workspace for each stage that will run. */
  constructor(stages: readonly Workspace[], file: string) {
    const [workspace] = stages as [Workspace];
    const alone = workspace.projects.open({ root: workspace.projectAt(path.dirname(file)).root, named: [file] });
    const document = documentIn(alone, file);
    if (document === undefined) throw new DiagnosticError(alone.diagnostics);
    this.document = document;
    this.#timeline = alone.program.timeline;
    for (const project of new Set(stages.flatMap((one) => [...one.possibleProjectsOf(file)]))) {
      const modules = rootsOfModules(project);
      for (const chunk of project.program.graph.select(() => true)) {
        for (const { line } of chunk.parts
          .filter(({ document }) => document.path === this.document.path)
          .flatMap(linesOfPart))
          append(this.#chunks, line, { chunk, modules });
      }
    }
  }

  /** The line and those after it in its chunk: a breakpoint belongs to the first of them that has code. */
  from(line: number): Line[] {
    const { document } = this;
    const found = this.#chunks.get(line);
    if (found === undefined) this.#refuseProse(line);
    const used = found.find(({ chunk, modules }) => reachedFrom(modules.flat()).has(chunk));
    if (used === undefined) {
      const message = `<<${found[0]?.chunk.name}>> never runs, because no JavaScript or TypeScript file or test uses it`;
      throw new DiagnosticError([error(message, placeOfLine(document, line))]);
    }
    const lines = linesOfChunk(used.chunk);
    return lines.slice(lines.findIndex((one) => one.line === line && one.file === document.path));
  }

  /** The most copies that any one module has of a line. */
  copiesOf(line: number): number {
    let most = 0;
    for (const { chunk, modules } of this.#chunks.get(line) ?? []) {
      const counts = new Map<Chunk, number>([[chunk, 1]]);
      const sum = (chunks: readonly Chunk[]): number => chunks.reduce((total, one) => total + count(one), 0);
      const count = (one: Chunk): number => {
        if (!counts.has(one)) counts.set(one, sum(Array.from(one.references(), ({ target }) => target)));
        return counts.get(one) as number;
      };
      for (const roots of modules) most = Math.max(most, sum(roots));
    }
    return most;
  }

  #refuseProse(line: number): never {
    const { document } = this;
    const offset = document.lines.end(line);
    const lifetime = this.#timeline?.lifetimeAt(document, offset);
    if (lifetime && lifetime.part.end < offset && lifetime.from < lifetime.to) {
      const fix = `add --stage ${JSON.stringify(this.#timeline?.stageAt(document, offset).name)}`;
      throw new DiagnosticError([
        error("this line is not in the stage that runs", placeOfLine(document, line), { fix }),
      ]);
    }
    const [near] = [...this.#chunks.keys()]
      .filter((code) => /\S/.test(document.text.slice(document.lines.start(code), document.lines.end(code))))
      .sort((a, b) => Math.abs(a - line) - Math.abs(b - line) || b - a);
    const notes =
      near === undefined ? [] : [{ message: "the nearest code is here", place: placeOfLine(document, near) }];
    const advice = near === undefined ? "the document has no chunks" : `the nearest code is on line ${near + 1}`;
    throw new DiagnosticError([error(`this line is not code; ${advice}`, placeOfLine(document, line), { notes })]);
  }
}

function checkLine(document: Document, line: number): void {
  const count = document.lines.count - (document.text.endsWith("\n") ? 1 : 0);
  if (line < 0 || line >= count)
    throw new UsageError(`there is no line ${line + 1}; ${showPath(document.path)} has lines 1 to ${count}`);
}

/** The lines that a breakpoint on one line may bind to, best first. Throws if there can be none. */
export function linesFrom(stages: readonly Workspace[], { file, line }: Line): Line[] {
  if (!isDocument(file) && stages.some((workspace) => workspace.moduleAt(file)))
    throw new UsageError(
      `${showPath(file)} is generated; set the breakpoint in its document instead (litmap locate finds the line)`,
    );
  if (!isFile(file)) throw new UsageError(`${showPath(file)}: no such file`);
  if (isDocument(file)) {
    const lines = new DocumentLines(stages, file);
    checkLine(lines.document, line);
    return lines.from(line);
  }
  const document = isScript(file) ? readText(realPath(file)).document : undefined;
  if (document === undefined)
    throw new UsageError(`${showPath(file)} is not a document, or a JavaScript or TypeScript file`);
  checkLine(document, line);
  return Array.from({ length: document.lines.count - line }, (_, more) => ({ file: document.path, line: line + more }));
}

/** The chunks of a name in the program's own documents, or else in the rest of the project. */
export function chunksNamed(stages: readonly Workspace[], name: string): Chunk[] {
  const graphs = [stages.map(({ project }) => project), stages.map((one) => one.projectAt(one.selection.root))].map(
    (projects) => projects.map(({ program }) => program.graph),
  );
  const found = graphs.map((some) => some.flatMap((graph) => graph.named(name))).find((chunks) => chunks.length > 0);
  if (found) return found;
  const meant = nearest(
    name,
    graphs.flat().flatMap((graph) => graph.select(() => true).map((chunk) => chunk.name)),
    3,
  );
  throw new UsageError(`chunk <<${name}>> is not defined${meant === undefined ? "" : `; did you mean <<${meant}>>?`}`);
}
