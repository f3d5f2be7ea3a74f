// Formats the outputs and tests that a document has a share in, and carries the result back to its chunks.

import { type Chunk, reachedFrom } from "../../../tangle/chunk.js";
import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { Lines } from "../../../tangle/lines.js";
import { formattingChanges, type LineChange, withChanges } from "../../../tangle/mapping/line-changes.js";
import { errorRangeToDocument } from "../../../tangle/mapping/ranges.js";
import type { Part } from "../../../tangle/part.js";
import { isConsoleTest } from "../../../tangle/part.js";
import type { Program } from "../../../tangle/program.js";
import { extensionFor } from "../../../tangle/script/kind.js";
import type { Reading } from "../../../tangle/syntax.js";
import { showPath } from "../../platform/paths.js";
import { allStagesOf, isInStage, type Project, stagesIn } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import { treeOf } from "./meaning.js";

/** Gives a file's formatted text, or undefined if its language is unknown. It throws on a syntax error. */
export type Format = (file: string, text: string) => Promise<string | undefined>;

/** An output or a test. Ids of chunks stay the same while only code changes. */
interface Root {
  readonly id: number;
  readonly file: string;
  readonly reached: ReadonlySet<number>;
  /** The project at its stage. */
  readonly project: Project;
}

/** Prettier's own result may change when it is formatted again, and so may a part of it. */
const MAX_ROUNDS = 8;

function rootsOf(project: Project, document: Document): Root[] {
  const outputs = [...modulesOf(project).values()].filter(({ kind }) => kind === "output");
  const tests = project.program.graph
    .tests()
    .filter(({ header }) => !isConsoleTest(header))
    .map((chunk) => ({ chunk, file: `${chunk.header.document.path}.test.${extensionFor(chunk.parts)}` }));
  return [...outputs, ...tests].flatMap(({ chunk, file }) => {
    const reached = [...reachedFrom([chunk])];
    const hasShare = reached.some(({ parts }) => parts.some((part) => part.document === document));
    return hasShare ? { id: chunk.id, file, reached: new Set(reached.map(({ id }) => id)), project } : [];
  });
}

/** A part is formatted in its own stage, and must keep its meaning in each later version of its roots too. */
function rootsInAllStages(project: Project, document: Document, own: readonly Project[]): Root[] {
  const texts = new Set<string>();
  const isNew = ({ id, project: { program } }: Root): boolean => {
    const [chunk] = program.expandable([program.graph.chunk(id)]);
    return texts.size < texts.add(`${id} ${chunk && expand(chunk).text}`).size;
  };
  const all = allStagesOf(project).flatMap((stage) => rootsOf(stage, document));
  return project.program.stages.length === 0 ? all : all.filter((root) => isNew(root) || own.includes(root.project));
}

function syntaxWarning(root: Chunk, file: string, thrown: unknown): Diagnostic {
  const { message, loc } = thrown as Error & { loc?: { start: { line: number; column: number } } };
  if (loc?.start === undefined) throw thrown;
  const expansion = expand(root, { tracesUses: true });
  const offset = Lines.of(expansion.text).start(loc.start.line - 1) + Math.max(0, loc.start.column - 1);
  const reason = message.replace(/(?: \(\d+:\d+\))?(?:\n.*)?$/s, "");
  const name = root.name.includes(" ") ? `<<${root.name}>>` : showPath(file);
  return warning(
    `${name} was not formatted: ${reason}`,
    errorRangeToDocument(expansion, offset, offset + 1) ?? root.header,
  );
}

export class ChunkFormatter {
  readonly warnings = new Set<Diagnostic>();
  readonly #project: Project;
  readonly #index: number;
  /** Those in which the document is seen. */
  readonly #stages: readonly Project[];
  readonly #roots: readonly Root[];
  readonly #format: Format;
  /** Chunks that stay as they are, because a root that has them cannot be formatted. */
  readonly #frozen = new Set<number>();
  readonly #ignored: (part: Part) => boolean;

  constructor(project: Project, reading: Reading, format: Format, ignored: (part: Part) => boolean) {
    this.#project = project;
    this.#index = project.program.readings.indexOf(reading);
    this.#stages = stagesIn(project, reading.document);
    this.#roots = rootsInAllStages(project, reading.document, this.#stages);
    this.#format = format;
    this.#ignored = ignored;
  }

  /** The document, once a further round would change nothing. */
  async run(): Promise<Reading> {
    const roots: Root[] = [];
    for (const root of this.#roots) {
      if (await this.#canFormat(root)) roots.push(root);
      else this.#freeze(root);
    }
    let { program } = this.#project;
    for (let round = 1; ; round++) {
      let next = program;
      for (const stage of this.#stages) next = await this.#round(next.at(stage.program.stage), roots, stage);
      const changed = roots.filter((root) => textOf(program, root) !== textOf(next, root));
      if (changed.length === 0) return this.#readingIn(program);
      program = next;
      if (round < MAX_ROUNDS) continue;
      for (const root of changed) {
        this.#freeze(root);
        const { header } = root.project.program.graph.chunk(root.id);
        this.warnings.add(
          warning("this code was not formatted, because Prettier would change it again on every run", header),
        );
      }
      [program, round] = [this.#project.program, 0];
    }
  }

  #freeze({ reached }: Root): void {
    for (const id of reached) this.#frozen.add(id);
  }

  #readingIn(program: Program): Reading {
    return program.readings[this.#index] as Reading;
  }

  async #canFormat(root: Root): Promise<boolean> {
    const { program, errorsOf } = root.project;
    const chunk = program.graph.chunk(root.id);
    const [first] = errorsOf(chunk);
    if (first) {
      const message = `<<${chunk.name}>> was not formatted: ${first.message}`;
      this.warnings.add({ ...first, severity: "warning", message });
      return false;
    }
    try {
      return (await this.#format(root.file, textOf(program, root))) !== undefined;
    } catch (thrown) {
      this.warnings.add(syntaxWarning(chunk, root.file, thrown));
      return false;
    }
  }

  /** Whether a new text has the syntax tree of the old one or of its formatted self, or else is formatted alike. */
  async #meansTheSame({ file }: Root, before: string, after: string): Promise<boolean> {
    const wanted = (await this.#format(file, before)) as string;
    if (after === wanted || after === before) return true;
    const tree = treeOf(file, after);
    if (tree !== undefined && (tree === treeOf(file, wanted) || tree === treeOf(file, before))) return true;
    return (await this.#format(file, after).catch(() => undefined)) === wanted;
  }

  async #round(program: Program, roots: readonly Root[], stage: Project): Promise<Program> {
    const { document } = this.#readingIn(program);
    const formatted = new Map<Chunk, string>();
    for (const root of roots.filter(({ project }) => project === stage))
      formatted.set(program.graph.chunk(root.id), (await this.#format(root.file, textOf(program, root))) as string);
    const accepted: LineChange[] = [];
    const proven = new Map<Root, string>();
    let result = program;

    /** Makes all of some changes if no root's meaning changes, and else tries each half. */
    const attempt = async (changes: readonly LineChange[]): Promise<void> => {
      if (changes.length === 0) return;
      const after = withChanges(program, [...accepted, ...changes]);
      const ids = [...new Set(changes.map(({ chunk }) => chunk.id))];
      let holds = after !== undefined;
      for (const root of roots) {
        if (!holds || after === undefined || !ids.some((id) => root.reached.has(id))) continue;
        const { errorsOf, graph } = after.at(root.project.program.stage);
        const text = errorsOf(graph.chunk(root.id)).length === 0 ? textOf(after, root) : undefined;
        holds =
          text !== undefined &&
          (proven.get(root) === text || (await this.#meansTheSame(root, textOf(program, root), text)));
        if (holds) proven.set(root, text as string);
      }
      if (holds) {
        for (const change of changes) accepted.push(change);
        result = after as Program;
      } else if (changes.length > 1) {
        const middle = middleOf(changes);
        await attempt(changes.slice(0, middle));
        await attempt(changes.slice(middle));
      }
    };
    const isOwn = (part: Part): boolean => part.document === document && isInStage({ program }, part);
    const changes = formattingChanges(formatted, (part) => isOwn(part) && !this.#ignored(part));
    await attempt(changes.filter(({ chunk }) => !this.#frozen.has(chunk.id)));
    return result;
  }
}

function textOf(program: Program, { id, project }: Root): string {
  return expand(program.at(project.program.stage).graph.chunk(id)).text;
}

/** Changes to one chunk may need each other, as two brackets do. So they are parted last. */
function middleOf(changes: readonly LineChange[]): number {
  const starts = changes.flatMap(({ chunk }, index) => (index > 0 && chunk !== changes[index - 1]?.chunk ? index : []));
  return starts[starts.length >> 1] ?? changes.length >> 1;
}
