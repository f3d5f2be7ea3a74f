// What an edited output was before the edit, and the merge of that edit with the documents' own changes.

import { type Clash, mergeTexts } from "../../tangle/diff/merge.js";
import type { Output } from "../../tangle/outputs.js";
import { render } from "../maps/render.js";
import { hashOf } from "../platform/hash.js";
import { type Existing, type PlainCode, plainCode, withoutBlanks } from "./ownership.js";
import { type OutputRecord, readCopy } from "./state.js";

/** An output's file, which is not as litmap wrote it. */
export interface ChangedFile {
  readonly output: Output;
  readonly file: string;
  readonly existing: Existing;
  readonly record: OutputRecord | undefined;
  /** What the documents give now, without markers. */
  readonly bare: string;
  /** The file's own code, if that has been worked out. */
  readonly plain?: PlainCode;
}

/** The code that litmap last wrote to the file. Undefined if that is unknown. */
export function writtenCode(
  root: string,
  { output, file, existing: { sealed }, record, bare }: ChangedFile,
): string | undefined {
  // In a fresh clone, or after a switch of branch, the map may show that the documents have not changed since.
  if (
    sealed !== undefined &&
    sealed !== record?.hashes[0] &&
    [true, false].some((markers) => hashOf(render(output.chunk, file, markers).bytes()) === sealed)
  )
    return bare;
  return readCopy(root, record);
}

/** The file's edit, made to what the documents give now. */
export function mergeEdit(
  { file, existing, bare, plain }: ChangedFile,
  written: string,
): { edited: string; text: string; clashes: Clash[] } {
  const { text, isAnnotated } = plain ?? plainCode(file, existing.code, bare);
  const edited = text.replace(/(?<=[^\n])$/, "\n");
  const base = plainCode(file, written, bare).text;
  return { edited, ...mergeTexts(isAnnotated ? withoutBlanks(base) : base, edited, bare) };
}
