// The build puts this module in the place of each import of "typescript". Loading TypeScript as an ES module would
// take twice as long, and compiling it afresh is a fifth of a small check.
import { createRequire } from "node:module";
import type ts from "typescript";
import { loadCached } from "../platform/code-cache.js";

const file = createRequire(import.meta.url).resolve("typescript");
const { exports: compiler, keepCode } = loadCached<typeof ts>(file, createRequire(file));

export default compiler;

/** Call this once TypeScript has checked something, and V8 has compiled the functions for that. */
export const keepCompilerCode: () => void = keepCode;
