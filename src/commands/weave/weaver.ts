// Decides how much there is to weave. What does the weaving is loaded only when there is some.

import path from "node:path";
import { setImmediate } from "node:timers/promises";
import v8 from "node:v8";
import { type Diagnostic, error, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { type Document, placeOfFile } from "../../../tangle/document.js";
import { CacheEntry } from "../../platform/cache.js";
import { readText } from "../../platform/decode.js";
import { hashOf } from "../../platform/hash.js";
import type { Stamps } from "../../platform/stamps.js";
import { wovenDocuments } from "../../project/cross-references.js";
import type { Project, Selection } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import { Declarations } from "../../workspace/prose/declarations.js";
import { proseWarnings } from "../../workspace/prose/prose.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../../write/commit.js";
import { hiddenFileWarnings } from "../../write/hidden-files.js";
import { stateFolder } from "../../write/state.js";
import type { BuiltSite, SiteOptions, SiteRequest } from "./build-site.js";
import { keyOfTypes, type TypeFacts } from "./code/facts.js";
import { Highlighter } from "./code/highlighter.js";
import { plainSources, scriptPaths } from "./code/named.js";
import { TypeFinder } from "./code/type-finder.js";
import { siteInputs } from "./inputs.js";
import { Memo } from "./memo.js";
import type { Book } from "./pdf/book.js";
import type { Progress } from "./progress.js";

interface WeaveOptions extends SiteOptions {
  readonly hasTypes: boolean;
  readonly isWatching: boolean;
}

export interface Woven extends WriteResult {
  /** Undefined if the site could not be written. */
  readonly book?: Book | undefined;
}

/** What a site was made from, and what there was to say about it. */
interface Receipt {
  readonly key: string;
  /** Of the inputs, and of the site's own files. */
  readonly stamps: Stamps;
  readonly book: Book;
  readonly warnings: readonly (Omit<Diagnostic, "place"> & { file: string; start: number; end: number })[];
}

/** The time that a draft may spend on highlighting code that is new. */
const DRAFT_MS = 150;
/** The longest that a weave keeps a server waiting, as far as it can help it. */
const TURN_MS = 25;

function documentsOf({ program }: Project): Document[] {
  return program.readings.map(({ document }) => document);
}

function pauser(signal: AbortSignal): () => Promise<void> | undefined {
  let next = 0;
  return () => {
    if (performance.now() < next) return undefined;
    return setImmediate().then(() => {
      next = performance.now() + TURN_MS;
      signal.throwIfAborted();
    });
  };
}

/** Weaves a project, again and again if need be: what one weave has parsed, highlighted and typed serves the next. */
export class Weaver {
  readonly workspace: Workspace;
  readonly #options: WeaveOptions;
  readonly #highlighter: Highlighter;
  readonly #parses: Memo<object>;
  readonly #declarations: Declarations;
  readonly #types: TypeFinder | undefined;
  readonly #receipt: CacheEntry<Receipt>;
  /** The text that each document's page shows. Undefined before the first weave. */
  #shown: Map<string, string> | undefined;
  #stamps: Stamps = [];

  constructor(selection: Selection, options: WeaveOptions) {
    this.workspace = new Workspace(selection);
    this.#options = options;
    this.#highlighter = new Highlighter(options.isWatching);
    this.#parses = new Memo(options.isWatching);
    this.#declarations = new Declarations(this.workspace.projects);
    this.#types = options.hasTypes ? new TypeFinder(selection, options.outDir) : undefined;
    this.#receipt = new CacheEntry<Receipt>(`site ${options.outDir}`, [], v8);
  }

  /** The files that the last weave looked for, besides documents and what TypeScript read. */
  get filesRead(): string[] {
    return this.#stamps.map(([input]) => input).filter((input) => path.isAbsolute(input));
  }

  /** Writes the pages of edited documents, and the `open` ones, at once and with the types that are known. Says whether any changed. */
  async draft(open: readonly string[]): Promise<boolean> {
    const { project } = this.workspace;
    const shown = this.#shown;
    const edited = documentsOf(project).filter((document) => shown?.get(document.path) !== document.text);
    if (shown === undefined || edited.length === 0) return false;
    this.#highlighter.budget = DRAFT_MS;
    const { done } = await this.#make(project, {
      progress: () => {},
      pause: () => undefined,
      facts: Promise.resolve(this.#types?.latest),
      only: { documents: new Set(edited), pages: new Set(open) },
    });
    for (const document of edited) shown.set(document.path, document.text);
    return done.length > 0;
  }

  /** Errors in the documents are marked on the pages, and stop nothing. Once `signal` is aborted, it throws its reason. */
  async weave(progress: Progress, signal: AbortSignal = new AbortController().signal): Promise<Woven> {
    const { project } = this.workspace;
    const documents = wovenDocuments(project);
    const none = error("found no documents to weave", placeOfFile(project.named[0] ?? project.root));
    if (documents.length === 0) return { done: [], diagnostics: [...project.diagnostics, none] };
    const woven = new Set(documents);
    const hidden = hiddenFileWarnings(
      [...modulesOf(project).values()].filter(({ chunk }) => woven.has(chunk.header.document)),
    );
    const key = this.#keyOf(project);
    // A watch weaves all the same, so that the first edit finds the work done.
    const known = this.#options.isWatching ? undefined : this.#unchanged(project, key);
    const result = known ?? (await this.#weaveAll(project, key, progress, signal));
    const mentions = proseWarnings(this.#declarations, project);
    const diagnostics = sortDiagnostics([...project.diagnostics, ...hidden, ...mentions, ...result.diagnostics]);
    return { ...result, diagnostics };
  }

  #keyOf(project: Project): string {
    const { outDir, prose, allowsHtml, hasTypes } = this.#options;
    const { root, named, settings, diagnostics } = project;
    const texts = documentsOf(project).map((document) => [document.path, hashOf(document.text)]);
    const messages = diagnostics.map(({ message }) => message);
    return hashOf(JSON.stringify([outDir, prose, allowsHtml, hasTypes, root, named, settings, texts, messages]));
  }

  #unchanged(project: Project, key: string): Woven | undefined {
    const receipt = this.#receipt.read();
    if (receipt?.key !== key || !siteInputs(project.root, this.#options.outDir).stillHold(receipt.stamps))
      return undefined;
    const documents = new Map(documentsOf(project).map((document) => [document.path, document]));
    const diagnostics = receipt.warnings.map(({ file, start, end, ...rest }) => {
      const document = documents.get(file) ?? readText(file).document;
      return { ...rest, place: document ? { document, start, end } : placeOfFile(file) };
    });
    return { done: [], diagnostics, book: receipt.book };
  }

  async #weaveAll(project: Project, key: string, progress: Progress, signal: AbortSignal): Promise<Woven> {
    const failure = new AbortController();
    let isWaiting = false;
    const report: Progress = (...state) => void (isWaiting && progress(...state));
    signal.addEventListener("abort", () => failure.abort());
    const plain = scriptPaths(plainSources({ project, declarations: this.#declarations }, wovenDocuments(project)));
    const facts = this.#types?.find(project, plain, report, failure.signal) ?? Promise.resolve(undefined);
    facts.catch(() => {});
    this.#highlighter.budget = Number.POSITIVE_INFINITY;
    const onWait = (): void => {
      isWaiting = true;
    };
    const made = await this.#make(project, { progress, pause: pauser(signal), facts, signal, onWait }).finally(() =>
      failure.abort(),
    );
    this.#highlighter.batches.sweep();
    this.#parses.sweep();
    this.#shown = new Map(documentsOf(project).map((document) => [document.path, document.text]));
    this.#stamps = made.inputs.stamps;
    const found = await facts;
    // The thread reads the documents itself, and may have met a later edit.
    if (made.book && (found === undefined || found.key === keyOfTypes(project, plain)))
      this.#keep(project, key, made, made.book, found);
    return { done: made.done, diagnostics: [...made.warnings, ...made.diagnostics], book: made.book };
  }

  #keep({ root }: Project, key: string, made: BuiltSite, book: Book, facts: TypeFacts | undefined): void {
    const written = siteInputs(root, this.#options.outDir);
    for (const file of [...made.files, path.join(stateFolder(root), "weave.json")]) written.note(file);
    const warnings = [...made.warnings, ...made.diagnostics].map(({ place: { document, start, end }, ...rest }) => ({
      ...rest,
      file: document.path,
      start,
      end,
    }));
    const stamps = [...new Map([...(facts?.stamps ?? []), ...made.inputs.stamps, ...written.stamps])];
    this.#receipt.write({ key, stamps, book, warnings });
  }

  async #make(
    project: Project,
    request: Omit<SiteRequest, "highlighter" | "parses" | "declarations">,
  ): Promise<BuiltSite> {
    const { buildSite } = await import("./build-site.js");
    return buildSite(project, this.#options, {
      ...request,
      highlighter: this.#highlighter,
      parses: this.#parses,
      declarations: this.#declarations,
    });
  }
}
