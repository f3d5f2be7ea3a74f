import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import type { Content } from "../platform/files.js";
import { hashOf, hashOfAll } from "../platform/hash.js";
import { relativePath, showPath } from "../platform/paths.js";
import type { Project } from "../project/project.js";
import { commit, type WriteResult } from "./commit.js";
import { originOf, Planner, type Verdict } from "./planner.js";
import { type OutputRecord, withHistory } from "./state.js";

/** A file that is made from the documents, and is not a copy of their code. */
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
  const files = [...inputs, ...project.program.readings.map(({ document }) => document.path)];
  const sources = files.map((file) => [file, "a source"] as const);
  const planner = new Planner({ root, outDir, state: `${command}.json`, force, sources });
  const isRecorded = (bytes: Buffer, record: OutputRecord | undefined): boolean =>
    record?.hashes.includes(hashOf(bytes)) === true;

  for (const { file: named, content, mode } of products) {
    const place = placeOfFile(named);
    const file = planner.claim(named, "this file", place);
    const judge = (before: Buffer, record: OutputRecord | undefined): Verdict => {
      if (isRecorded(before, record) || isSealed(named, before)) return {};
      const fix = "move the file, choose another --out-dir, or pass --force to replace it";
      return {
        refusal: error(
          `${showPath(named)} already exists, and was edited or was not written by litmap ${command.replace(/-.*/, "")}`,
          place,
          { fix },
        ),
      };
    };
    if (file)
      planner.write({
        file,
        content,
        mode,
        place,
        judge,
        key: relativePath(root, file),
        record: (outcome, known) => ({
          outDir: relativePath(root, outDir),
          documents: [],
          hashes: withHistory([hashOfAll(content)], known?.hashes),
          origin: originOf(outcome, known, (before) => isSealed(named, before)),
        }),
      });
  }
  for (const { file, record } of planner.leftovers(() => project.named.length === 0))
    planner.remove(file, placeOfFile(file), (before) =>
      !record.origin && isRecorded(before, record) ? {} : undefined,
    );
  return commit(planner.plan);
}
