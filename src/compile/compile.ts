import { decode } from "@jridgewell/sourcemap-codec";
import { error } from "../../tangle/diagnostic.js";
import { Lines } from "../../tangle/lines.js";
import { isScript, isTypeScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { compose, encodeMap, type Mapped } from "../maps/compose.js";
import { editCode, type MappedCode } from "../maps/edit-code.js";
import { INLINE_PREFIX, mapComment, mapJson } from "../maps/map-file.js";
import type { Source } from "../maps/origins.js";
import { cached } from "../platform/cache.js";
import { isRecoded } from "../platform/decode.js";
import { DiagnosticError } from "../platform/errors.js";
import { isDebugged } from "../platform/inspector.js";
import { isForeign } from "../platform/installation.js";
import { placeIn, sourceOf } from "../workspace/source.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { forDebugger } from "./debug-map.js";
import { withoutDynamicImports } from "./dynamic-imports.js";
import { formatOf, lowersImports, semanticsOf } from "./format.js";
import { withImportRequire } from "./import-require.js";
import { type ModuleFormat, syntaxOf } from "./module-syntax.js";
import { needsTypes } from "./needs-types.js";
import { kindOf, withoutExports } from "./reexports.js";
import { declaredFormat, needsTranspiling, type Script, scriptOf } from "./script.js";
import { findSyntaxError, parsesAsCommonJs } from "./syntax.js";
import { toCommonJs } from "./to-commonjs.js";
import { type Transpiled, transpile } from "./transpile.js";

/** JavaScript that Node can run. */
export interface Compiled extends Mapped {
  readonly format: ModuleFormat;
}

export interface CompileOptions {
  /** Overrules the format that the file would have. `function` is CommonJS that holds an ES module: see `Semantics`. */
  readonly format?: ModuleFormat | "function";
  /** Transpiles with the type checker, where that makes a difference. It gives undefined if it cannot. */
  readonly withTypes?: (workspace: Workspace, source: Source) => MappedCode | undefined;
}

/** Code before its map is attached. Without `mappings`, it is the source's own text. */
interface Draft extends Partial<Transpiled> {
  readonly format: ModuleFormat;
  readonly code: string;
}

/** The file's JavaScript, corrected by what other files say about its names. */
function javaScriptOf(workspace: Workspace, source: Source, script: Script, { withTypes }: CompileOptions): Script {
  const { file } = source;
  const { transpiled, syntax } = script;
  if (transpiled === undefined || !isTypeScript(file)) return script;
  const passed = tsconfigOf(workspace, file).options.verbatimModuleSyntax ? [] : syntax.reexports;
  const kinds = passed.map((one) => kindOf(workspace, file, one));
  const isTyped = withTypes && (kinds.includes("unknown") || needsTypes(workspace, source, transpiled.code));
  const types = new Set(passed.filter((_, index) => kinds[index] === "type").map(({ name }) => name));
  const corrected = (isTyped && withTypes(workspace, source)) || (types.size > 0 && withoutExports(transpiled, types));
  return corrected ? { transpiled: corrected, syntax: syntaxOf(corrected.code) } : script;
}

function draftOf(workspace: Workspace, source: Source, options: CompileOptions): Draft {
  const { file, text } = source;
  const script = scriptOf(workspace, source);
  const wanted = options.format ?? formatOf(workspace, file, script.syntax);
  const { transpiled, syntax } = javaScriptOf(workspace, source, script, options);
  const format = wanted === "module" ? wanted : "commonjs";
  if (wanted === "module") return { format, ...(transpiled ? withImportRequire(transpiled, text) : { code: text }) };
  if (wanted === "commonjs" && !script.syntax.hasImportOrExport && !syntax.hasImportOrExport) {
    // tsc makes every file strict, and code that it has checked may count on that.
    if (transpiled) return { format, ...editCode(transpiled, [], ['"use strict";']) };
    if (options.format === undefined) return { format, code: text };
  }
  const code = transpiled ?? transpile(source, {}, false);
  if (wanted === "commonjs" && !transpiled && !syntax.hasImportOrExport) return { format, ...code };
  const semantics = wanted === "function" ? "module" : semanticsOf(workspace, file);
  const converted = cached(`${semantics} ${file}`, [code], () =>
    toCommonJs(wanted === "function" ? withImportRequire(code, text) : code, semantics),
  );
  return { format, ...converted };
}

function checkSyntax(source: Source, { code, format, mappings, isParsed = false }: Draft): void {
  const syntaxError = findSyntaxError(code, format, isParsed);
  if (syntaxError === undefined) return;
  const segments = mappings === undefined ? [] : (decode(mappings)[syntaxError.line] ?? []);
  const [, , line = syntaxError.line, column = syntaxError.column] =
    segments.findLast(([at]) => at <= syntaxError.column) ?? segments[0] ?? [];
  const offset = Lines.ofScript(source.text).offsetAt({ line, column }) ?? source.text.length;
  throw new DiagnosticError([error(syntaxError.message, placeIn(source, offset, offset + 1))]);
}

export function compile(workspace: Workspace, source: Source, options: CompileOptions = {}): Compiled {
  const draft = draftOf(workspace, source, options);
  const { format, code, mappings } = draft;
  checkSyntax(source, draft);
  const mapped = compose(source, code, mappings);
  const isLowered = format === "commonjs" && options.format === undefined && lowersImports(workspace, source.file);
  return { format, ...(isLowered ? withoutDynamicImports(mapped, semanticsOf(workspace, source.file)) : mapped) };
}

/** The code as Node gets it, ending in the one map that leads straight to the documents. */
export function withInlineMap(file: string, mapped: Mapped): string {
  const isForDebugger = isDebugged();
  const served = isForDebugger ? forDebugger(mapped) : mapped;
  const map = encodeMap(served);
  // Node quotes the failing line from the file, as UTF-8, unless the map holds the text. DevTools reads no file.
  const sourcesContent = map.documents.map((document) =>
    document && (isForDebugger || isRecoded(document)) ? document.text : null,
  );
  const json = mapJson(file, map, sourcesContent.some(Boolean) ? { sourcesContent } : {});
  return `${served.code}\n${mapComment(INLINE_PREFIX + json.toString("base64"))}`;
}

/** Whether plain JavaScript has imports or exports that must become CommonJS, as they would under tsc's `allowJs`. */
function needsConverting(workspace: Workspace, source: Source): boolean {
  if (declaredFormat(workspace, source.file) === "module" || !/\b(?:im|ex)port\b/.test(source.text)) return false;
  if (parsesAsCommonJs(source.text)) return false;
  const { syntax } = scriptOf(workspace, source);
  const format = formatOf(workspace, source.file, syntax);
  return format === "commonjs" ? syntax.hasImportOrExport : declaredFormat(workspace, source.file) === "commonjs";
}

/** The source of a script that we must compile. Undefined for what Node can load: other files, and most plain JavaScript. */
export function sourceToCompile(workspace: Workspace, file: string): Source | undefined {
  // Only a document without an entry gets as far as loading, so this throws its error.
  if (isDocument(file)) workspace.entryOf(file);
  if (!isScript(file) || (isForeign(file) && !needsTranspiling(file) && !workspace.moduleAt(file))) return undefined;
  const source = sourceOf(workspace, file);
  const isOurs = needsTranspiling(file) || source.kind === "output" || source.kind === "markers";
  return isOurs || needsConverting(workspace, source) ? source : undefined;
}
