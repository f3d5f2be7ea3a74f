import type { Node } from "oxc-parser";
import { error } from "../../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../../tangle/document.js";
import { isDeclaration } from "../../../../tangle/script/kind.js";
import { withImportRequire } from "../../../compile/import-require.js";
import { type ModuleFormat, syntaxOf } from "../../../compile/module-syntax.js";
import { type Semantics, toCommonJs } from "../../../compile/to-commonjs.js";
import { editCode, type MappedCode } from "../../../maps/edit-code.js";
import { DiagnosticError } from "../../../platform/errors.js";
import { type Import, importAt } from "../../../platform/imports.js";
import { library } from "../../../platform/libraries.js";
import { nodesOf } from "../../../platform/syntax-tree.js";
import { Changes } from "./changes.js";
import { rewriteWholeImport, type Whole } from "./whole-imports.js";

/** All that rewriting knows of a file, apart from its text. */
export interface Rewriting {
  /** Where it is to be written. */
  readonly file: string;
  /** What it was made from. */
  readonly source: { readonly file: string; readonly text: string };
  /** How Node will load it. Undefined if Node will go by its syntax. */
  readonly format: ModuleFormat | undefined;
  /** Undefined for a specifier that is to stay. */
  replace(specifier: string): string | undefined;
  /** What an import leads to, if Node would give it only as a whole. */
  wholeAt(specifier: string): Whole | undefined;
  /** Set if imports and exports are to become CommonJS, with that meaning. */
  readonly conversion: Semantics | undefined;
}

/** Applies `change` to each node that has a specifier. */
function withImports(
  emitted: MappedCode,
  { file, source }: Rewriting,
  change: (node: Node, specifier: Import, changes: Changes) => void,
): MappedCode {
  const isScript = !isDeclaration(file);
  const options = { lang: isScript ? "jsx" : "dts", sourceType: "unambiguous" } as const;
  const { program, errors } = library("oxc-parser").parseSync(file, emitted.code, options);
  if (program.body.length === 0 && errors[0]) {
    const message = `cannot parse the code that TypeScript emitted for this file: ${errors[0].message}`;
    throw new DiagnosticError([error(message, placeOfFile(source.file))]);
  }
  const changes = new Changes(emitted.code);
  for (const node of nodesOf(program)) {
    const specifier = importAt(node);
    if (specifier !== undefined) change(node, specifier, changes);
  }
  return editCode(emitted, changes.finish(program));
}

/** Makes the JavaScript that any TypeScript has emitted fit for Node. In declarations, only specifiers change. */
export function rewrite(emitted: MappedCode, rewriting: Rewriting): MappedCode {
  const { file, source, format, conversion, replace, wholeAt } = rewriting;
  const renamed = new Map<string, string>();
  const withNames = (code: MappedCode): MappedCode =>
    withImports(code, rewriting, (_node, found, changes) => {
      const replacement = replace(found.specifier);
      renamed.set(replacement ?? found.specifier, found.specifier);
      if (replacement !== undefined) changes.replace(found, JSON.stringify(replacement));
    });
  if (isDeclaration(file)) return withNames(emitted);
  // The steps may add lines at the top, and a shebang must stay the first.
  const shebang = /^#!.*\r?\n/.exec(emitted.code)?.[0] ?? "";
  let code = withNames(editCode(emitted, [{ start: 0, end: shebang.length, text: "" }]));
  if (conversion && syntaxOf(code.code).hasImportOrExport) code = toCommonJs(code, conversion);
  if ([...renamed.values()].some(wholeAt))
    code = withImports(code, rewriting, (node, found, changes) => {
      const kind = wholeAt(renamed.get(found.specifier) ?? found.specifier);
      if (kind) rewriteWholeImport(kind, node, found, changes);
    });
  if (format === undefined ? syntaxOf(code.code).hasImportOrExport : format === "module")
    code = withImportRequire(code, source.text);
  return editCode(code, [{ start: 0, end: 0, text: shebang }]);
}
