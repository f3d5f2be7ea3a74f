import type { Comment } from "oxc-parser";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { Splice } from "../../../tangle/splice.js";
import { falsyMessage } from "../../platform/assert-message.js";
import { type Body, isExpression } from "./parse.js";

/** What to write in place of a stretch of a body, which may be empty. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  write(into: Splice): void;
}

export function copyEdited(into: Splice, { expansion }: Body, edits: readonly Edit[]): void {
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    edit.write(into.copy(expansion, done, edit.start));
    done = edit.end;
  }
  into.copy(expansion, done);
}

/** The end of the code before a comment, past white space and any block comments. */
function codeEndBefore(body: Body, index: number): number {
  const { expansion, comments } = body;
  let end = (comments[index] as Comment).start;
  while (end > 0 && /\s/.test(expansion.text[end - 1] as string)) end--;
  const before = comments[index - 1];
  return before?.type === "Block" && before.end === end ? codeEndBefore(body, index - 1) : end;
}

/** Turns each `expression; // => value` into a call of `__equal`, which stands for the expression's first word. */
export function assertionEdits(body: Body, diagnostics: Diagnostic[]): Edit[] {
  const { expansion } = body;
  const byEnd = new Map(
    body.nodes.flatMap((node) => (node.type === "ExpressionStatement" ? [[node.end, node.expression] as const] : [])),
  );
  return body.comments.flatMap((comment, index): Edit[] => {
    const arrow = comment.type === "Line" ? /^\s*=>/.exec(comment.value) : null;
    if (arrow === null) return [];
    const expression = byEnd.get(codeEndBefore(body, index));
    const valueStart = comment.start + 2 + arrow[0].length;
    const value = expansion.text.slice(valueStart, comment.end);
    const trimmed = value.replace(/;\s*$/, "");
    if (expression === undefined) {
      const fix = "put it right after a statement that is only an expression, as in: total; // => 4";
      diagnostics.push(
        error("this // => follows no expression, so it would check nothing", body.placeOf(comment), { fix }),
      );
    } else if (!isExpression(trimmed, body.language)) {
      const fix = 'write a value on this one line, as in: // => "four"';
      diagnostics.push(error("what follows this // => is not an expression", body.placeOf(comment), { fix }));
    } else {
      const { start, end } = expression;
      return [
        { start, end: start, write: (into) => into.add("__equal((", body.originOf(start)) },
        {
          start: end,
          end,
          write: (into) =>
            into
              .add("), (")
              .copy(expansion, valueStart, valueStart + trimmed.length)
              .add("\n))"),
        },
      ];
    }
    return [];
  });
}

/** Gives `assert(x)` and `assert.ok(x)` their message. Node would quote whatever the file on disk has at the generated position. */
export function quotingEdits({ expansion: { text }, nodes }: Body): Edit[] {
  return nodes.flatMap((node): Edit[] => {
    if (node.type !== "CallExpression" || !/^assert(?:\.ok)?$/.test(text.slice(node.callee.start, node.callee.end)))
      return [];
    const [only, more] = node.arguments;
    if (only === undefined || more !== undefined || only.type === "SpreadElement") return [];
    const message = JSON.stringify(falsyMessage(text.slice(node.start, node.end)));
    return [{ start: only.end, end: only.end, write: (into) => into.add(`, ${message}`) }];
  });
}
