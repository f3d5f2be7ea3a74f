// Finds the examples in the doc comments of one JavaScript or TypeScript file.

import type { Range } from "../../../tangle/document.js";
import { readInfo } from "../../../tangle/markdown/attributes.js";
import { type ExampleMode, exampleLanguage, modeOf, wordsOf } from "../../../tangle/markdown/blocks.js";
import { linesInFence } from "../../../tangle/markdown/loose-fences.js";
import { isTypeScript, mayHoldJsx } from "../../../tangle/script/kind.js";
import { library } from "../../platform/libraries.js";

/** As a range, it is its opening fence or its `@example` tag. Its lines lack the comment's margin. */
export interface CommentBlock extends Range {
  readonly lines: readonly Range[];
}

export interface CommentExample extends CommentBlock {
  readonly title: string;
  readonly language: string;
  readonly mode: ExampleMode;
  output?: CommentBlock;
}

/** A decorator is no tag: it starts with a capital, or is called. */
const TAG = /^\s*@([a-z][\w-]*)(?:\s+|$)/;
const OPENER = /^(\s*)(`{3,}|~{3,})[^`]*$/;
const CAPTION = /^<caption>(.*?)<\/caption>\s*/;
const WORDS = /^\p{L}[\p{L}\p{N} ,'`/-]*(?: \([\p{L} ]+\))?[.:]?$/u;
const MODIFIER =
  "export|default|declare|abstract|async|function|const|let|var|class|interface|type|enum|namespace|static|public|private|protected|readonly|override|get|set";
const DECLARED = new RegExp(
  String.raw`^\s*(?:@\w.*\s+|//.*\r?\n\s*|(?:module\.)?exports(?:\.|\s*=\s*)|(?:${MODIFIER})[\s*]+)*(?!import\b)(#?[\p{ID_Start}$_][\p{ID_Continue}$]*)`,
  "u",
);

/** The lines between a comment's delimiters, each without its star. */
function linesOf(text: string, comment: Range): Range[] {
  let start = comment.start + "/**".length;
  return text
    .slice(start, comment.end - "*/".length)
    .split("\n")
    .map((line, index) => {
      const margin = index === 0 ? 0 : (/^\s*\* ?/.exec(line)?.[0].length ?? 0);
      const range = { start: start + margin, end: start + line.length };
      start = range.end + 1;
      return range;
    });
}

function examplesOf(text: string, comment: Range, ownLanguage: string): CommentExample[] {
  const textOf = ({ start, end }: Range): string => text.slice(start, end);
  const subject = DECLARED.exec(text.slice(comment.end, comment.end + 500))?.[1] ?? "Example";
  const lines = linesOf(text, comment);
  const examples: CommentExample[] = [];
  /** The open `@example`. Its lines are its code, unless it has a fence. */
  let tag: { place: Range; title: string; lines: Range[]; isFenced: boolean } | undefined;

  function closeTag(): void {
    const all = tag?.isFenced === false ? tag.lines : [];
    const isCode = (line: Range): boolean => /\S/.test(textOf(line));
    const code = all.slice(all.findIndex(isCode), all.findLastIndex(isCode) + 1);
    const indent = Math.min(...code.filter(isCode).map((line) => textOf(line).search(/\S/)));
    const own = code.map(({ start, end }) => ({ start: Math.min(start + indent, end), end }));
    if (tag && own.length > 0)
      examples.push({ ...tag.place, lines: own, title: tag.title, language: ownLanguage, mode: "run" });
    tag = undefined;
  }

  for (let index = 0; index < lines.length; index++) {
    let line = lines[index] as Range;
    const [lead, name] = TAG.exec(textOf(line)) ?? [];
    if (lead !== undefined) closeTag();
    if (lead !== undefined && name === "example") {
      const rest = textOf(line).slice(lead.length).trimEnd();
      const [written = "", caption] = CAPTION.exec(rest) ?? (WORDS.test(rest) ? [rest, rest] : []);
      const place = { start: line.start + lead.indexOf("@"), end: line.start + lead.trimEnd().length };
      tag = { place, title: caption ? `${subject}: ${caption}` : subject, lines: [], isFenced: false };
      line = { start: line.start + lead.length + written.length, end: line.end };
    }
    const [, margin, mark] = OPENER.exec(textOf(line)) ?? [];
    if (margin === undefined || mark === undefined) {
      tag?.lines.push(line);
      continue;
    }
    const start = line.start + margin.length;
    const opener = { start, infoStart: start + mark.length, end: line.end };
    const following = lines.slice(index + 1);
    const block = { start, end: line.end, lines: linesInFence(text, opener, margin, following) ?? following };
    index += block.lines.length + 1;
    if (tag) tag.isFenced = true;
    const info = readInfo(text, opener.infoStart, line.end);
    const words = [...wordsOf(info.attributes), info.language?.replace("_", "-") ?? ""];
    const isBare = info.language === undefined || modeOf(words.slice(-1)) !== "run";
    const language = isBare ? ownLanguage : exampleLanguage(info.language);
    const last = examples.at(-1);
    if (words.includes("output") && last) last.output ??= block;
    else if (language) examples.push({ ...block, title: tag?.title ?? subject, language, mode: modeOf(words) });
  }
  closeTag();
  return examples;
}

/** Undefined if the file has a syntax error that hides its comments. */
export function commentExamples(file: string, text: string): CommentExample[] | undefined {
  if (!/@example|```|~~~/.test(text)) return [];
  const options = isTypeScript(file) ? {} : ({ lang: "jsx" } as const);
  const parsed = library("oxc-parser").parseSync(file, text, options);
  if (parsed.errors.length > 0 && parsed.program.body.length === 0) return undefined;
  const language = !isTypeScript(file) ? "js" : mayHoldJsx(file) ? "tsx" : "ts";
  return parsed.comments
    .filter(({ type, value }) => type === "Block" && value.startsWith("*"))
    .flatMap((comment) => examplesOf(text, comment, language));
}
