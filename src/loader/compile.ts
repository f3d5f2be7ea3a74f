import { pathToFileURL } from "node:url";
import { decode } from "@jridgewell/sourcemap-codec";
import { error } from "../../tangle/diagnostic.js";
import type { Document } from "../../tangle/document.js";
import { Lines } from "../../tangle/lines.js";
import { MappingsWriter } from "../../tangle/mappings.js";
import { isTypeScript } from "../../tangle/script/kind.js";
import { isRecoded } from "../project/decode.js";
import { FaultError } from "../project/errors.js";
import { INLINE_PREFIX, mapComment, mapJson } from "../project/map-file.js";
import type { Origins } from "../project/origins.js";
import { declaredFormat, usesCommonJs } from "./format.js";
import { placeIn, type Source } from "./source.js";
import { findSyntaxFault, parsesAsCommonJs } from "./syntax.js";
import { type ModuleFormat, type Transpiled, transpileFast, transpileFully } from "./transpile.js";
import { tsconfigOf } from "./tsconfig.js";

/** JavaScript that Node can run, ending in the one map that leads straight to the documents. */
export interface Compiled {
  readonly format: ModuleFormat;
  readonly code: string;
}

/** Code before its map is attached. Without `mappings`, it is the source's own text. */
interface Draft extends Partial<Transpiled> {
  readonly format: ModuleFormat;
  readonly code: string;
}

/** For each line of the code: its columns, each with a line and a column in the source if it has them. */
type Segments = readonly (readonly (readonly number[])[])[];

export function needsTranspiling(file: string): boolean {
  return isTypeScript(file) || /\.jsx$/i.test(file);
}

/** tsc makes every file strict, and code that it has checked may count on that. */
function asStrict({ code, mappings }: Transpiled): Transpiled {
  return { code: `"use strict";\n${code.replace(/^#!/, "//")}`, mappings: `;${mappings}` };
}

function draftOf(source: Source, required: ModuleFormat | undefined): Draft {
  const { file, text } = source;
  const declared = required ?? declaredFormat(file);
  if (!needsTranspiling(file) && required === undefined) {
    return { format: declared ?? (parsesAsCommonJs(text) ? "commonjs" : "module"), code: text };
  }
  const { options } = tsconfigOf(file);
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

/** Each word and punctuation mark, mapped to itself. */
function identitySegments(lines: readonly string[]): Segments {
  return lines.map((text, line) =>
    Array.from(text.matchAll(/[$\p{ID_Continue}]+|\S/gu), ({ index }) => [index, 0, line, index]),
  );
}

/** Node follows one map and never a chain, so the transpiler's map is composed with the source's origins here. */
function inlineMap(file: string, { code, mappings }: Draft, origins: Origins): string {
  const lines = code.split(/\r\n|[\n\r\u2028\u2029]/);
  const segments: Segments = mappings === undefined ? identitySegments(lines) : decode(mappings);
  const writer = new MappingsWriter(code.length);
  const indexes = new Map<string, number>();
  const documents: (Document | undefined)[] = [];
  for (let generatedLine = 0; generatedLine < lines.length; generatedLine++) {
    const own = segments[generatedLine] ?? [];
    if (own.length === 0) writer.unmap(0);
    for (const [generated = 0, , line, column = 0] of own) {
      const origin = line === undefined ? undefined : origins({ line, column });
      if (origin && !indexes.has(origin.file)) indexes.set(origin.file, documents.push(origin.document) - 1);
      if (origin) writer.map(generated, indexes.get(origin.file) as number, origin.line, origin.column);
      else writer.unmap(generated);
    }
    writer.endLine();
  }
  const sources = Array.from(indexes.keys(), (source) =>
    /^\w{2,}:/.test(source) ? source : pathToFileURL(source).href,
  );
  // Node quotes the failing line from the file, as UTF-8, unless the map holds the text.
  const sourcesContent = documents.map((document) => (document && isRecoded(document) ? document.text : null));
  const json = mapJson(
    file,
    { sources, mappings: writer.finish() },
    sourcesContent.some(Boolean) ? { sourcesContent } : {},
  );
  return mapComment(INLINE_PREFIX + json.toString("base64"));
}

function checkSyntax(source: Source, { code, format, mappings, isParsed = false }: Draft): void {
  const fault = findSyntaxFault(code, format, isParsed);
  if (fault === undefined) return;
  const segments = mappings === undefined ? [] : (decode(mappings)[fault.line] ?? []);
  const [, , line = fault.line, column = fault.column] =
    segments.findLast(([at]) => at <= fault.column) ?? segments[0] ?? [];
  const offset = Lines.ofScript(source.text).offsetAt({ line, column }) ?? source.text.length;
  throw new FaultError([error(fault.message, placeIn(source, offset, offset + 1))]);
}

/** `required` overrules the format that the file would have. */
export function compile(source: Source, required?: ModuleFormat): Compiled {
  const { file } = source;
  const draft = draftOf(source, required);
  checkSyntax(source, draft);
  const origins: Origins = source.origins ?? (({ line, column }) => ({ file, line, column }));
  return { format: draft.format, code: `${draft.code}\n${inlineMap(file, draft, origins)}` };
}

/** Plain JavaScript, and JavaScript with a map of its own, need nothing from us. */
export function isForNode({ file, kind }: Source): boolean {
  return !needsTranspiling(file) && (kind === "plain" || kind === "map");
}
