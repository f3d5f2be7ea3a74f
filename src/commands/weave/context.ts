import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import type { Document, Place } from "../../../tangle/document.js";
import { readText } from "../../platform/decode.js";
import type { Inputs } from "../../platform/stamps.js";
import type { CrossReferences, Entry } from "../../project/cross-references.js";
import type { Project } from "../../project/project.js";
import type { Declarations } from "../../workspace/prose/declarations.js";
import type { Highlighter } from "./code/highlighter.js";
import type { Notes } from "./code/notes.js";
import type { Memo } from "./memo.js";
import type { Progress } from "./progress.js";
import { isPublic, type Link, type Site } from "./site.js";
import type { StageFiles } from "./stage-files.js";

/** What all steps of one weave share. */
export interface WeaveContext {
  readonly project: Project;
  readonly documents: readonly Document[];
  /** Those that get a page, by file. */
  readonly outputs: ReadonlyMap<string, Chunk>;
  readonly stages: readonly StageFiles[];
  readonly site: Site;
  readonly references: CrossReferences;
  readonly declarations: Declarations;
  /** The plain files that prose mentions or quotes. */
  readonly plain: readonly Document[];
  readonly highlighter: Highlighter;
  readonly notes: Notes;
  readonly progress: Progress;
  /** Steps note each file that they look at, besides the documents. */
  readonly inputs: Inputs;
  /** What pieces of prose, formulas and figures have been turned into. */
  readonly parses: Memo<object>;
  /** Long steps await this often. It lets a server answer, and throws if the weave is no longer wanted. */
  pause(): Promise<void> | undefined;
  /** Steps add the warnings that they have about prose. */
  readonly warnings: Diagnostic[];
}

/** Adds a warning, unless another of this weave has the same message. */
export function warnOnce({ warnings }: Pick<WeaveContext, "warnings">, message: string, placeOf: () => Place): void {
  if (!warnings.some((known) => known.message === message)) warnings.push(warning(message, placeOf()));
}

export function mayPublish({ project, inputs }: WeaveContext, file: string): boolean {
  inputs.note(file);
  return isPublic(project.root, file);
}

/** A text file that the site may show. */
export function readPublished(context: WeaveContext, file: string): Document | undefined {
  return mayPublish(context, file) ? readText(file).document : undefined;
}

/** The document that noweave makes a `.tex` file from. */
export function documentBehind({ documents }: WeaveContext, file: string): Document | undefined {
  const source = file.replace(/\.tex$/, ".nw");
  return documents.find((document) => document.path === source);
}

export function linkTo({ site }: Pick<WeaveContext, "site">, { part, anchor }: Entry): Link {
  return { page: site.pageOfDocument(part.document.path) as string, anchor };
}
