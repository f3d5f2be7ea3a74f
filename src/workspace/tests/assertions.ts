import type { Comment, Expression, Node } from "oxc-parser";
import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { Range } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import type { Expansion } from "../../../tangle/mapping/spans.js";
import { falsyMessage } from "../../platform/private-apis/node-messages.js";
import { freeNames } from "../../platform/script-names.js";
import { hasAwait } from "../../platform/syntax-tree.js";
import type { NameAt } from "../examples/redeclarations.js";
import { ARROW, type Expected, isOnNextLine, readExpected } from "./expected.js";
import { excerpt, type Fragment, standIn } from "./fragment.js";
import { type Body, parseExpression } from "./parse.js";
import { callerAt, siteOf } from "./sites.js";

/** What the rewritten code takes from the harness's `checks()`. */
export const CHECKS = "{ equal: __equal, printed: __printed, throws: __throws }";

export interface AssertionOptions {
  readonly chunk: Chunk;
  /** The file in whose doc comment the code is. */
  readonly script?: string | undefined;
  readonly nameAt?: NameAt;
  /** The code is only for the type checker, and so calls nothing of ours. */
  readonly isTyped: boolean;
  /** In an example, any value may be plain text, and a statement in a loop may have an arrow for each turn. */
  readonly isExample: boolean;
  /** Whether a name is declared outside the body. */
  isDefined(name: string): boolean;
}

export interface Assertions {
  /** The errors in the comments. */
  readonly diagnostics: readonly Diagnostic[];
  /** Of each comment that asserts something, as in `Site`. */
  readonly places: readonly string[];
  /** How many calls of `assert` and `expect` the code has. */
  readonly calls: number;
}

/** What a comment can assert on. */
interface Subject {
  readonly statement: Node;
  readonly expression: Expression;
  /** The variable that the statement declares. */
  readonly name?: string | undefined;
}

type Item = Expansion | string;

const THROWS =
  /^(\s*(?:=>\s*)?[Tt]hrows\b:?\s*(?:an? )?)(?:([A-Z][\w$]*)(?::\s*(.*\S)|(?<=Error|Exception)[\s,.].*)?)?\s*$/;
/** After an arrow, this may mean that the statement throws. */
const ERROR = /^(\s*=>\s*(?:Uncaught )?)((?:[A-Z][\w$]*)?(?:Error|Exception))(?::\s*(.*\S))?\s*$/;
/** How Node prints the values that have no literal. */
const INSPECTED = /^(?:(?:<ref \*\d+> |[A-Z][\w$]*(?:\(\d+\))? )?[[{][\s\S]*[\]}]$|\d{4}-\d\d-\d\dT|<Buffer )/;

/** The end of the code before a comment, past white space and any block comments. */
function codeEndBefore(body: Body, index: number): number {
  const { expansion, comments } = body;
  let end = (comments[index] as Comment).start;
  while (end > 0 && /\s/.test(expansion.text[end - 1] as string)) end--;
  const before = comments[index - 1];
  return before?.type === "Block" && before.end === end ? codeEndBefore(body, index - 1) : end;
}

function subjectOf(statement: Node): Subject[] {
  if (statement.type === "ExpressionStatement") return [{ statement, expression: statement.expression }];
  const last = statement.type === "VariableDeclaration" ? statement.declarations.at(-1) : undefined;
  if (!last?.init) return [];
  return [{ statement, expression: last.init, name: last.id.type === "Identifier" ? last.id.name : undefined }];
}

class Rewriter {
  readonly diagnostics: Diagnostic[] = [];
  readonly places: string[] = [];
  readonly #body: Body;
  readonly #fragment: Fragment;
  readonly #options: AssertionOptions;

  constructor(body: Body, fragment: Fragment, options: AssertionOptions) {
    this.#body = body;
    this.#fragment = fragment;
    this.#options = options;
  }

  rewrite(): void {
    const body = this.#body;
    const { comments, expansion } = body;
    const byEnd = new Map(body.nodes.flatMap(subjectOf).map((subject) => [subject.statement.end, subject]));
    const typeEnds = new Set(body.nodes.flatMap(({ type, end }) => (type === "TSTypeAliasDeclaration" ? end : [])));
    const arrows = new Map<Subject, Expected[]>();
    /** The last comment line of the last value. */
    let last: { index: number; subject: Subject } | undefined;
    for (const [index, comment] of comments.entries()) {
      if (comment.type !== "Line" || index <= (last?.index ?? -1)) continue;
      const codeEnd = codeEndBefore(body, index);
      const own = byEnd.get(codeEnd);
      const isBeside = !expansion.text.slice(codeEnd, comment.start).includes("\n");
      const isArrow = ARROW.test(comment.value);
      const throws = THROWS.exec(comment.value);
      if (throws && own && (isBeside || isArrow || (throws[2] && isOnNextLine(expansion.text, codeEnd, comment)))) {
        this.#throws(own, comment, throws);
      } else if (own && ERROR.test(comment.value) && !ARROW.test(this.#commentBelow(index))) {
        this.#throws(own, comment, ERROR.exec(comment.value) as RegExpExecArray, this.#read(own, index, true));
      } else if (isArrow && this.#options.isExample && typeEnds.has(codeEnd)) {
        // It shows a type, which no run can check. With a site, it is reported as an assertion that never ran.
        this.#siteOf(comment);
      } else if (isArrow) {
        const subject =
          own ??
          (this.#options.isExample && last?.index === index - 1 && codeEnd === comments[index - 1]?.end
            ? last.subject
            : undefined);
        const expected = subject && this.#read(subject, index);
        if (subject === undefined) {
          const fix = "put it right after an expression or a declaration, as in: total; // => 4";
          this.#refuse("this // => comment does not follow an expression, so there is nothing to check", comment, fix);
        } else if (expected) {
          arrows.set(subject, [...(arrows.get(subject) ?? []), expected]);
          last = { index: index + expected.lines.length - 1, subject };
        }
      }
    }
    for (const [subject, values] of arrows) this.#equal(subject, values);
  }

  #commentBelow(index: number): string {
    const { comments, expansion } = this.#body;
    const next = comments[index + 1];
    return isOnNextLine(expansion.text, (comments[index] as Comment).end, next) ? next.value : "";
  }

  /** As JSON. `range` is where the expected value is written. */
  #siteOf(range: Range): string {
    const { chunk, script, isExample } = this.#options;
    const site = siteOf(chunk, range, this.#body.placeOfRange(range), isExample, script);
    if (!this.places.includes(site.place)) this.places.push(site.place);
    return JSON.stringify(site);
  }

  #refuse(message: string, comment: Comment, fix: string): void {
    this.diagnostics.push(error(message, this.#body.placeOfRange(comment), { fix }));
  }

  /** The `console.log` of a statement that only calls it. */
  #loggerOf({ statement, expression }: Subject): Node | undefined {
    const callee =
      statement.type === "ExpressionStatement" && expression.type === "CallExpression" && expression.callee;
    const written = callee ? this.#body.expansion.text.slice(callee.start, callee.end) : "";
    return callee && /^console\.(?:log|info|debug|warn|error)$/.test(written) ? callee : undefined;
  }

  #read(subject: Subject, index: number, mayBeText = false): Expected | undefined {
    const { comments, language, nodes, expansion } = this.#body;
    const comment = comments[index] as Comment;
    const expected = readExpected(this.#body, index);
    if (mayBeText || expected.text === "" || this.#options.isExample || this.#loggerOf(subject)) {
      const isKnown = (name: string): boolean =>
        name in globalThis ||
        this.#options.isDefined(name) ||
        nodes.some((node) => node.type === "Identifier" && node.name === name);
      const code = expected.isCode ? parseExpression(expected.text, language) : undefined;
      return { ...expected, isCode: code !== undefined && freeNames(code).every(({ name }) => isKnown(name)) };
    }
    if (expected.isCode || INSPECTED.test(expansion.text.slice(expected.start, expected.end))) return expected;
    this.#refuse(
      "the expected value after // => is not a valid expression",
      comment,
      'write a value, as in: // => "four"',
    );
    return undefined;
  }

  #codeOf({ lines, text, start }: Expected): Item[] {
    const code = ["(", ...lines.flatMap((line) => [excerpt(this.#body.expansion, line), "\n"]), ")"];
    const { nameAt = (name) => name } = this.#options;
    const renamed = [...new Set(text.match(/[\p{ID_Continue}$]+/gu))].filter((name) => nameAt(name, start) !== name);
    return renamed.length === 0
      ? code
      : [`((${renamed}) => `, ...code, `)(${renamed.map((name) => nameAt(name, start))})`];
  }

  /** The harness's `Expectation`. */
  #expectation(expected: Expected, isOneOfSeveral: boolean): Item[] {
    if (this.#options.isTyped) return expected.isCode ? [", ", ...this.#codeOf(expected)] : [];
    const { text } = this.#body.expansion;
    const lineEnd = text.indexOf("\n", expected.end);
    const remark = JSON.stringify(text.slice(expected.end, lineEnd === -1 ? undefined : lineEnd));
    return [
      `, { site: ${this.#siteOf(expected)}, text: ${JSON.stringify(expected.text)}, remark: ${remark}`,
      ...(expected.isCode ? [", value: ", ...this.#codeOf(expected)] : []),
      ...(isOneOfSeveral ? [", at: ", callerAt(this.#body.placeOfRange(expected))] : []),
      " }",
    ];
  }

  /** A failure is reported at the statement's first word. */
  #equal(subject: Subject, values: readonly Expected[]): void {
    const { statement, expression, name } = subject;
    const { isTyped } = this.#options;
    const [open, close] = isTyped ? ["void [(", "]"] : ["__equal((", ")"];
    const start = this.#body.placeOfRange(statement);
    const rest = [")", ...values.flatMap((value) => this.#expectation(value, values.length > 1)), close];
    if (name !== undefined) {
      this.#fragment.insert(
        statement.end,
        ";",
        standIn(open + (this.#options.nameAt?.(name, statement.end) ?? name), start),
        ...rest,
        ";",
      );
    } else if (!isTyped || statement.type === "ExpressionStatement") {
      const logger = isTyped ? undefined : this.#loggerOf(subject);
      this.#fragment.insert(expression.start, standIn(logger ? `${open}__printed(` : open, start));
      if (logger) this.#fragment.insert(logger.end, ")");
      this.#fragment.insert(expression.end, ...rest);
    }
  }

  /** With `otherwise`, the statement may give that value instead. */
  #throws(
    subject: Subject,
    comment: Comment,
    [, lead = "", name, message]: RegExpExecArray,
    otherwise?: Expected,
  ): void {
    const { statement, expression } = subject;
    const { isTyped } = this.#options;
    const { expansion, nodes } = this.#body;
    const isAssertion = (node: Node): boolean =>
      node.type === "CallExpression" &&
      /^(?:t\.)?(?:assert\.(?:throws|rejects)|expect)\b/.test(expansion.text.slice(node.start, node.callee.end));
    // Beside `assert.throws(…)`, the comment only explains.
    if (isTyped || isAssertion(expression.type === "AwaitExpression" ? expression.argument : expression)) return;
    const catchers = nodes.flatMap((node) =>
      node.type === "TryStatement" && node.handler ? node.block : isAssertion(node) ? node : [],
    );
    const isCaught = catchers.some((node) => node.start < statement.start && statement.end < node.end);
    const start = comment.start + 2 + lead.length;
    const end = message ? comment.start + 2 + comment.value.trimEnd().length : start + (name?.length ?? 0);
    const waits = hasAwait(expression);
    const open = waits ? "await __throws(async () => (" : "__throws(() => (";
    const expected = JSON.stringify({ name, message, waits, isCaught });
    const logger = otherwise && this.#loggerOf(subject);
    const rest = otherwise ? this.#expectation({ ...otherwise, start }, false) : [];
    this.#fragment.insert(
      expression.start,
      standIn(logger ? `${open}__printed(` : open, this.#body.placeOfRange(statement)),
    );
    if (logger) this.#fragment.insert(logger.end, ")");
    this.#fragment.insert(expression.end, `), ${this.#siteOf({ start, end })}, ${expected}`, ...rest, ")");
  }
}

/** Gives `assert(x)` and `assert.ok(x)` their message. Node would quote whatever the file on disk has at the generated position. */
function quoteAsserts({ expansion: { text }, nodes }: Body, { code }: Fragment): void {
  for (const node of nodes) {
    if (node.type !== "CallExpression" || !/^assert(?:\.ok)?$/.test(text.slice(node.callee.start, node.callee.end)))
      continue;
    const [only, more] = node.arguments;
    if (only && !more && only.type !== "SpreadElement")
      code.appendLeft(only.end, `, ${JSON.stringify(falsyMessage(text.slice(node.start, node.end)))}`);
  }
}

/** Turns `// => value` and `// throws` into calls of the `CHECKS`. */
export function rewriteAssertions(body: Body, fragment: Fragment, options: AssertionOptions): Assertions {
  const rewriter = new Rewriter(body, fragment, options);
  rewriter.rewrite();
  quoteAsserts(body, fragment);
  const { text } = body.expansion;
  // Our own code goes first, and a shebang can only be first.
  if (text.startsWith("#!")) fragment.insert(0, "//");
  const calls = body.nodes.filter(
    (node) =>
      node.type === "CallExpression" &&
      /^(?:t\.)?(?:assert[\w.]*|expect)$/.test(text.slice(node.start, node.callee.end)),
  );
  return { diagnostics: rewriter.diagnostics, places: rewriter.places, calls: calls.length };
}

/** The harness's `Expectation` for what an example or a test prints. Empty if no block says that. */
export function expectedOutput(blocks: readonly Chunk[], script?: string): Item[] {
  const [first] = blocks;
  if (first === undefined) return [];
  const text = blocks.map((block) => expand(block).text).join("");
  // Which of several blocks a new line belongs in is unknown.
  const site =
    blocks.length === 1 ? siteOf(first, { start: 0, end: text.length }, first.header, true, script) : undefined;
  return [`{ site: ${JSON.stringify(site)}, text: ${JSON.stringify(text)}, at: `, callerAt(first.header), " }"];
}
