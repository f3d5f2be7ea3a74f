// Carries ESLint's messages from the outputs to one document.

import type { Linter } from "eslint";
import type { Diagnostic } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { Lines, skipBlanks } from "../../../tangle/lines.js";
import { toOutput } from "../../../tangle/mapping/positions.js";
import { errorRangeToDocument, rangeToDocument } from "../../../tangle/mapping/ranges.js";
import { isScript } from "../../../tangle/script/kind.js";
import { append, memoized } from "../../platform/lists.js";
import { isInStage } from "../../project/project.js";
import type { VirtualModule } from "../../workspace/modules.js";

import { fixOf, type Linted, type Report } from "./fixes.js";

const linesOf = memoized(({ file, expansion: { text } }: VirtualModule) =>
  isScript(file) ? Lines.ofScript(text) : Lines.of(text),
);

function placeOf(module: VirtualModule, { line, column, endLine, endColumn }: Linter.LintMessage): Place {
  const { expansion, chunk } = module;
  if (!(line > 0)) return chunk.header;
  const offsetOf = (row: number, at = 1): number =>
    Math.min(linesOf(module).start(row - 1) + Math.max(0, at - 1), expansion.text.length);
  const start = offsetOf(line, column);
  const end = endLine === undefined ? start : offsetOf(endLine, endColumn);
  // The indentation that a reference gives to its chunk is in no document.
  const code = skipBlanks(expansion.text, start, expansion.text.length);
  const exact = rangeToDocument(expansion, start, end);
  const isAtEdge =
    start === end && /\s/.test(expansion.text[start] ?? "") && /\S/.test(expansion.text[start - 1] ?? "");
  return (
    (isAtEdge ? undefined : (exact ?? rangeToDocument(expansion, code, Math.max(code, end)))) ??
    errorRangeToDocument(expansion, start, end) ??
    chunk.header
  );
}

function positionOf(
  { document: { lines }, start, end }: Place,
  hasEnd = true,
): Pick<Linter.LintMessage, "line" | "column"> {
  const [from, to] = [lines.positionAt(start), lines.positionAt(end)];
  const ends = hasEnd && { endLine: to.line + 1, endColumn: to.column + 1 };
  return { line: from.line + 1, column: from.column + 1, ...ends };
}

export function messageOf({ message, fix, place }: Diagnostic): Linter.LintMessage {
  return { ruleId: null, severity: 2, message: `litmap: ${message}${fix ? `; ${fix}` : ""}`, ...positionOf(place) };
}

/** A comment that disables a rule is needed if any copy of its chunk needs it. */
function isNeededElsewhere({ outputs }: Linted, reports: readonly Report[]): boolean {
  const [{ message, place }] = reports as [Report];
  if (message.ruleId !== null || !message.message.startsWith("Unused eslint-")) return false;
  const origin = { document: place.document, offset: place.start };
  return outputs.flatMap(({ expansion }) => toOutput(expansion.spans, origin)).length > reports.length;
}

/** `lists` has the messages for each of the outputs. Those of other documents and stages are left for when these are linted. */
export function toDocumentMessages(linted: Linted, lists: readonly Linter.LintMessage[][]): Linter.LintMessage[] {
  const byProblem = new Map<string, Report[]>();
  for (const [index, module] of linted.outputs.entries()) {
    for (const message of lists[index] ?? []) {
      const place = placeOf(module, message);
      const key = [place.start, place.end, message.ruleId, "suppressions" in message, message.message].join("\0");
      if (place.document === linted.document && isInStage(linted.project, place))
        append(byProblem, key, { module, message, place });
    }
  }
  const problems = [...byProblem.values()].filter((reports) => !isNeededElsewhere(linted, reports));
  return problems.map((reports): Linter.LintMessage => {
    const { message, place } = reports.reduce((a, b) => (b.message.severity > a.message.severity ? b : a));
    const { fix: proposed, suggestions: offered, ...rest } = message;
    const fix = proposed && fixOf(linted, reports, (one) => one.fix);
    const suggestions = (offered ?? []).flatMap((suggestion) => {
      const own = fixOf(linted, reports, (one) => one.suggestions?.find(({ desc }) => desc === suggestion.desc)?.fix);
      return own ? { ...suggestion, fix: own } : [];
    });
    return {
      ...rest,
      ...positionOf(place, message.endLine !== undefined),
      ...(fix && { fix }),
      ...(suggestions.length > 0 && { suggestions }),
    };
  });
}
