// litmap's own TypeScript, for the work that Oxc does not do. Compiling it afresh would take most of a short run.

import { createRequire } from "node:module";
import type ts from "typescript";
import { loadCached } from "../platform/code-cache.js";
import { lazy } from "../platform/lists.js";

const load = lazy(() =>
  loadCached<typeof ts>(createRequire(import.meta.url).resolve("typescript"), { purpose: "transpile" }),
);

export function transpiler(): typeof ts {
  return load().exports;
}

export function transpileModule(text: string, options: ts.TranspileOptions): ts.TranspileOutput {
  const { exports, keepCode } = load();
  const output = exports.transpileModule(text, options);
  keepCode();
  return output;
}
