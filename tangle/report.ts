import type { Diagnostic } from "./diagnostic.js";
import type { Place } from "./document.js";

export interface ReportStyle {
  /** How to spell a document's path for the reader. */
  readonly showPath: (path: string) => string;
  readonly colour: boolean;
}

/** How much of a long line is shown on each side of the error's start. */
const CONTEXT = 100;

const ANSI = { error: "1;31", warning: "1;33" };

/** Replaces what a terminal would obey with a visible stand-in of the same length. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 32 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

/** `path:line:column`, counted from 1. */
export function showPlace({ document, start }: Place, showPath: ReportStyle["showPath"]): string {
  const { line, column } = document.lines.positionAt(start);
  return `${printable(showPath(document.path))}:${line + 1}:${column + 1}`;
}

/** A place's line, with carets below it. Undefined if the document has no text. */
export function underline({ document, start, end }: Place, paint = unpainted): string | undefined {
  if (document.text === "") return undefined;
  const { lines, text } = document;
  const line = lines.lineAt(start);
  const from = Math.max(lines.start(line), start - CONTEXT);
  const to = Math.min(lines.end(line), start + CONTEXT);
  const before = (from > lines.start(line) ? "…" : "") + text.slice(from, start);
  const after = text.slice(start, to).replace(/\r$/, "") + (to < lines.end(line) ? "…" : "");
  const carets = "^".repeat(Math.max(1, [...text.slice(start, Math.min(end, to))].length));
  const number = String(line + 1);
  return (
    `  ${number} | ${printable(before + after)}\n` +
    `  ${" ".repeat(number.length)} | ${before.replace(/[^\t]/gu, " ")}${paint(carets)}`
  );
}

function unpainted(text: string): string {
  return text;
}

/** The first line of a diagnostic, which is all that a tool needs. */
export function headline(
  { severity, code, message, place, stage }: Diagnostic,
  showPath: ReportStyle["showPath"],
  paint = unpainted,
): string {
  const text = stage === undefined ? message : `${message} (at stage ${stage})`;
  return `${showPlace(place, showPath)}: ${paint(severity)}: ${code ? `${code}: ` : ""}${printable(text)}`;
}

/** The diagnostic as a person reads it, with no final newline. */
export function formatDiagnostic(diagnostic: Diagnostic, { showPath, colour }: ReportStyle): string {
  const { severity, reasons = [], place, notes = [], suggestion, fix } = diagnostic;
  const paint = (text: string): string => (colour ? `\x1b[${ANSI[severity]}m${text}\x1b[0m` : text);
  const head = [headline(diagnostic, showPath, paint), ...reasons.map(printable)].join("\n");
  const blocks = [head, underline(place, paint)];
  for (const note of notes) {
    blocks.push(`  ${showPlace(note.place, showPath)}: ${printable(note.message)}`);
    blocks.push(note.excerpt?.map((line) => `    ${printable(line)}`).join("\n") ?? underline(note.place, paint));
  }
  if (suggestion) {
    blocks.push(
      `  did you mean <<${printable(suggestion.name)}>>, defined at ${showPlace(suggestion.place, showPath)}?`,
    );
  }
  if (fix) blocks.push(`  ${printable(fix)}`);
  return blocks.filter(Boolean).join("\n\n");
}
