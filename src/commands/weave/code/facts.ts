// What TypeScript says of the names in a program, by offsets in its modules, so that it outlasts edits to the prose.
import { isScript, isScriptLanguage } from "../../../../tangle/script/kind.js";
import { hashOf } from "../../../platform/hash.js";
import { memoized } from "../../../platform/lists.js";
import type { Project } from "../../../project/project.js";
import { typedModulesOf } from "../../../typescript/modules.js";
import type { VirtualModule } from "../../../workspace/modules.js";
import type { Stamps } from "../inputs.js";
import { wovenDocuments } from "../references.js";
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

/** The numbers in a row of `names`: start, length, and indexes of `hovers` and `declared`, or -1. */
export const ROW = 4;

export interface TypeFacts {
  /** The `key` of the modules that these are of. */
  readonly key: string;
  readonly stamps: Stamps;
  readonly modules: ReadonlyMap<string, { readonly text: string; readonly names: Int32Array }>;
  /** Markup. */
  readonly hovers: readonly string[];
  readonly declared: readonly Declared[];
}

export interface Typed {
  /** Those that are shown with types, by `posixPath`. */
  readonly modules: ReadonlyMap<string, VirtualModule>;
  /** Changes with all in the documents that types depend on. */
  readonly key: string;
}

export const typedIn = memoized((project: Project): Typed => {
  const woven = new Set(wovenDocuments(project));
  const all = typedModulesOf(project, false).filter(({ file }) => isScript(file) || file.endsWith(".json"));
  const shown = all.filter(
    ({ chunk, file, expansion }) =>
      woven.has(chunk.header.document) &&
      isScript(file) &&
      // noweb's `*` may be in any language.
      (chunk.name !== "*" || isScriptLanguage(languageOfRoot(chunk, expansion.text))),
  );
  const hashes = all.map(({ file, chunk, expansion }) =>
    hashOf(JSON.stringify([file, ...new Set(chunk.parts.map(({ document }) => document.path))]), expansion.text),
  );
  const modules = new Map(shown.map((module) => [module.posixPath, module]));
  return { modules, key: hashOf(JSON.stringify([hashes, [...modules.keys()]])) };
});
