import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error, isError, warning } from "../../../tangle/diagnostic.js";
import { Document, placeOfFile } from "../../../tangle/document.js";
import { MAX_DOCUMENT_SIZE, MIB } from "../../../tangle/limits.js";
import { MARKDOWN } from "../../../tangle/markdown/syntax.js";
import { readDocument } from "../../../tangle/program.js";
import { syntaxOf } from "../../../tangle/syntaxes.js";
import { decode } from "../../platform/decode.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { isInside, realPath, relativePath, showPath } from "../../platform/paths.js";
import { findRoot } from "../../project/config.js";
import { listProject, openProject, type Project, selectAround } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../../write/commit.js";
import { planTangle } from "../../write/outputs.js";
import { findConflictMarker } from "../../write/sides/decide.js";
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
  const conflict = /^={7}$/m.test(text) ? findConflictMarker(text) : -1;
  if (conflict !== -1) {
    const place = { document: new Document(file, text), start: conflict, end: conflict + 7 };
    throw new DiagnosticError([error("this file has a merge conflict", place, { fix: "resolve it first" })]);
  }
  if (text !== raw)
    warnings.push(
      warning(
        "litmap generates this file with LF line endings, a final newline and no byte-order mark, so it will differ from the original",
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

/** The project with the new document, which must tangle to exactly these files. */
function proven(project: Project, document: Document, files: readonly AdoptedFile[]): Project {
  const listing = { ...project.listing, files: [...project.listing.files, document.path], chosen: [document.path] };
  const readings = new Map(project.program.readings.map((reading) => [reading.document.path, reading]));
  const selection = { root: project.root, named: [document.path] };
  const after = openProject(
    selection,
    listing,
    (file, dialect) => readings.get(file) ?? readDocument(document, dialect),
  );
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

/** Makes a document of some files, and takes them over as its outputs. Paths are canonical. */
export function adopt(files: readonly string[], out: string): WriteResult {
  if (syntaxOf(out) !== MARKDOWN)
    throw new UsageError(`${showPath(out)} must be a Markdown document, such as a .md file`);
  if (fs.lstatSync(out, { throwIfNoEntry: false }))
    refuse("this file already exists, and adopt never overwrites a document", out, "choose another name with --out");
  const { project, projects } = new Workspace(selectAround(path.dirname(files[0] as string)));
  const { root, settings } = project;
  if (project.diagnostics.some(isError)) throw new DiagnosticError(project.diagnostics);
  if (!isInside(root, out) || (findRoot(path.dirname(out)) ?? root) !== root)
    refuse("the new document must be in the same project as the files to adopt", out, "choose another path with --out");

  const warnings: Diagnostic[] = [];
  const adopted = files.map((file) => readAdopted(project, file, out, warnings));
  const document = new Document(out, markdownOf(path.parse(out).name, adopted, settings.dialect));
  if (Buffer.byteLength(document.text) > MAX_DOCUMENT_SIZE)
    refuse(`this document would be larger than ${LIMIT}`, out, "adopt fewer files at a time");
  const compared = new Map(adopted.map(({ file, bytes }) => [file, { bytes, isStitched: true }]));
  const outputs = planTangle(proven(project, document, adopted), { compared, adopts: true });
  const writes = [{ file: out, before: undefined, after: Buffer.from(document.text) }];
  const { done, diagnostics } = changeDocuments(projects, { root, writes, outputs });
  if (!listProject({ root, named: [] }).files.includes(out)) {
    const fix = 'add it to "documents" in litmap.json';
    warnings.push(warning("litmap does not read this document as part of the project", placeOfFile(out), { fix }));
  }
  const written = { file: out, content: [], before: undefined, place: placeOfFile(out) };
  return { done: [written, ...done], diagnostics: [...warnings, ...diagnostics] };
}
