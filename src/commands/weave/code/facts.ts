// What TypeScript says of the names in a program, by offsets in its modules, so that it outlasts edits to the prose.
import { reachedFrom } from "../../../../tangle/chunk.js";
import { isScript, isScriptLanguage } from "../../../../tangle/script/kind.js";
import { hashOf } from "../../../platform/hash.js";
import { memoized } from "../../../platform/lists.js";
import type { Stamps } from "../../../platform/stamps.js";
import { wovenDocuments } from "../../../project/cross-references.js";
import { allStagesOf, isInStage, type Project } from "../../../project/project.js";
import { typedModulesOf } from "../../../typescript/modules.js";
import type { VirtualModule } from "../../../workspace/modules.js";
import { languageOfRoot } from "./colours.js";

export interface Declared {
  readonly name: string;
  /** A module's `posixPath`, or the path of a plain file. */
  readonly file: string;
  readonly start: number;
  /** Only in a plain file. */
  readonly line: number | undefined;
  readonly kind: string | undefined;
}

/** The numbers in a row of `names`: start, length, the hover's markup in `strings`, and where a row of `declared` starts or -1. */
export const ROW = 4;

/** A module's facts refer to no other's, so each can be replaced alone. */
export interface ModuleFacts {
  readonly text: string;
  readonly names: Int32Array;
  /** Rows of the fields of `Declared`, each a number, an index of `strings`, or -1. */
  readonly declared: Int32Array;
  readonly strings: readonly string[];
}

export function declaredAt({ declared, strings }: ModuleFacts, row: number): Declared {
  const [name = 0, file = 0, start = 0, line = -1, kind = -1] = declared.subarray(row, row + 5);
  const [text, path] = [strings[name] as string, strings[file] as string];
  return { name: text, file: path, start, line: line === -1 ? undefined : line, kind: strings[kind] };
}

/** What the facts of one program were found from. */
export interface Basis {
  /** A hash of the compiler's version and options. */
  readonly options: string;
  /** In the program's order. The hash is of a file's text and of where its imports lead. */
  readonly files: ReadonlyMap<string, { readonly hash: string; readonly isGlobal: boolean }>;
  /** The modules that have their facts from this program. */
  readonly typed: ReadonlySet<string>;
}

/** By `keyAt` of the tsconfig. */
export type Bases = ReadonlyMap<string, Basis>;

export interface TypeFacts {
  /** The `key` of the modules that these are of. */
  readonly key: string;
  readonly stamps: Stamps;
  readonly bases: Bases;
  readonly modules: ReadonlyMap<string, ModuleFacts>;
}

/** A module's path, or a tsconfig's, at a stage. */
export function keyAt({ stage }: Pick<Project, "stage">, path: string | undefined): string {
  return stage === undefined ? (path ?? "") : `${stage}\0${path}`;
}

interface Typed {
  /** The scripts and JSON files of every stage, by `keyAt`. */
  readonly all: ReadonlyMap<string, VirtualModule>;
  /** Those of them that are shown with types. */
  readonly modules: ReadonlyMap<string, VirtualModule>;
  /** Of all their text. */
  readonly length: number;
  /** Changes with all in the documents that types depend on. */
  readonly key: string;
}

/** A part has the types of its own stage, so a module is typed only at the stages that give it code. */
function hasOwnPart({ project, roots }: VirtualModule): boolean {
  return [...reachedFrom(roots)].some(({ parts }) => parts.some((part) => isInStage(project, part)));
}

export const typedIn = memoized((project: Project): Typed => {
  const woven = new Set(wovenDocuments(project));
  const { stages } = project.program;
  const all = allStagesOf(project)
    .flatMap((stage) => typedModulesOf(stage, false))
    .filter(({ file }) => isScript(file) || file.endsWith(".json"));
  const shown = all.filter(
    (module) =>
      woven.has(module.chunk.header.document) &&
      isScript(module.file) &&
      (stages.length === 0 || hasOwnPart(module)) &&
      // noweb's `*` may be in any language.
      (module.chunk.name !== "*" || isScriptLanguage(languageOfRoot(module.chunk, module.expansion.text))),
  );
  const hashes = all.map(({ file, chunk, expansion }) =>
    hashOf(JSON.stringify([file, ...new Set(chunk.parts.map(({ document }) => document.path))]), expansion.text),
  );
  const byKey = (some: VirtualModule[]): Typed["all"] =>
    new Map(some.map((one) => [keyAt(one.project, one.posixPath), one]));
  const modules = byKey(shown);
  const length = shown.reduce((sum, { expansion }) => sum + expansion.text.length, 0);
  return { all: byKey(all), modules, length, key: hashOf(JSON.stringify([hashes, [...modules.keys()]])) };
});

/** `plain` has the paths of the plain files that are typed too. */
export function keyOfTypes(project: Project, plain: readonly string[]): string {
  return hashOf(typedIn(project).key, ...plain);
}
