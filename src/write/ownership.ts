import type { Dialect } from "../../tangle/syntax.js";
import { INLINE_PREFIX, mapUrlOf, splitMapComment } from "../maps/map-file.js";
import { readSeal } from "../maps/seal.js";
import { readIfPresent } from "../platform/files.js";
import { hashOf } from "../platform/hash.js";
import type { OutputRecord } from "./state.js";

/** An output as it lies on disk. */
export interface Existing {
  /** With LF line ends, since git may have changed them, and without our map comment. */
  readonly code: string;
  readonly hash: string;
  /** We wrote this very code once. */
  readonly isOurs: boolean;
  /** We wrote something to this path once, so if this is not ours it was edited, or came from elsewhere. */
  readonly wasOurs: boolean;
}

/** Judges a file by its content: against the stored hashes, then against the seal of its map. */
export function examine(file: string, bytes: Buffer, record: OutputRecord | undefined): Existing {
  const text = bytes.toString().replaceAll("\r\n", "\n");
  const comment = splitMapComment(text);
  const inlineSeal = comment?.url.startsWith(INLINE_PREFIX)
    ? readSeal(Buffer.from(comment.url.slice(INLINE_PREFIX.length), "base64"))
    : undefined;
  const code = comment && (inlineSeal || comment.url === mapUrlOf(file)) ? comment.code : text;
  const hash = hashOf(code);
  if (record?.hashes.includes(hash)) return { code, hash, isOurs: true, wasOurs: true };
  const map = inlineSeal ? undefined : readIfPresent(`${file}.map`);
  const sealed = (inlineSeal ?? (map && readSeal(map)))?.output;
  return { code, hash, isOurs: sealed === hash, wasOurs: record !== undefined || sealed !== undefined };
}

const OUR_MARKER = /^\/\/#line \d+ ".*"\n/gm;
const ANNOTATION = /^.{0,200}?~[/\\]~ (?:begin <<.*>>|end\b|language=).*(?:\n|$)/gm;

export function withoutMarkers(code: string): string {
  return code.replace(OUR_MARKER, "");
}

export function hasAnnotations(code: string): boolean {
  return code.search(ANNOTATION) !== -1;
}

/** What is left of code when all that Entangled and we write differently is taken out. */
function entangledEssence(code: string): string {
  return withoutMarkers(code)
    .replace(ANNOTATION, "")
    .replace(/^[ \t]+$/gm, "")
    .trimEnd();
}

/** Whether a file has the code of an output, and differs at most in markers or in Entangled's annotations. */
export function likeness({ code }: Existing, bare: string, dialect: Dialect): "same" | "annotated" | undefined {
  if (withoutMarkers(code) === withoutMarkers(bare)) return "same";
  const isEntangled = dialect === "entangled" || hasAnnotations(code);
  return isEntangled && entangledEssence(code) === entangledEssence(bare) ? "annotated" : undefined;
}
