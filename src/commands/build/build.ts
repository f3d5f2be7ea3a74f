import path from "node:path";
import { error, isError, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { mentionWarnings } from "../../../tangle/mentions.js";
import { isDeclaration, isScript } from "../../../tangle/script/kind.js";
import { formatAt, semanticsOf } from "../../compile/format.js";
import { runWarnings } from "../../compile/run-warnings.js";
import { declaredFormat } from "../../compile/script.js";
import { isInside } from "../../platform/paths.js";
import type { Project, Selection } from "../../project/project.js";
import { Checker, chosenFiles } from "../../typescript/checker.js";
import type { Compilation } from "../../typescript/compilation.js";
import { openPrograms } from "../../typescript/open.js";
import type { Programs } from "../../typescript/programs.js";
import type { Script } from "../../typescript/ts-diagnostic.js";
import { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../../write/commit.js";
import { hiddenFileWarnings } from "../../write/hidden-files.js";
import { deliver, type Product } from "../../write/products.js";
import { syncOrThrow } from "../../write/sync.js";
import { assetsOf } from "./assets.js";
import { importsOf } from "./imports.js";
import { commonFolder, type Destination, type Layout } from "./layout.js";
import { codeOf, isSealed, withComposedMap } from "./maps.js";
import { rewrite } from "./rewrite/rewrite.js";

export interface BuildOptions {
  readonly layout: Layout;
  readonly sourcesContent: boolean;
  readonly force: boolean;
  /** Told if the project has a TypeScript that cannot be used. */
  warn(notice: string): void;
}

export interface BuildResult extends WriteResult {
  /** The folders that the build lies in. */
  readonly folders: readonly string[];
  /** Of the TypeScript that made it. */
  readonly version: string;
}

/** A source, and what TypeScript made of it. */
interface Emitted extends Destination {
  readonly unit: Compilation;
  readonly source: Script;
  readonly texts: ReadonlyMap<string, string>;
}

function emit(types: Programs, project: Project, unit: Compilation, layout: Layout): Emitted[] {
  const place = layout.placer(types, unit);
  const placed = chosenFiles(types, project, unit).flatMap((source) => {
    const destination = isDeclaration(source.fileName) ? undefined : place(source.fileName);
    return destination ? { ...destination, unit, source } : [];
  });
  const texts = unit.emit(placed.map(({ source }) => source));
  return placed.map((one, index) => ({ ...one, texts: texts[index] ?? new Map() })).filter((one) => one.texts.size > 0);
}

function productsOf(types: Programs, emitted: Emitted, { layout, sourcesContent }: BuildOptions): Product[] {
  const { unit, source, texts, folder, declarationFolder } = emitted;
  const sourceFile = path.resolve(source.fileName);
  const { workspace } = types;
  const isConverted = layout.followsLoader && isScript(sourceFile) && formatAt(workspace, sourceFile) === "commonjs";
  return [...texts].flatMap(([name, text]): Product[] => {
    const file = path.join(isDeclaration(name) ? declarationFolder : folder, name);
    const map = texts.get(`${name}.map`);
    if (map === undefined) return name.endsWith(".map") ? [] : [{ file, content: [Buffer.from(text)] }];
    const code = rewrite(codeOf(text, map), {
      file,
      source: { file: sourceFile, text: source.text },
      format: declaredFormat(workspace, sourceFile),
      conversion: isConverted ? semanticsOf(workspace, sourceFile) : undefined,
      ...importsOf(workspace, unit, source.fileName, file, layout.followsLoader),
    });
    return withComposedMap(file, code, source, types.moduleAt(source.fileName), sourcesContent);
  });
}

function outermost(folders: readonly string[]): string[] {
  const all = [...new Set(folders)].sort();
  return all.filter((folder) => !all.some((other) => other !== folder && isInside(other, folder)));
}

/** Checks what is to be built and, if it has no error, writes JavaScript, declarations and their maps. */
export async function build(selection: Selection, options: BuildOptions): Promise<BuildResult> {
  const { layout, force, warn } = options;
  const workspace = new Workspace(selection);
  syncOrThrow(workspace);
  const types = await openPrograms(workspace, { jobOf: layout.jobOf }, warn);
  const unbuilt = { done: [], folders: [], version: types.release.version };
  const project = types.update();
  const checker = new Checker(types, { remarksFor: (unit) => runWarnings(workspace, unit) });
  const found = sortDiagnostics([
    ...checker.check([workspace]),
    ...mentionWarnings(project.program, project.chosen),
    ...hiddenFileWarnings(checker.modules),
  ]);
  if (found.some(isError)) return { ...unbuilt, diagnostics: found };
  const emitted = types.units.flatMap((unit) => emit(types, project, unit, layout));
  // Two tsconfigs may both reach a file.
  const made = emitted.flatMap((one) =>
    productsOf(types, one, options).map((product) => [`${one.source.fileName}\0${product.file}`, product] as const),
  );
  const products = [...new Map(made).values()];
  if (products.length === 0) {
    const place = placeOfFile(selection.named[0] ?? selection.root);
    return { ...unbuilt, diagnostics: [...found, error("there is nothing to build", place, { fix: layout.advice })] };
  }
  const folders = outermost(emitted.flatMap(({ bases }) => bases));
  const sources = emitted.map(({ source, folder }) => ({ file: path.resolve(source.fileName), folder }));
  const withCode = sources.filter((_, index) => !emitted[index]?.unit.job.options.emitDeclarationOnly);
  if (project.settings.sync) products.push(...assetsOf(project, withCode, folders, products));
  const read = types.units.flatMap((unit) => chosenFiles(types, project, unit)).map(({ fileName }) => fileName);
  const inputs = [...types.files.modules.keys(), ...read].map((file) => path.resolve(file));
  const outDir = commonFolder(folders);
  const { done, diagnostics } = deliver(project, { command: "build", outDir, products, inputs, force, isSealed });
  return { ...unbuilt, done, folders, diagnostics: [...found, ...diagnostics] };
}
