// The steps of one weave, from a project to the files of its site.

import { type Diagnostic, isError } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import type { Inputs } from "../../platform/stamps.js";
import { CrossReferences, wovenDocuments } from "../../project/cross-references.js";
import type { Project } from "../../project/project.js";
import type { WriteResult } from "../../write/commit.js";
import { deliver } from "../../write/products.js";
import { colourCode } from "./code/colours.js";
import { noteDeclared } from "./code/declared.js";
import type { TypeFacts } from "./code/facts.js";
import { plainSources } from "./code/named.js";
import { noteTypes } from "./code/note-types.js";
import { Notes } from "./code/notes.js";
import type { WeaveContext } from "./context.js";
import { CHAPTERS_FILE, HOVERS_FILE, type Listed, PARTS_SUFFIX, SEARCH_FILE } from "./data.js";
import { isSealed, SiteFiles } from "./files.js";
import { siteInputs } from "./inputs.js";
import { frameOf } from "./order/frame.js";
import { readPlan } from "./order/plan.js";
import { DocumentPages } from "./pages/document.js";
import { filePage } from "./pages/file.js";
import { chunksPage, contentsPage, identifiersPage } from "./pages/indexes.js";
import { type Frame, layOut, MAX_LISTED, type Needs, type Page } from "./pages/layout.js";
import { searchRecords } from "./pages/search.js";
import { stagePage } from "./pages/stage.js";
import { type Book, bookOf } from "./pdf/book.js";
import { resolveLinks } from "./prose/links.js";
import { type Prose, type ProseOptions, readProse } from "./prose/read.js";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE, OWN, Site } from "./site.js";
import { filesOfStages, wovenOutputs } from "./stage-files.js";

export interface SiteOptions extends ProseOptions {
  /** Canonical. */
  readonly outDir: string;
  readonly force: boolean;
}

export interface SiteRequest
  extends Pick<WeaveContext, "progress" | "pause" | "highlighter" | "parses" | "declarations"> {
  readonly facts: Promise<TypeFacts | undefined>;
  /** Once it is aborted, the facts may be missing. */
  readonly signal?: AbortSignal;
  /** Told when nothing is left to do but wait for the facts. */
  onWait?(): void;
  /** For a draft: the pages to make. The rest of the site stays as it is. */
  readonly only?: { readonly documents: ReadonlySet<Document>; readonly pages: ReadonlySet<string> };
}

export interface BuiltSite extends WriteResult {
  readonly warnings: readonly Diagnostic[];
  readonly inputs: Inputs;
  readonly files: readonly string[];
  /** Undefined if the site could not be written. */
  readonly book: Book | undefined;
}

interface Filled extends Pick<BuiltSite, "warnings" | "inputs" | "book"> {
  /** The files that the site shows, besides the documents. */
  readonly sources: readonly string[];
}

function begin(project: Project, outDir: string, request: SiteRequest): WeaveContext {
  const { progress, pause, highlighter, parses, declarations } = request;
  const { program, root } = project;
  const documents = wovenDocuments(project);
  const references = new CrossReferences(program, documents);
  const [site, notes, inputs] = [new Site(root, documents), new Notes(), siteInputs(root, outDir)];
  return {
    project,
    documents,
    outputs: wovenOutputs(project, references),
    stages: filesOfStages(project, references, site),
    site,
    references,
    declarations,
    plain: plainSources({ project, declarations }, documents),
    highlighter,
    notes,
    inputs,
    parses,
    progress,
    pause,
    warnings: [],
  };
}

async function readAllProse(context: WeaveContext, options: ProseOptions): Promise<Frame> {
  const { documents, progress } = context;
  const plan = readPlan(context);
  const total = documents.reduce((sum, { text }) => sum + text.length, 0);
  const all = new Map<string, Prose>();
  let done = 0;
  for (const document of documents) {
    let within = 0;
    const onPiece = (piece: string): void => {
      progress("Reading prose", done + within, total);
      within += piece.length;
    };
    all.set(document.path, await readProse(context, document, options, plan, onPiece));
    done += document.text.length;
    await context.pause();
  }
  for (const prose of all.values()) resolveLinks(context, prose, all);
  return { ...frameOf(context, plan, all), allowsHtml: options.allowsHtml };
}

async function addPages(
  context: WeaveContext,
  frame: Frame,
  files: SiteFiles,
  only: SiteRequest["only"],
): Promise<void> {
  const { site, progress, references } = context;
  const { documents } = frame;
  const isWanted = (page: string): boolean =>
    !only || only.pages.has(page) || (page === site.frontPage && only.pages.has("index.html"));
  const needs: Needs = {};
  const add = async (page: Page): Promise<void> => {
    const content = await files.spooled(page.content, context.pause);
    const [head, tail] = layOut(frame, page);
    for (const name of page.path === site.frontPage ? [page.path, "index.html"] : [page.path])
      files.addText(name, head.markup, content, tail.markup);
    Object.assign(needs, page.needs);
  };
  const pages = new DocumentPages(context);
  const total = documents.reduce((sum, { document }) => sum + references.entriesIn(document).length, 0);
  let done = 0;
  for (const [index, prose] of documents.entries()) {
    if (!isWanted(prose.page) && !only?.documents.has(prose.document)) continue;
    const page = pages.pageOf(prose, [documents[index - 1], documents[index + 1]], () =>
      progress("Making pages", ++done, total),
    );
    await add(page);
    if (Object.keys(page.shared).length > 0) files.addData(page.path + PARTS_SUFFIX, page.shared);
  }
  if (isWanted(site.contentsPage)) await add(contentsPage(context, frame));
  if (isWanted(CHUNKS_PAGE)) await add(chunksPage(context));
  if (isWanted(IDENTIFIERS_PAGE)) await add(identifiersPage(context));
  if (only) for (const file of context.outputs.keys()) site.pageOfFile(file);
  for (const [file, page] of site.files) if (isWanted(page)) await add(await filePage(context, file, page));
  for (const listing of context.stages) {
    if (isWanted(listing.page)) await add(stagePage(context, listing));
    for (const [file, { chunk, page, change }] of listing.files)
      if (change && page !== site.files.get(file) && isWanted(page))
        await add(await filePage(context, file, page, { chunk, listing }));
  }
  for (const [file, name] of site.pictures) files.addCopy(name, file);
  for (const [name, bytes] of site.drawings) files.addBytes(name, bytes);
  if (needs.maths) files.addMaths();
  if (needs.diagrams) files.addDiagrams();
}

async function addScripts(context: WeaveContext, { documents, chapters }: Frame, files: SiteFiles): Promise<void> {
  const { site, notes } = context;
  await files.addLongData(`${OWN}/${SEARCH_FILE}`, "[]", searchRecords(context, documents), (found) =>
    JSON.stringify(found),
  );
  await files.addLongData(
    `${OWN}/${HOVERS_FILE}`,
    "{}",
    notes.hovers,
    ([key, { markup }]) => `"${key}":${JSON.stringify(markup)}`,
  );
  const listed = chapters.map(
    ({ label, depth, prose }): Listed => [label, depth, prose ? site.href(`${OWN}/site.js`, prose) : null],
  );
  if (listed.length > MAX_LISTED) files.addData(`${OWN}/${CHAPTERS_FILE}`, listed);
  files.addStyleAndScript();
}

/** Gives only what delivery needs, so that the prose and the notes can be collected before it. */
async function fill(project: Project, options: SiteOptions, request: SiteRequest, files: SiteFiles): Promise<Filled> {
  const context = begin(project, options.outDir, request);
  const { site, warnings, inputs } = context;
  const frame = await readAllProse(context, options);
  await colourCode(context);
  request.onWait?.();
  const facts = await request.facts;
  request.signal?.throwIfAborted();
  if (facts) noteTypes(context, facts);
  noteDeclared(context);
  await addPages(context, frame, files, request.only);
  if (request.only === undefined) await addScripts(context, frame, files);
  await context.pause();
  // What a name means depends on every file that might declare it.
  if (context.documents.some(({ text }) => /`|\[\[/.test(text))) inputs.note(`tree ${project.root}`);
  for (const [file, stamp] of context.declarations.stamps) inputs.note(file, () => stamp);
  return { warnings, inputs, book: bookOf(frame), sources: [...site.pictures.keys(), ...site.files.keys()] };
}

export async function buildSite(project: Project, options: SiteOptions, request: SiteRequest): Promise<BuiltSite> {
  const { outDir, force } = options;
  const files = new SiteFiles(outDir);
  try {
    const { warnings, inputs, sources, ...filled } = await fill(project, options, request, files);
    const { products } = files;
    // As when documents are named, a draft removes nothing.
    const scope = request.only ? { ...project, named: [project.root] } : project;
    const { done, diagnostics } = deliver(scope, {
      command: "weave",
      outDir,
      products,
      inputs: sources,
      force,
      isSealed,
    });
    const book = diagnostics.some(isError) ? undefined : filled.book;
    return { done, diagnostics, warnings, inputs, book, files: products.map(({ file }) => file) };
  } finally {
    files.spool.close();
  }
}
