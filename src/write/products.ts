import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { pathKey } from "../../tangle/outputs.js";
import { hashOf } from "../maps/seal.js";
import { type Content, hasContent, readIfPresent } from "../platform/files.js";
import { isFile, realPath, relativePath, showPath } from "../platform/paths.js";
import { CONFIG_FILES } from "../project/config.js";
import type { Project } from "../project/project.js";
import { takeSteps, type WriteResult } from "./commit.js";
import type { Step } from "./plan.js";
import { Records, withHistory } from "./state.js";
import { obstacle, outOfBounds } from "./targets.js";

/** A file that is made from the documents, and is no copy of their code. */
export interface Product {
  readonly file: string;
  readonly content: Content;
  readonly mode?: number | undefined;
}

export interface Delivery {
  /** Each command keeps its own record, under this name. */
  readonly command: string;
  /** Canonical. */
  readonly outDir: string;
  readonly products: readonly Product[];
  /** Files that the products are made from, besides the documents. */
  readonly inputs?: readonly string[];
  readonly force: boolean;
  /** Whether a file shows by itself that it is unedited work of ours, for when there is no record of it. */
  isSealed(file: string, bytes: Buffer): boolean;
}

/**
 * Writes products, or none of them, with the care that outputs get: only what we wrote, and nobody has edited, is
 * replaced. When the whole project was read, such files that are no longer made are removed.
 */
export function deliver(
  project: Project,
  { command, outDir, products, inputs = [], force, isSealed }: Delivery,
): WriteResult {
  const { root } = project;
  const records = new Records(root, `${command}.json`);
  const sources = [
    ...inputs,
    ...project.program.readings.map(({ document }) => document.path),
    ...CONFIG_FILES.map((name) => path.join(root, name)),
  ];
  const sacred = new Set(sources.map((file) => pathKey(realPath(file))));
  const claimed = new Set<string>();
  const steps: Step[] = [];
  const refusals: Diagnostic[] = [];
  const isRecorded = (key: string, bytes: Buffer): boolean =>
    records.stored.get(key)?.hashes.includes(hashOf(bytes)) === true;

  for (const { file: named, content, mode } of products) {
    const file = realPath(named);
    const place = placeOfFile(named);
    const refusal =
      outOfBounds(project, outDir, file) ??
      obstacle(file) ??
      (sacred.has(pathKey(file)) ? "would overwrite a source" : undefined) ??
      (claimed.has(pathKey(file)) ? "would be made twice" : undefined);
    claimed.add(pathKey(file));
    if (refusal) {
      refusals.push(error(`this file ${refusal}`, place));
      continue;
    }
    const key = relativePath(root, file);
    const before = readIfPresent(file);
    if (before === undefined || !hasContent(before, content)) {
      steps.push({ file, content, mode, before, place });
      if (before && !force && !isRecorded(key, before) && !isSealed(named, before)) {
        const fix = "move it away, choose another --out-dir, or pass --force to replace it";
        refusals.push(error(`${showPath(named)} exists, and is not as litmap ${command} wrote it`, place, { fix }));
      }
    }
    const hashes = withHistory([hashOf(...content)], records.stored.get(key));
    records.set(key, { outDir: relativePath(root, outDir), documents: [], hashes });
  }
  if (refusals.length > 0) return { done: [], diagnostics: refusals };

  const leftOver = [...(project.named.length === 0 ? records.stored : [])].flatMap(([key, record]) => {
    const file = realPath(path.resolve(root, key));
    return path.resolve(root, record.outDir) === outDir && !claimed.has(pathKey(file)) ? [{ key, file }] : [];
  });
  for (const { key, file } of leftOver) {
    const before =
      isFile(file) && !outOfBounds(project, outDir, file) && !sacred.has(pathKey(file)) && readIfPresent(file);
    if (before && isRecorded(key, before)) steps.push({ file, content: undefined, before, place: placeOfFile(file) });
  }
  const after = (): void => {
    for (const { key } of leftOver) records.set(key, undefined);
    records.store();
  };
  return takeSteps({ root, outDir, steps }, { before: () => records.store(), after });
}
