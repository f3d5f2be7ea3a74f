import path from "node:path";
import { isScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { scanScript } from "../../tangle/script/scan.js";
import type { Dialect } from "../../tangle/syntax.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { INLINE_PREFIX, mapUrlOf, splitMapComment } from "../maps/map-file.js";
import { readSeal } from "../maps/seal.js";
import { readIfPresent } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import { isFile } from "../platform/paths.js";
import { hasCopy } from "./copies.js";
import type { OutputRecord } from "./state.js";

/** The code in some version of an output's file. */
export interface Code {
  /** With LF line ends, since git may have changed them, and without our map comment. */
  readonly code: string;
  readonly hash: string;
  readonly inlineMap?: Buffer | undefined;
}

/** An output as it lies on disk. */
export interface Existing extends Code {
  /** We wrote this very code once. */
  readonly isOurs: boolean;
  /** We wrote something to this path once, so if this is not ours it was edited, or came from elsewhere. */
  readonly wasOurs: boolean;
  /** The hash of the code that its map was made for. */
  readonly sealed?: string | undefined;
  /** Its map says so. */
  readonly wasAdopted: boolean;
}

export function examineCode(file: string, bytes: Buffer): Code {
  const text = bytes.toString().replaceAll("\r\n", "\n");
  const comment = splitMapComment(text);
  const inline =
    comment?.url.startsWith(INLINE_PREFIX) && Buffer.from(comment.url.slice(INLINE_PREFIX.length), "base64");
  const inlineMap = inline && readSeal(inline) ? inline : undefined;
  const code = comment && (inlineMap || comment.url === mapUrlOf(file)) ? comment.code : text;
  return { code, hash: hashOf(code), inlineMap };
}

function mapOf(file: string, { inlineMap }: Code): Buffer | undefined {
  return inlineMap ?? (isScript(file) && isFile(`${file}.map`) ? readIfPresent(`${file}.map`) : undefined);
}

/** Judges a file by its content: against the stored hashes, and against the seal of its map. */
export function examine(file: string, bytes: Buffer, record: OutputRecord | undefined): Existing {
  const stored = examineCode(file, bytes);
  const map = mapOf(file, stored);
  const { output: sealed, wasAdopted = false } = (map && readSeal(map)) ?? {};
  const isOurs = sealed === stored.hash || record?.hashes.includes(stored.hash) === true;
  return { ...stored, sealed, wasAdopted, isOurs, wasOurs: record !== undefined || sealed !== undefined };
}

const OUR_MARKER = /^\/\/#line \d+ "(.*)"\n/gm;
const ANNOTATION = /^.{0,200}?~[/\\]~ (?:begin <<.*>>|end\b|language=).*(?:\n|$)/gm;

export function withoutMarkers(code: string): string {
  return code.replace(OUR_MARKER, "");
}

/** Whether a file has markers or a map comment of ours. */
export function hasOwnComments(file: string, bytes: Buffer): boolean {
  return withoutMarkers(examineCode(file, bytes).code) !== bytes.toString().replaceAll("\r\n", "\n");
}

/** The documents that a generated file says it came from, by its markers or else by its sealed map. */
export function documentsNamedBy(file: string, existing: Existing): string[] {
  const marked = Array.from(existing.code.matchAll(OUR_MARKER), ([, name = ""]) => name);
  const map = marked.length === 0 && existing.sealed ? mapOf(file, existing) : undefined;
  const names = map ? (JSON.parse(map.toString()).sources as string[]).map(decodeURIComponent) : marked;
  return [...new Set(names)].map((name) => path.resolve(path.dirname(file), name));
}

function hasAnnotations(code: string): boolean {
  return code.includes("~ ") && code.search(ANNOTATION) !== -1;
}

/** Whether a file that there is no record of shows that a tangler wrote it. */
export function isGenerated(root: string, { wasOurs, code, hash }: Existing): boolean {
  return wasOurs || hasAnnotations(code) || withoutMarkers(code) !== code || hasCopy(root, hash);
}

export function withoutBlanks(code: string): string {
  return code.replace(/^[ \t]+$/gm, "");
}

/** The comments that litmap adds to a script, wherever a formatter or an edit has left them. */
function withoutOwnComments(file: string, code: string, bare: string): string {
  if (!isScript(file) || !/#line |sourceMappingURL=/.test(code)) return code;
  if (withoutMarkers(code) === bare) return bare;
  const isOurs = (comment: string): boolean => {
    const named = /^\/\/ ?#line \d+ ["'](.*)["']$/.exec(comment)?.[1];
    const url = /^\/\/ ?# sourceMappingURL=(.*)/.exec(comment)?.[1];
    return named === undefined ? url === mapUrlOf(file) || url?.startsWith(INLINE_PREFIX) === true : isDocument(named);
  };
  const written = new Set(bare.match(/\/\/ ?#(?:line | sourceMappingURL=).*\S/g));
  let [plain, done] = ["", 0];
  for (const { start, end } of scanScript(code, mayHoldJsx(file)).comments) {
    const comment = code.slice(start, end).trimEnd();
    if (!isOurs(comment) || written.has(comment)) continue;
    let from = start;
    while (code[from - 1] === " " || code[from - 1] === "\t") from--;
    plain += code.slice(done, from);
    done = from === 0 || code[from - 1] === "\n" ? end + 1 : end;
  }
  return plain + code.slice(done);
}

export interface PlainCode {
  readonly text: string;
  readonly isAnnotated: boolean;
}

/** A file's code without what litmap and Entangled add to it. What `bare`, the output without markers, has itself stays. */
export function plainCode(file: string, code: string, bare: string): PlainCode {
  const isAnnotated = hasAnnotations(code) && !hasAnnotations(bare);
  const text = withoutOwnComments(file, bare.startsWith("\ufeff") ? code : code.replace(/^\ufeff/, ""), bare);
  return { text: isAnnotated ? withoutBlanks(text.replace(ANNOTATION, "")) : text, isAnnotated };
}

/** Whether a file has the code of an output, and differs at most in markers or in Entangled's annotations. */
export function likeness(
  file: string,
  { code }: Code,
  bare: string,
  dialect: Dialect,
  { text, isAnnotated }: PlainCode = plainCode(file, code, bare),
): "same" | "annotated" | undefined {
  if (!isAnnotated && (text === bare || withoutMarkers(code) === withoutMarkers(bare))) return "same";
  const isAlike =
    (isAnnotated || dialect === "entangled") && withoutBlanks(text).trimEnd() === withoutBlanks(bare).trimEnd();
  return isAlike ? "annotated" : undefined;
}
