import { patchBetween } from "../../../../tangle/diff/print.js";
import type { Place } from "../../../../tangle/document.js";
import { printable, underline } from "../../../../tangle/report.js";
import { readText } from "../../../platform/decode.js";
import { memoized } from "../../../platform/lists.js";
import { isInPackage, showPath } from "../../../platform/paths.js";
import { falsyMessage } from "../../../platform/private-apis/node-messages.js";
import type { Failure, Location, Shown, TestResult } from "../results.js";

const MAX_VALUE_LENGTH = 300;
const MAX_CALL_LENGTH = 2000;

export function showLocation({ file, line, column }: Location): string {
  return `${printable(showPath(file))}:${line}:${column}`;
}

export function titleOf({ names }: TestResult): string {
  return names.join(" > ");
}

/** Where a failure is shown: at the innermost frame that is not a package's. */
export function focusOf({ frames, diagnosed }: Failure): Location | undefined {
  return diagnosed ?? frames.find(({ file }) => !isInPackage(file));
}

/** The call that a place is the last name of, such as `t.assert.ok(a(1))`, as it is written. */
function callAt({ document: { text }, start }: Place): string | undefined {
  const callee = /[\w$.]*$/.exec(text.slice(Math.max(0, start - 100), start))?.[0] ?? "";
  const rest = text.slice(start, start + MAX_CALL_LENGTH);
  let depth = 0;
  for (const { 0: token, index } of rest.matchAll(/(["'`])(?:\\.|(?!\1).)*\1|[()]/gs)) {
    if (token === "(") depth++;
    else if (token === ")" && --depth === 0) return callee + rest.slice(0, index + 1);
  }
  return undefined;
}

function diffOf(expected: Shown, actual: Shown): string[] {
  if (!expected.long.includes("\n") && !actual.long.includes("\n")) return [];
  const hunks = patchBetween(`${expected.long}\n`, `${actual.long}\n`);
  const lines = hunks.map((hunk) => hunk.lines.map((line) => `${line[0]} ${line.slice(1)}`).join("\n"));
  return lines.length === 0 ? [] : [`- expect\n+ actual\n\n${lines.join("\n  …\n")}`];
}

function clipped({ short }: Shown): string {
  return short.length > MAX_VALUE_LENGTH ? `${short.slice(0, MAX_VALUE_LENGTH)}…` : short;
}

/** Puts failures into words. Every reporter shows the same ones, so all agree on where a failure is. */
export class Explainer {
  readonly #read = memoized((file: string) => readText(file).document);

  /** The failure's message alone. */
  messageOf(failure: Failure): string {
    const place = failure.isFalsy ? this.#placeOfLocation(failure.frames[0]) : undefined;
    const call = place && callAt(place);
    if (!failure.isFalsy) return failure.message.trimEnd();
    return `AssertionError: ${call === undefined ? "The expression evaluated to a falsy value." : falsyMessage(call).trimEnd()}`;
  }

  /** The message, the values, the source and the stack. A failure that has no stack is shown at `fallback`. */
  explain(failure: Failure, fallback?: Location): string {
    const { values, frames, causes = [], later = [], diagnosed } = failure;
    const place = diagnosed ? undefined : this.#placeOfLocation(focusOf(failure) ?? fallback);
    const blocks = [
      this.messageOf(failure),
      ...(values
        ? [
            `expect ${clipped(values.expected)}\nactual ${clipped(values.actual)}`,
            ...diffOf(values.expected, values.actual),
          ]
        : []),
      place && underline(place, (carets) => carets),
      frames
        .map(
          (frame) =>
            `  at ${frame.name === undefined ? showLocation(frame) : `${frame.name} (${showLocation(frame)})`}`,
        )
        .join("\n"),
      ...causes.map((cause) => `Caused by: ${this.explain(cause)}`),
      ...later.map((next) => `Also: ${this.explain(next)}`),
    ];
    return blocks.filter(Boolean).join("\n\n").split("\n").map(printable).join("\n");
  }

  #placeOfLocation(location: Location | undefined): Place | undefined {
    if (location === undefined) return undefined;
    const { file, line, column } = location;
    const document = this.#read(file);
    const start = document?.lines.offsetAt({ line: line - 1, column: column - 1 });
    if (document === undefined || start === undefined) return undefined;
    return { document, start, end: start + (/^[\w$]*/.exec(document.text.slice(start, start + 100))?.[0].length ?? 0) };
  }
}
