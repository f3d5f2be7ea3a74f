import type { Chunk } from "../../../tangle/chunk.js";
import type { Diagnostic } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import type { Project } from "../../project/project.js";
import type { Highlighter } from "./code/highlighter.js";
import type { Notes } from "./code/notes.js";
import type { Progress } from "./progress.js";
import type { CrossReferences, Entry } from "./references.js";
import type { Link, Site } from "./site.js";

/** What all stages of one weave share. */
export interface Weaving {
  readonly project: Project;
  readonly documents: readonly Document[];
  /** Those that get a page, by file. */
  readonly outputs: ReadonlyMap<string, Chunk>;
  readonly site: Site;
  readonly references: CrossReferences;
  readonly highlighter: Highlighter;
  readonly notes: Notes;
  readonly progress: Progress;
  /** Stages add the warnings that they have about prose. */
  readonly warnings: Diagnostic[];
}

export function linkTo({ site }: Pick<Weaving, "site">, { part, anchor }: Entry): Link {
  return { page: site.pageOfDocument(part.document.path) as string, anchor };
}
