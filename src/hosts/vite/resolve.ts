import path from "node:path";
import { isDocument } from "../../../tangle/syntaxes.js";
import { reporting, withReport } from "../../platform/load-errors.js";
import { isFile, withForwardSlashes } from "../../platform/paths.js";
import { readFromDisk } from "../../project/readings.js";
import { manifestOf } from "../../workspace/manifest.js";
import { isPathSpecifier, type Resolution, resolveImport } from "../../workspace/resolve.js";
import { missingImport } from "../../workspace/source.js";
import type { Session } from "./session.js";
import type { Context, ResolvedId } from "./vite-api.js";

export interface ResolveOptions {
  /** It is for Vite's scan for packages. */
  readonly scan?: boolean;
}

function conditionsOf({ environment }: Context): string[] {
  const { isProduction, resolve } = environment?.config ?? {};
  return ["import", isProduction ? "production" : "development", ...(resolve?.conditions ?? [])];
}

/** Vite also takes a path from the root, and an entry point without `./`. */
function pathsOf({ root, isVitest }: Session, specifier: string, importer: string | undefined): string[] {
  const folder = importer === undefined ? root : path.dirname(importer);
  const asWritten = path.resolve(folder, specifier.replace(/^\/@fs\//, "/"));
  // A document that no module imports is a test file, and stays itself.
  if (isVitest && isDocument(asWritten) && (importer === undefined || importer.endsWith(".html"))) return [];
  return specifier.startsWith(".") ? [asWritten] : [asWritten, path.join(root, specifier)];
}

/** Vite looks up the package of a file that it resolves itself. For one that we resolve, it has to be told. */
function withPackage({ workspace }: Session, file: string): ResolvedId {
  const folder = reporting(() => manifestOf(workspace, file))?.folder;
  const manifest = folder === undefined ? undefined : path.join(folder, "package.json");
  return { id: withForwardSlashes(file), ...(manifest && isFile(manifest) ? { packageJsonPath: manifest } : {}) };
}

export async function resolveId(
  session: Session,
  context: Context,
  specifier: string,
  importer: string | undefined,
  options: ResolveOptions,
): Promise<ResolvedId | string | undefined> {
  const { workspace, isVitest, config } = session;
  const from = importer !== undefined && path.isAbsolute(importer) ? path.resolve(importer) : undefined;
  if (/[?\0]/.test(specifier) || session.watched.has(`${from}\0${specifier}`)) return undefined;
  const paths = isPathSpecifier(specifier) || importer === undefined ? pathsOf(session, specifier, from) : undefined;
  const resolve = (): Resolution =>
    resolveImport(workspace, { specifier, importer: from, conditions: conditionsOf(context), paths });
  const byOthers = (): Promise<ResolvedId | null> =>
    context.resolve(specifier, importer, { ...options, skipSelf: true });
  const { file, isOwn, byPackage } = reporting(resolve);
  if (isOwn) return withForwardSlashes(file as string);
  const packaged = file === undefined && byPackage ? reporting(byPackage) : undefined;
  const isPackaged = packaged && workspace.moduleAt(packaged) && !(await byOthers().catch(() => null));
  const found = isPackaged ? packaged : file;
  if (config?.command === "serve" && from && !found) session.loaded.noteMiss(from, specifier, () => resolve().file);
  if (found && workspace.moduleAt(found)) {
    if (!session.isSynced(found))
      return options.scan && !session.scansOutputs ? { id: specifier, external: true } : withPackage(session, found);
    // Vite's own answer has the project's settings in it, and what the package says of the file.
    const theirs = isDocument(specifier) || isPackaged ? null : await byOthers();
    return theirs && !isDocument(theirs.id) ? theirs : withPackage(session, found);
  }
  // This throws why the document is not a module. One without chunks may be for another plugin.
  if (found && isDocument(found) && !isVitest && readFromDisk(found, undefined).parts.count > 0)
    reporting(() => workspace.entryOf(found));
  const isMissing = !found && !options.scan && specifier.startsWith(".");
  const missing = isMissing ? reporting(() => missingImport(workspace, from, specifier)) : undefined;
  if (missing === undefined) return undefined;
  const theirs = await byOthers();
  if (theirs) return theirs;
  throw withReport(new Error(), [missing]);
}
