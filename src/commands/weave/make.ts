// The stages of one weave, from a project to the files of its site.
import { type Diagnostic, isError } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import { fileOfOutput, type Project } from "../../project/project.js";
import type { WriteResult } from "../../write/commit.js";
import { deliver } from "../../write/products.js";
import { colourCode, MAX_SHOWN } from "./code/colours.js";
import { noteDeclared } from "./code/declared.js";
import type { TypeFacts } from "./code/facts.js";
import { noteTypes } from "./code/note-types.js";
import { Notes } from "./code/notes.js";
import { CHAPTERS_FILE, HOVERS_FILE, type Listed, PARTS_SUFFIX, SEARCH_FILE } from "./data.js";
import { isSealed, SiteFiles } from "./files.js";
import { Inputs } from "./inputs.js";
import { frameOf } from "./order/frame.js";
import { readPlan } from "./order/plan.js";
import { DocumentPages } from "./pages/document.js";
import { filePage } from "./pages/file.js";
import { chunksPage, contentsPage, identifiersPage } from "./pages/indexes.js";
import { type Frame, layOut, MAX_LISTED, type Needs, type Page } from "./pages/layout.js";
import { searchRecords } from "./pages/search.js";
import { type Book, bookOf } from "./pdf/book.js";
import { resolveLinks } from "./prose/links.js";
import { type Prose, type ProseOptions, readProse } from "./prose/read.js";
import { CrossReferences, wovenDocuments } from "./references.js";
import { CHUNKS_PAGE, IDENTIFIERS_PAGE, OWN, Site } from "./site.js";
import type { Weaving } from "./weaving.js";

export interface SiteOptions extends ProseOptions {
  /** Canonical. */
  readonly outDir: string;
  readonly force: boolean;
}

export interface Order extends Pick<Weaving, "progress" | "pause" | "highlighter" | "parses"> {
  readonly facts: Promise<TypeFacts | undefined>;
  /** Once it is aborted, the facts may be missing. */
  readonly signal?: AbortSignal;
  /** Told when nothing is left to do but wait for the facts. */
  onWait?(): void;
  /** For a draft: the pages to make. The rest of the site stays as it is. */
  readonly only?: { readonly documents: ReadonlySet<Document>; readonly pages: ReadonlySet<string> };
}

export interface Made extends WriteResult {
  readonly warnings: readonly Diagnostic[];
  readonly inputs: Inputs;
  readonly files: readonly string[];
  /** Undefined if the site could not be written. */
  readonly book: Book | undefined;
}

interface Filled extends Pick<Made, "warnings" | "inputs" | "book"> {
  /** The files that the site shows, besides the documents. */
  readonly sources: readonly string[];
}

function begin(project: Project, outDir: string, { progress, pause, highlighter, parses }: Order): Weaving {
  const { program, root } = project;
  const documents = wovenDocuments(project);
  const references = new CrossReferences(program.graph, documents);
  const woven = program.outputs.filter(({ chunk }) => references.entriesOf(chunk).length > 0);
  const chunks = woven.map(({ chunk }) => chunk);
  const fitting = new Set(program.expandable(chunks, MAX_SHOWN));
  const outputs = new Map(
    woven.filter(({ chunk }) => fitting.has(chunk)).map((output) => [fileOfOutput(project, output), output.chunk]),
  );
  const [site, notes, inputs] = [new Site(root, documents), new Notes(), new Inputs(root, outDir)];
  return {
    project,
    documents,
    outputs,
    site,
    references,
    highlighter,
    notes,
    inputs,
    parses,
    progress,
    pause,
    warnings: [],
  };
}

async function readAllProse(weaving: Weaving, options: ProseOptions): Promise<Frame> {
  const { documents, progress } = weaving;
  const plan = readPlan(weaving);
  const total = documents.reduce((sum, { text }) => sum + text.length, 0);
  const all = new Map<string, Prose>();
  let done = 0;
  for (const document of documents) {
    let within = 0;
    const onPiece = (piece: string): void => {
      progress("Reading prose", done + within, total);
      within += piece.length;
    };
    all.set(document.path, await readProse(weaving, document, options, plan, onPiece));
    done += document.text.length;
    await weaving.pause();
  }
  for (const prose of all.values()) resolveLinks(weaving, prose, all);
  return { ...frameOf(weaving, plan, all), allowsHtml: options.allowsHtml };
}

async function addPages(weaving: Weaving, frame: Frame, files: SiteFiles, only: Order["only"]): Promise<void> {
  const { site, progress, references } = weaving;
  const { documents } = frame;
  const isWanted = (page: string): boolean => only?.pages.has(page) ?? true;
  const needs: Needs = {};
  const add = async (page: Page): Promise<void> => {
    const content = await files.spooled(page.content, weaving.pause);
    const [head, tail] = layOut(frame, page);
    files.addText(page.path, head.markup, content, tail.markup);
    Object.assign(needs, page.needs);
  };
  const pages = new DocumentPages(weaving);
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
  if (isWanted(site.contentsPage)) await add(contentsPage(weaving, frame));
  if (isWanted(CHUNKS_PAGE)) await add(chunksPage(weaving));
  if (isWanted(IDENTIFIERS_PAGE)) await add(identifiersPage(weaving));
  if (only) for (const file of weaving.outputs.keys()) site.pageOfFile(file);
  for (const [file, page] of site.files) if (isWanted(page)) await add(await filePage(weaving, file, page));
  for (const [file, name] of site.pictures) files.addCopy(name, file);
  for (const [name, bytes] of site.drawings) files.addBytes(name, bytes);
  if (needs.maths) files.addMaths();
  if (needs.diagrams) files.addDiagrams();
}

async function addScripts(weaving: Weaving, { documents, chapters }: Frame, files: SiteFiles): Promise<void> {
  const { site, notes } = weaving;
  await files.addLongData(`${OWN}/${SEARCH_FILE}`, "[]", searchRecords(weaving, documents), (found) =>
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
async function fill(project: Project, options: SiteOptions, order: Order, files: SiteFiles): Promise<Filled> {
  const weaving = begin(project, options.outDir, order);
  const { site, warnings, inputs } = weaving;
  const frame = await readAllProse(weaving, options);
  await colourCode(weaving);
  order.onWait?.();
  const facts = await order.facts;
  order.signal?.throwIfAborted();
  if (facts) noteTypes(weaving, facts);
  noteDeclared(weaving);
  await addPages(weaving, frame, files, order.only);
  if (order.only === undefined) await addScripts(weaving, frame, files);
  await weaving.pause();
  return { warnings, inputs, book: bookOf(frame), sources: [...site.pictures.keys(), ...site.files.keys()] };
}

export async function makeSite(project: Project, options: SiteOptions, order: Order): Promise<Made> {
  const { outDir, force } = options;
  const files = new SiteFiles(outDir);
  try {
    const { warnings, inputs, sources, ...filled } = await fill(project, options, order, files);
    const { products } = files;
    // As when documents are named, a draft removes nothing.
    const scope = order.only ? { ...project, named: [project.root] } : project;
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
