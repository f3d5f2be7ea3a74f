import { decode } from "@jridgewell/sourcemap-codec";
import { error } from "../../tangle/diagnostic.js";
import { Lines } from "../../tangle/lines.js";
import { isScript, isTypeScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { compose, encodeMap, type Mapped } from "../maps/compose.js";
import { INLINE_PREFIX, mapComment, mapJson } from "../maps/map-file.js";
import type { Source } from "../maps/origins.js";
import { isRecoded } from "../platform/decode.js";
import { DiagnosticError } from "../platform/errors.js";
import { isDebugged } from "../platform/inspector.js";
import { isForeign } from "../platform/installation.js";
import { placeIn, sourceOf } from "../workspace/source.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { forDebugger } from "./debug-map.js";
import { declaredFormat, usesCommonJs } from "./format.js";
import { findSyntaxFault, parsesAsCommonJs } from "./syntax.js";
import { type ModuleFormat, type Transpiled, transpileFast, transpileFully } from "./transpile.js";

/** JavaScript that Node can run. */
export interface Compiled extends Mapped {
  readonly format: ModuleFormat;
}

/** Code before its map is attached. Without `mappings`, it is the source's own text. */
interface Draft extends Partial<Transpiled> {
  readonly format: ModuleFormat;
  readonly code: string;
}

function needsTranspiling(file: string): boolean {
  return isTypeScript(file) || /\.jsx$/i.test(file);
}

/** tsc makes every file strict, and code that it has checked may count on that. */
function asStrict({ code, mappings }: Transpiled): Transpiled {
  return { code: `"use strict";\n${code.replace(/^#!/, "//")}`, mappings: `;${mappings}` };
}

function draftOf(workspace: Workspace, source: Source, required: ModuleFormat | undefined): Draft {
  const { file, text } = source;
  const declared = required ?? declaredFormat(workspace, file);
  if (!needsTranspiling(file) && required === undefined) {
    return { format: declared ?? (parsesAsCommonJs(text) ? "commonjs" : "module"), code: text };
  }
  const { options } = tsconfigOf(workspace, file);
  const asModule =
    declared === "module" && /\bimport\s+[\w$]+\s*=\s*require\b/.test(text)
      ? undefined
      : transpileFast(source, options, declared === "module");
  if (declared === "module") return { format: declared, ...(asModule ?? transpileFully(source, options, declared)) };
  if (asModule && parsesAsCommonJs(asModule.code)) return { format: "commonjs", ...asStrict(asModule) };

  const isFixed = required !== undefined || /\.cts$/i.test(file);
  const isWanted = declared === "commonjs" || usesCommonJs(text) || !/\b(?:import|export|await)\b/.test(text);
  const converted = isWanted ? transpileFully(source, options, "commonjs") : undefined;
  // Top-level await and import.meta have no CommonJS form, so a file with either is a module wherever it lies.
  if (converted && (isFixed || parsesAsCommonJs(converted.code))) return { format: "commonjs", ...converted };
  return { format: "module", ...(asModule ?? transpileFully(source, options, "module")) };
}

function checkSyntax(source: Source, { code, format, mappings, isParsed = false }: Draft): void {
  const fault = findSyntaxFault(code, format, isParsed);
  if (fault === undefined) return;
  const segments = mappings === undefined ? [] : (decode(mappings)[fault.line] ?? []);
  const [, , line = fault.line, column = fault.column] =
    segments.findLast(([at]) => at <= fault.column) ?? segments[0] ?? [];
  const offset = Lines.ofScript(source.text).offsetAt({ line, column }) ?? source.text.length;
  throw new DiagnosticError([error(fault.message, placeIn(source, offset, offset + 1))]);
}

/** `required` overrules the format that the file would have. */
export function compile(workspace: Workspace, source: Source, required?: ModuleFormat): Compiled {
  const draft = draftOf(workspace, source, required);
  checkSyntax(source, draft);
  return { format: draft.format, ...compose(source, draft.code, draft.mappings) };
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

/** The source of a script that we must compile. Undefined for what Node can load: other files, packages' JavaScript, and JavaScript that is plain or has its own map. */
export function sourceToCompile(workspace: Workspace, file: string): Source | undefined {
  // Only a document without an entry gets as far as loading, so this throws its fault.
  if (isDocument(file)) workspace.entryOf(file);
  if (!isScript(file) || (isForeign(file) && !needsTranspiling(file) && !workspace.moduleAt(file))) return undefined;
  const source = sourceOf(workspace, file);
  return needsTranspiling(file) || source.kind === "output" || source.kind === "markers" ? source : undefined;
}
