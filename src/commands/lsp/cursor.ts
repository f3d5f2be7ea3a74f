import type { Position } from "vscode-languageserver";
import type { Document } from "../../../tangle/document.js";
import { endOf, type Part } from "../../../tangle/part.js";
import type { Project } from "../../project/project.js";
import type { Texts } from "./texts.js";

/** A place in a document or a plain script that the editor asks about. */
export interface Cursor {
  readonly texts: Texts;
  readonly project: Project;
  readonly document: Document;
  readonly offset: number;
}

/** As the protocol has it, a position past the end of its line is at the end. */
export function offsetOf({ lines }: Document, { line, character }: Position): number {
  return Math.min(lines.start(line) + character, lines.end(line));
}

export function partsIn({ program }: Project, document: Document): Part[] {
  return [...(program.readings.find((reading) => reading.document === document)?.parts ?? [])];
}

/** The part whose header or code has an offset. */
export function partAt(project: Project, document: Document, offset: number): Part | undefined {
  const part = partsIn(project, document).findLast(({ start }) => start <= offset);
  return part && offset <= endOf(part) ? part : undefined;
}

/** What stands before a part's lines in a list or a quote. */
export function prefixOf({ document: { text, lines }, start }: Part): string {
  return text.slice(lines.start(lines.lineAt(start)), start).replace(/[^>\t]/g, " ");
}

/** A block of code for a hover. No run of backticks in it can end it. */
export function fenced(code: string, language: string): string {
  const fence = "`".repeat((code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2) + 1);
  return `${fence}${language.replace(/[^\w+#-]/g, "")}\n${code}\n${fence}`;
}
