import path from "node:path";
import { type Chunk, reachedFrom } from "../../tangle/chunk.js";
import { type Diagnostic, isError, sortDiagnostics } from "../../tangle/diagnostic.js";
import type { Document, Place } from "../../tangle/document.js";
import type { Output } from "../../tangle/outputs.js";
import { buildProgram, type Program, partsIn } from "../../tangle/program.js";
import { isScript } from "../../tangle/script/kind.js";
import type { Stage } from "../../tangle/stages/stages.js";
import { EXTENSIONS_IN_WORDS, isDocument, isSearchedFor } from "../../tangle/syntaxes.js";
import { UsageError } from "../platform/errors.js";
import { consoleCopyAt } from "../platform/expectations.js";
import { lazy, memoized } from "../platform/lists.js";
import { canonicalPath, currentFolder, realPath, relativePath, showPath, statOf } from "../platform/paths.js";
import { findRoot, readConfig } from "./config.js";
import { filesUnder, listedDocuments } from "./discover.js";
import { leftOutWarnings } from "./left-out.js";
import { orderWarnings } from "./order.js";
import { type Reader, readFromDisk } from "./readings.js";
import type { Settings, SettingsReading } from "./settings.js";
import { inStageOrder, stageDocuments } from "./stages.js";

/** Which documents a call is about. All paths are canonical. It is plain data, so a child process can be told. */
export interface Selection {
  readonly root: string;
  /** The documents, the folders and the files with doc comments that were named, in order. With none, it is the whole project. */
  readonly named: readonly string[];
  /** The examples of the named documents are tested, whatever the settings say. */
  readonly hasExamples?: boolean | undefined;
  /** The name of a stage. Without one, it is the last, and the diagnostics are those of all stages. */
  readonly stage?: string | undefined;
}

export interface Project extends Selection {
  readonly listing: Listing;
  readonly settings: Settings;
  /** The documents' paths are canonical. */
  readonly program: Program;
  /** The documents that were named, or that lie in a named folder. Undefined when nothing was named. */
  readonly chosen: ReadonlySet<string> | undefined;
  /** Of the configuration and the documents, sorted. */
  readonly diagnostics: readonly Diagnostic[];
  /** Of those, the warning that the named documents are read without others that add to them. It reads them all. */
  leftOut(): Diagnostic[];
  /** The documents whose ordinary code blocks are tests. The `documents` setting need not list them. */
  exampleDocuments(): readonly Document[];
  /** The errors that stand in the way of expanding one chunk. */
  errorsOf(chunk: Chunk): Diagnostic[];
  /** The same documents at the stage of this name. Without a name, or if there is no such stage, at the last. */
  at(stage: string | undefined): Project;
}

/** The whole project that a folder lies in. */
export function selectAround(folder: string): Selection {
  return { root: findRoot(folder) ?? currentFolder(), named: [] };
}

export function isScriptFile(name: string): boolean {
  return isScript(name) && !statOf(name)?.isDirectory();
}

/** Checks a command's arguments, and finds their project. */
export function select(names: readonly string[], takesScripts = false): Selection {
  const named = names.map((name) => {
    // It may be an output that is not on disk.
    if (takesScripts && isScriptFile(name)) return canonicalPath(name);
    const stat = statOf(name);
    if (stat === undefined) throw new UsageError(`${name}: no such file`);
    if (stat.isDirectory()) return realPath(path.resolve(name));
    if (isDocument(name)) return canonicalPath(name);
    throw new UsageError(`${name} is not a document: the file name must end in ${EXTENSIONS_IN_WORDS}`);
  });
  const first = named[0] ?? currentFolder();
  return { ...selectAround(isDocument(first) || isScriptFile(first) ? path.dirname(first) : first), named };
}

/** A document and a link to it are one document. The file itself is kept, in the place of the first. */
function withoutAliases(files: readonly string[]): string[] {
  const byTarget = new Map<string, string>();
  for (const file of files) {
    const target = realPath(file);
    if (target === file || !byTarget.has(target)) byTarget.set(target, file);
  }
  return [...byTarget.values()];
}

function namedDocuments({ root, named, hasExamples }: Selection, listed: readonly string[] | undefined): string[] {
  const byTarget = new Map(listed?.map((file) => [realPath(file), file]));
  return named.flatMap((name) => {
    if (isScriptFile(name)) return [];
    const isFolder = statOf(name)?.isDirectory();
    const files = isFolder ? filesUnder(name, root, isSearchedFor) : [name];
    if (listed === undefined) return files;
    const among = files.flatMap((file) => byTarget.get(realPath(file)) ?? (hasExamples ? file : []));
    // A hook passes every Markdown file that is staged.
    if (among.length > 0 || isFolder || readFromDisk(name, undefined).parts.count === 0) return among;
    throw new UsageError(`${showPath(name)} is not one of the documents listed in the project's configuration`);
  });
}

/** What a project's configuration and folders say, before any document is read. */
export interface Listing extends SettingsReading {
  readonly files: readonly string[];
  readonly chosen: readonly string[] | undefined;
  readonly examples: readonly string[];
  /** For each listed document, the index of its pattern in the `documents` setting. */
  readonly ranks?: ReadonlyMap<string, number> | undefined;
}

export function listProject(selection: Selection): Listing {
  const { root, named, hasExamples } = selection;
  const { settings, diagnostics } = readConfig(root);
  const ranks = settings.documents && listedDocuments(root, settings, diagnostics);
  const staged = settings.stages ? stageDocuments(root, settings.stages, diagnostics) : [];
  const listed = ranks && [...new Set([...ranks.keys(), ...staged])];
  const tested = settings.examples && [...listedDocuments(root, { documents: settings.examples }, diagnostics).keys()];
  const chosen = named.length > 0 ? namedDocuments(selection, listed && [...(tested ?? []), ...listed]) : undefined;
  // With a broken configuration, which documents were meant is anyone's guess.
  const files = diagnostics.some(isError)
    ? []
    : withoutAliases(listed ?? chosen ?? filesUnder(root, root, isSearchedFor));
  const examples = (hasExamples ? (chosen ?? tested ?? files) : tested) ?? [];
  return { settings, diagnostics, files, chosen, examples, ranks };
}

/** Whether the named documents are read without the others of their project. */
export function isReadAlone({ root, named }: Selection, settings: Settings): boolean {
  return named.length > 0 && !settings.documents && findRoot(root) === root;
}

/** Reads a project's configuration and documents. Nothing is expanded yet. `openWhole` gives the project with nothing named. */
export function openProject(selection: Selection, listing: Listing, read: Reader, openWhole?: () => Project): Project {
  const { root, named } = selection;
  const { settings, files } = listing;
  const { dialect, scope, outputBase } = settings;
  const baseOf =
    outputBase === "document"
      ? memoized((document: Document) => relativePath(root, path.dirname(document.path)))
      : undefined;
  const nameOf = (document: Document): string => relativePath(root, document.path);
  const namespaceOf = scope === "document" ? nameOf : undefined;
  const listed = settings.stages && inStageOrder(root, settings.stages, files);
  const stages = { nameOf, listed, last: consoleCopyAt(root)?.stage };
  const program = buildProgram(
    files.map((file) => read(file, dialect)),
    { dialect, namespaceOf, baseOf, stages, warnsOfSharing: scope === undefined },
  );
  const isAlone = isReadAlone(selection, settings);
  const leftOut = lazy(() => (isAlone && openWhole ? leftOutWarnings(program, openWhole().program) : []));
  const exampleDocuments = lazy(() =>
    withoutAliases(listing.examples).map(
      (file) =>
        findDocument(
          program.readings.map(({ document }) => document),
          file,
        ) ?? read(file, dialect).document,
    ),
  );
  return assemble({ root, named, listing, program, leftOut, exampleDocuments }).at(selection.stage);
}

type Ingredients = Pick<Project, "root" | "named" | "listing" | "program" | "leftOut" | "exampleDocuments">;

/** The project without a stage's name. It makes each of its stages once, when that is asked for. */
function assemble({ root, named, listing, program: whole, leftOut, exampleDocuments }: Ingredients): Project {
  const { settings, diagnostics: own, chosen, ranks } = listing;
  const shared = { root, named, listing, settings, chosen: chosen && new Set(chosen), leftOut, exampleDocuments };
  const at = (name: string | undefined): Project => (name === undefined ? last : projectNamed(name));
  const projectNamed = memoized((name: string): Project => {
    const stage = whole.stages.find((one) => one.name === name);
    return stage ? projectAt(stage) : last;
  });
  function projectAt(stage: Stage | undefined): Project {
    const program = stage ? whole.at(stage) : whole;
    const misordered = (): Diagnostic[] =>
      settings.dialect === undefined && ranks ? orderWarnings(program, ranks) : [];
    const diagnostics = lazy(() => sortDiagnostics([...own, ...program.diagnostics, ...misordered(), ...leftOut()]));
    return {
      ...shared,
      stage: stage?.name,
      program,
      at,
      get diagnostics() {
        return diagnostics();
      },
      errorsOf: (chunk) => [...own.filter(isError), ...program.errorsOf(chunk)],
    };
  }
  const last = projectAt(undefined);
  return last;
}

/** The same documents, with all of them chosen. */
export function withNothingNamed({ root, listing, program, leftOut, exampleDocuments }: Project): Project {
  return assemble({ root, named: [], listing: { ...listing, chosen: undefined }, program, leftOut, exampleDocuments });
}

/** A project at one of its stages. The last is the project without a stage's name, whose files are on disk. */
export function atStage(project: Project, stage: Stage | undefined): Project {
  return project.at(stage?.index === project.program.stages.length - 1 ? undefined : stage?.name);
}

/** The project at each of its stages. Without stages, that is the project alone. */
export function allStagesOf(project: Project): Project[] {
  const { stages } = project.program;
  return stages.length > 0 ? stages.map((stage) => atStage(project, stage)) : [project];
}

/** The project at the stage in which a place is seen. */
export function seenFrom(project: Project, document: Document, offset: number): Project {
  return atStage(project, project.program.timeline?.stageAt(document, offset));
}

/** Whether a place is seen in a project's stage. */
export function isInStage(
  { program }: Pick<Project, "program">,
  { document, start }: Pick<Place, "document" | "start">,
): boolean {
  return program.timeline?.stageAt(document, start) === program.stage;
}

/** The project at each stage in which some of a document is seen, in order. */
export function stagesIn(project: Project, document: Document): Project[] {
  const { stages, timeline } = project.program;
  const starts = [...stages.filter((stage) => stage.document === document), ...partsIn(project.program, document)];
  const seen = new Set([0, ...starts.map(({ start }) => start)].map((start) => timeline?.stageAt(document, start)));
  return timeline ? stages.filter((stage) => seen.has(stage)).map((stage) => atStage(project, stage)) : [project];
}

/** Where an output is, unless it is written with `--out-dir`. */
export function fileOfOutput({ root }: Selection, output: Output): string {
  return path.join(root, output.path);
}

/** Whether a chunk has a part in a chosen document. */
export function isChosen({ chosen }: Pick<Project, "chosen">, chunk: Chunk): boolean {
  return chosen === undefined || chunk.parts.some((part) => chosen.has(part.document.path));
}

/** Whether a chosen document contributes code to any of these roots. */
export function drawsOnChosen(project: Pick<Project, "chosen">, roots: readonly Chunk[]): boolean {
  const isOwn = (chunk: Chunk): boolean => isChosen(project, chunk);
  return roots.some(isOwn) || [...reachedFrom(roots)].some(isOwn);
}

/** The outputs that the chosen documents have a share in. */
export function chosenOutputs(project: Pick<Project, "program" | "chosen">): Output[] {
  return project.program.outputs.filter(({ chunk }) => drawsOnChosen(project, [chunk]));
}

function findDocument(documents: readonly Document[], file: string): Document | undefined {
  const named = documents.find((document) => document.path === file);
  const target = named ? file : realPath(file);
  return named ?? documents.find((document) => realPath(document.path) === target);
}

/** A project's own copy of a document, which it may know by another link. */
export function documentIn({ program, exampleDocuments }: Project, file: string): Document | undefined {
  return (
    findDocument(
      program.readings.map(({ document }) => document),
      file,
    ) ?? findDocument(exampleDocuments(), file)
  );
}
