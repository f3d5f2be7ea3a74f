import { editCode, type MappedCode } from "../maps/edit-code.js";
import { unexported } from "../platform/script-names.js";
import { treeOf } from "./module-syntax.js";

const HEADER =
  'import { createRequire as __createRequire } from "node:module"; const __require = __createRequire(import.meta.url);';

/** In an ES module, gives a `require` to the statements that were written in `text` as `import x = require()`. */
export function withImportRequire<Code extends MappedCode>(transpiled: Code, text: string): Code {
  const written = text.matchAll(/\bimport\s+([$\p{ID_Continue}]+)\s*=\s*require\b/gu);
  const names = new Set(Array.from(written, ([, name]) => name));
  if (names.size === 0) return transpiled;
  const edits = treeOf(transpiled.code)
    .body.map(unexported)
    .flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : []))
    .flatMap(({ id, init }) => (id.type === "Identifier" && names.has(id.name) && init ? [init.start] : []))
    .filter((start) => transpiled.code.startsWith("require(", start))
    .map((start) => ({ start, end: start + "require".length, text: "__require" }));
  return edits.length > 0 ? { ...transpiled, ...editCode(transpiled, edits, [HEADER]) } : transpiled;
}
