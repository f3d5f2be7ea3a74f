import type { Position } from "vscode-languageserver";
import type { Document } from "../../../tangle/document.js";
import type { Project } from "../../project/project.js";
import { marginOf, type Texts } from "./texts.js";

/** A place in a document or a plain script that the editor asks about. */
export interface Cursor {
  readonly texts: Texts;
  readonly project: Project;
  readonly document: Document;
  readonly offset: number;
}

/** As the protocol has it, a position past the end of its line is at the end. */
export function offsetOf(document: Document, { line, character }: Position): number {
  const { lines } = document;
  return Math.min(lines.start(line) + Math.max(0, character - marginOf(document, line)), lines.end(line));
}

/** A block of code for a hover. No run of backticks in it can end it. */
export function fenced(code: string, language: string): string {
  const fence = "`".repeat((code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2) + 1);
  return `${fence}${language.replace(/[^\w+#-]/g, "")}\n${code}\n${fence}`;
}
