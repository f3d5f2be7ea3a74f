import path from "node:path";
import { error, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { isScript } from "../../../tangle/script/kind.js";
import { fileOfOutput, type Project, type Selection } from "../../project/project.js";
import type { TypeService } from "../../typescript/service.js";
import { modulesOf } from "../../workspace/modules.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../../write/commit.js";
import { hiddenFileWarnings } from "../../write/hidden-files.js";
import { deliver } from "../../write/products.js";
import { colourCode, MAX_SHOWN } from "./code/colours.js";
import { noteDeclared } from "./code/declared.js";
import { Highlighter } from "./code/highlighter.js";
import { Notes } from "./code/notes.js";
import { HOVERS_FILE, PARTS_SUFFIX, SEARCH_FILE } from "./data.js";
import { isSealed, SiteFiles } from "./files.js";
import { DocumentPages } from "./pages/document.js";
import { filePage } from "./pages/file.js";
import { chunksPage, contentsPage, identifiersPage } from "./pages/indexes.js";
import { type Frame, layOut, type Page } from "./pages/layout.js";
import { searchRecords } from "./pages/search.js";
import type { Progress } from "./progress.js";
import { resolveLinks } from "./prose/links.js";
import { type Prose, type ProseOptions, readProse } from "./prose/read.js";
import { CrossReferences, wovenDocuments } from "./references.js";
import { OWN, Site } from "./site.js";
import type { Weaving } from "./weaving.js";

export interface WeaveOptions extends ProseOptions {
  /** Canonical. */
  readonly outDir: string;
  readonly hasTypes: boolean;
  readonly force: boolean;
}

function isFront({ page }: Prose): boolean {
  return /^(?:.*\/)?(?:index|readme)\.html$/i.test(page);
}

async function readAllProse(weaving: Weaving, options: ProseOptions): Promise<Prose[]> {
  const { documents, progress, project } = weaving;
  const total = documents.reduce((sum, { text }) => sum + text.length, 0);
  const all = new Map<string, Prose>();
  let done = 0;
  for (const document of documents) {
    let within = 0;
    const onPiece = (piece: string): void => {
      progress("Reading prose", done + within, total);
      within += piece.length;
    };
    all.set(document.path, await readProse(weaving, document, options, onPiece));
    done += document.text.length;
  }
  for (const prose of all.values()) resolveLinks(weaving, prose, all);
  // Documents that were named have the order that they were given in.
  const isOrdered = project.named.length > 1 && !project.settings.documents;
  const first = isOrdered
    ? undefined
    : [...all.values()].filter(isFront).sort((a, b) => a.page.split("/").length - b.page.split("/").length)[0];
  return [...new Set([...(first ? [first] : []), ...all.values()])];
}

async function makeFiles(weaving: Weaving, documents: readonly Prose[], outDir: string): Promise<SiteFiles> {
  const { site, project, progress, notes, references } = weaving;
  const [first] = documents as [Prose];
  const frame: Frame = {
    site,
    documents,
    title: documents.length === 1 || isFront(first) ? first.title : path.basename(project.root),
  };
  const files = new SiteFiles(outDir);
  const add = (page: Page): void => files.addText(page.path, layOut(frame, page).markup);
  const pages = new DocumentPages(weaving);
  const total = documents.reduce((sum, { document }) => sum + references.entriesIn(document).length, 0);
  let done = 0;
  let hasMaths = false;
  for (const [index, prose] of documents.entries()) {
    const page = await pages.pageOf(prose, [documents[index - 1], documents[index + 1]], () =>
      progress("Making pages", ++done, total),
    );
    add(page);
    if (Object.keys(page.shared).length > 0) files.addData(page.path + PARTS_SUFFIX, page.shared);
    hasMaths ||= page.hasMaths === true;
  }
  for (const page of [contentsPage(weaving, frame), chunksPage(weaving), identifiersPage(weaving)]) add(page);
  for (const [file, page] of site.files) add(await filePage(weaving, file, page));
  for (const [file, name] of site.pictures) files.addCopy(name, file);
  files.addData(`${OWN}/${SEARCH_FILE}`, searchRecords(weaving, documents));
  files.addData(
    `${OWN}/${HOVERS_FILE}`,
    Object.fromEntries(Array.from(notes.hovers, ([key, { markup }]) => [key, markup])),
  );
  files.addStyleAndScript();
  if (hasMaths) files.addMaths();
  return files;
}

/** Weaves a project, again and again if need be: the grammars and the types of one run serve the next. */
export class Weaver {
  readonly workspace: Workspace;
  readonly #options: WeaveOptions;
  readonly #highlighter = new Highlighter();
  #types: TypeService | undefined;

  constructor(selection: Selection, options: WeaveOptions) {
    this.workspace = new Workspace(selection);
    this.#options = options;
  }

  /** Faults in the documents are marked on the pages, and stop nothing. */
  async weave(progress: Progress): Promise<WriteResult> {
    const { outDir, hasTypes, force } = this.#options;
    const { project } = this.workspace;
    const weaving = this.#begin(project, progress);
    const none = error("there is no document here", placeOfFile(project.named[0] ?? project.root));
    if (weaving.documents.length === 0) return { done: [], diagnostics: [...project.diagnostics, none] };
    weaving.warnings.push(
      ...hiddenFileWarnings([...weaving.outputs.keys()].flatMap((file) => modulesOf(project).get(file) ?? [])),
    );
    const documents = await readAllProse(weaving, this.#options);
    await colourCode(weaving);
    if (hasTypes && [...modulesOf(project).keys()].some(isScript)) await this.#noteTypes(weaving);
    noteDeclared(weaving);
    const { products } = await makeFiles(weaving, documents, outDir);
    const inputs = [...weaving.site.pictures.keys(), ...weaving.site.files.keys()];
    const { done, diagnostics } = deliver(project, { command: "weave", outDir, products, inputs, force, isSealed });
    return { done, diagnostics: sortDiagnostics([...project.diagnostics, ...weaving.warnings, ...diagnostics]) };
  }

  #begin(project: Project, progress: Progress): Weaving {
    const { program, root } = project;
    const documents = wovenDocuments(project);
    const references = new CrossReferences(program.graph, documents);
    const woven = program.outputs.filter(({ chunk }) => references.entriesOf(chunk).length > 0);
    const chunks = woven.map(({ chunk }) => chunk);
    const fitting = new Set(program.expandable(chunks, MAX_SHOWN));
    const outputs = new Map(
      woven.filter(({ chunk }) => fitting.has(chunk)).map((output) => [fileOfOutput(project, output), output.chunk]),
    );
    const site = new Site(root, documents);
    const highlighter = this.#highlighter;
    return { project, documents, outputs, site, references, highlighter, notes: new Notes(), progress, warnings: [] };
  }

  async #noteTypes(weaving: Weaving): Promise<void> {
    const { TypeService } = await import("../../typescript/service.js");
    const { noteTypes } = await import("./code/types.js");
    this.#types ??= new TypeService(this.workspace, { readsDocumentation: true });
    noteTypes(weaving, this.#types);
  }
}
