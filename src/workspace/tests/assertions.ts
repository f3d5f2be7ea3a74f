import type { Comment } from "oxc-parser";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import { falsyMessage } from "../../platform/private-apis/node-messages.js";
import type { Fragment } from "./fragment.js";
import { type Body, isExpression } from "./parse.js";

/** The end of the code before a comment, past white space and any block comments. */
function codeEndBefore(body: Body, index: number): number {
  const { expansion, comments } = body;
  let end = (comments[index] as Comment).start;
  while (end > 0 && /\s/.test(expansion.text[end - 1] as string)) end--;
  const before = comments[index - 1];
  return before?.type === "Block" && before.end === end ? codeEndBefore(body, index - 1) : end;
}

/** Turns each `expression; // => value` into a call of `__equal`, which stands for the expression's first word. */
export function rewriteArrows(body: Body, fragment: Fragment, diagnostics: Diagnostic[]): void {
  const { expansion } = body;
  const byEnd = new Map(
    body.nodes.flatMap((node) => (node.type === "ExpressionStatement" ? [[node.end, node.expression] as const] : [])),
  );
  for (const [index, comment] of body.comments.entries()) {
    const arrow = comment.type === "Line" ? /^\s*=>/.exec(comment.value) : null;
    if (arrow === null) continue;
    const expression = byEnd.get(codeEndBefore(body, index));
    const valueStart = comment.start + 2 + arrow[0].length;
    const value = expansion.text.slice(valueStart, comment.end);
    const trimmed = value.replace(/;\s*$/, "");
    if (expression === undefined) {
      const fix = "put it right after a statement that is only an expression, as in: total; // => 4";
      diagnostics.push(
        error("this // => follows no expression, so it would check nothing", body.placeOfRange(comment), { fix }),
      );
    } else if (!isExpression(trimmed, body.language)) {
      const fix = 'write a value on this one line, as in: // => "four"';
      diagnostics.push(error("what follows this // => is not an expression", body.placeOfRange(comment), { fix }));
    } else {
      fragment.insertStandIn(expression.start, "__equal((");
      fragment.code
        .move(valueStart, valueStart + trimmed.length, expression.end)
        .prependRight(valueStart, "), (")
        .appendLeft(valueStart + trimmed.length, "\n))");
    }
  }
}

/** Gives `assert(x)` and `assert.ok(x)` their message. Node would quote whatever the file on disk has at the generated position. */
export function quoteAsserts({ expansion: { text }, nodes }: Body, { code }: Fragment): void {
  for (const node of nodes) {
    if (node.type !== "CallExpression" || !/^assert(?:\.ok)?$/.test(text.slice(node.callee.start, node.callee.end)))
      continue;
    const [only, more] = node.arguments;
    if (only && !more && only.type !== "SpreadElement")
      code.appendLeft(only.end, `, ${JSON.stringify(falsyMessage(text.slice(node.start, node.end)))}`);
  }
}
