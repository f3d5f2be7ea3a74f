// The `stages` setting.

import path from "node:path";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { relativePath } from "../platform/paths.js";
import { listedDocuments } from "./discover.js";
import { documentTest, globTest } from "./globs.js";
import type { Patterns } from "./settings.js";

/** Finds the documents. A pattern that matches none is an error, since later stages would lack what it defines. */
export function stageDocuments(root: string, stages: Patterns, diagnostics: Diagnostic[]): string[] {
  const unmatched: Diagnostic[] = [];
  const found = listedDocuments(root, { documents: stages }, unmatched);
  const fix = 'correct the path, which starts from the folder of litmap.json, or remove it from "stages"';
  for (const { message, place } of unmatched) diagnostics.push(error(message, place, { fix }));
  return [...found.keys()];
}

/** Pads each number, so that 2 comes before 10 on every machine. */
function sortKey(name: string): string {
  return `${name.replace(/\d+/g, (digits) => digits.padStart(20, "0")).replaceAll("/", "\x01")}\0${name}`;
}

/** Those of some files that the setting lists, in its order. They need not be on disk. */
export function inStageOrder(root: string, { include, exclude }: Patterns, files: readonly string[]): string[] {
  const isExcluded = globTest(exclude);
  const names = files.map((file) => relativePath(root, file)).filter((name) => !isExcluded(name));
  const keys = new Map(names.map((name) => [sortKey(name), name]));
  const sorted = [...keys.keys()].sort().map((key) => keys.get(key) as string);
  const listed = include.flatMap(({ glob }) => sorted.filter(documentTest(glob)));
  return [...new Set(listed)].map((name) => path.resolve(root, name));
}
