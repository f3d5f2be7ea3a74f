import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { conflictsIn } from "../../../tangle/conflict-markers.js";
import { type Diagnostic, error, isError, warning } from "../../../tangle/diagnostic.js";
import { Document, placeOfFile } from "../../../tangle/document.js";
import { MAX_DOCUMENT_SIZE, MIB } from "../../../tangle/limits.js";
import { MARKDOWN } from "../../../tangle/markdown/syntax.js";
import { readDocument } from "../../../tangle/program.js";
import { isScript } from "../../../tangle/script/kind.js";
import type { Reading } from "../../../tangle/syntax.js";
import { syntaxOf } from "../../../tangle/syntaxes.js";
import { decode } from "../../platform/decode.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { exists, isFile, isInside, realPath, relativePath, showPath } from "../../platform/paths.js";
import { findRoot } from "../../project/config.js";
import { filesUnder } from "../../project/discover.js";
import { listProject, openProject, type Project, selectAround } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../../write/commit.js";
import { planTangle } from "../../write/outputs.js";
import { changeDocuments } from "../../write/transaction.js";
import { type AdoptedFile, markdownOf } from "./markdown.js";

const LIMIT = `the limit of ${MAX_DOCUMENT_SIZE / MIB} MiB for a document`;

function refuse(message: string, file: string, fix?: string): never {
  throw new DiagnosticError([error(message, placeOfFile(file), { fix })]);
}

function readAdopted(
  project: Project,
  file: string,
  document: string,
  warnings: Diagnostic[],
): AdoptedFile & { file: string; bytes: Buffer } {
  const { root, settings } = project;
  if (!isInside(root, realPath(file))) refuse("this file is outside the project root", file);
  const owner = modulesOf(project).get(file)?.chunk.header.document.path;
  if (owner) refuse(`this file is already generated from ${showPath(owner)}`, file);
  if (fs.statSync(file).size > MAX_DOCUMENT_SIZE) refuse(`this file is larger than ${LIMIT}`, file);
  const bytes = fs.readFileSync(file);
  if (!isUtf8(bytes) || decode(file, bytes).document === undefined)
    refuse("this file is not UTF-8 text, so litmap cannot generate it", file);
  const raw = bytes.toString();
  const text = raw
    .replace(/^\ufeff/, "")
    .replaceAll("\r\n", "\n")
    .replace(/(?<=[^\n])$/, "\n");
  const [conflict] = conflictsIn(text);
  if (conflict) {
    const place = { document: new Document(file, text), start: conflict.start, end: conflict.start + 7 };
    throw new DiagnosticError([error("this file has a merge conflict", place, { fix: "resolve it first" })]);
  }
  if (text !== raw)
    warnings.push(
      warning(
        "litmap generates this file with LF line endings, a final newline and no byte-order mark, so it may differ from the original",
        placeOfFile(file),
      ),
    );
  const { mode } = fs.statSync(file);
  const base = settings.outputBase === "document" ? path.dirname(document) : root;
  const isExecutable = process.platform !== "win32" && (mode & 0o100) !== 0;
  return {
    file,
    bytes,
    path: relativePath(base, file),
    key: relativePath(root, file),
    text,
    mode: isExecutable ? mode & 0o777 : undefined,
  };
}

/** The project with the new documents, which must tangle to exactly these files. */
function proven(project: Project, documents: readonly Document[], files: readonly AdoptedFile[]): Project {
  const named = documents.map((document) => document.path);
  const listing = { ...project.listing, files: [...project.listing.files, ...named], chosen: named };
  const added = documents.map((document) => readDocument(document, project.settings.dialect));
  const readings = new Map([...project.program.readings, ...added].map((reading) => [reading.document.path, reading]));
  const after = openProject({ root: project.root, named }, listing, (file) => readings.get(file) as Reading);
  for (const { key, text } of files) {
    const file = path.join(project.root, key);
    const module = modulesOf(after).get(file);
    const given = module?.load().text ?? "";
    if (given === text) continue;
    const original = new Document(file, text);
    let start = 0;
    while (start < text.length && given[start] === text[start]) start++;
    const message = "this code cannot be adopted, because a document would not reproduce it exactly";
    throw new DiagnosticError([error(message, { document: original, start, end: start + 1 })]);
  }
  if (after.diagnostics.some(isError)) throw new DiagnosticError(after.diagnostics);
  return after;
}

/** The JavaScript and TypeScript files of a folder that can be adopted. Each other one that is no output gets a warning. */
function sourcesIn(project: Project, folder: string, warnings: Diagnostic[]): string[] {
  const plain = filesUnder(folder, project.root, isScript).filter((file) => !modulesOf(project).has(file));
  if (plain.length === 0) throw new UsageError(`${showPath(folder)} has no JavaScript or TypeScript file to adopt`);
  return plain.filter((file) => {
    try {
      return readAdopted(project, file, file, []);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      warnings.push(
        ...thrown.diagnostics.map(({ message, place }) => warning(`${message}, so it was not adopted`, place)),
      );
      return false;
    }
  });
}

/** The files of each new document. Files that are named share one, and each file of a folder gets its own. */
function documentsFor(
  project: Project,
  names: readonly string[],
  out: string | undefined,
  warnings: Diagnostic[],
): Map<string, string[]> {
  const files = names.filter(isFile);
  const found = names.filter((name) => !isFile(name)).flatMap((folder) => sourcesIn(project, folder, warnings));
  const documentOf = (file: string): string => path.join(path.dirname(file), `${path.parse(file).name}.md`);
  if (out !== undefined) return new Map([[out, [...new Set([...files, ...found])]]]);
  const documents = new Map(files[0] === undefined ? [] : [[documentOf(files[0]), files]]);
  for (const file of new Set(found.filter((one) => !files.includes(one)))) {
    const isTaken = documents.has(documentOf(file)) || exists(documentOf(file));
    documents.set(isTaken ? `${file}.md` : documentOf(file), [file]);
  }
  return documents;
}

function checkPlace({ root }: Project, out: string): void {
  if (syntaxOf(out) !== MARKDOWN)
    throw new UsageError(`${showPath(out)} must be a Markdown document, such as a .md file`);
  if (exists(out))
    refuse("this file already exists, and adopt never overwrites a document", out, "choose another name with --out");
  if (!isInside(root, out) || (findRoot(path.dirname(out)) ?? root) !== root)
    refuse("the new document must be in the same project as the files to adopt", out, "choose another path with --out");
}

export interface Adopted extends WriteResult {
  readonly root: string;
  /** Markers or the comment for a source map were added to a file. */
  readonly isAnnotated: boolean;
}

/** Makes documents of some files and folders, and takes the files over as outputs. Paths are canonical. */
export function adopt(names: readonly string[], out: string | undefined): Adopted {
  const [first] = names as [string];
  const { project, projects } = new Workspace(selectAround(isFile(first) ? path.dirname(first) : first));
  const { root, settings } = project;
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  const warnings: Diagnostic[] = [];
  const groups = Array.from(documentsFor(project, names, out, warnings), ([file, files]) => {
    checkPlace(project, file);
    const adopted = files.map((one) => readAdopted(project, one, file, warnings));
    const document = new Document(file, markdownOf(path.parse(file).name, adopted, settings.dialect));
    if (Buffer.byteLength(document.text) > MAX_DOCUMENT_SIZE)
      refuse(`this document would be larger than ${LIMIT}`, file, "adopt fewer files at a time");
    return { document, adopted };
  });
  const [documents, adopted] = [groups.map(({ document }) => document), groups.flatMap((group) => group.adopted)];
  const compared = new Map(adopted.map(({ file, bytes }) => [file, { bytes, isStitched: true }]));
  const outputs = planTangle(proven(project, documents, adopted), { compared, adopts: true });
  const writes = documents.map(({ path: file, text }) => ({ file, before: undefined, after: Buffer.from(text) }));
  const { done, diagnostics } = changeDocuments(projects, { root, writes, outputs });
  const listed = new Set(listProject({ root, named: [] }).files);
  for (const { file } of writes.filter((write) => !listed.has(write.file))) {
    const fix = 'add it to "documents" in litmap.json';
    warnings.push(warning("litmap does not read this document as part of the project", placeOfFile(file), { fix }));
  }
  const written = writes.map(({ file }) => ({ file, content: [], before: undefined, place: placeOfFile(file) }));
  const isAnnotated =
    (settings.markers !== false || settings.map !== "none") && adopted.some(({ file }) => isScript(file));
  return { root, isAnnotated, done: [...written, ...done], diagnostics: [...warnings, ...diagnostics] };
}
