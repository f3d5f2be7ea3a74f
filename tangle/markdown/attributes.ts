import { lineEnd, skipBlanks } from "../lines.js";
import { headerNameEnd } from "../noweb/read.js";
import type { Run } from "../part.js";
import { isScriptLanguage } from "../script/kind.js";

/** `key=value`, or a bare word. `#x` has the key `#`, and `<<x>>=` the key `<<`. */
export interface Attribute {
  readonly key: string;
  readonly value: string | undefined;
  readonly start: number;
  readonly end: number;
  /** Where the value stands, if it has no escapes. */
  readonly valueStart: number;
  readonly isUnclosed?: boolean;
}

/** All that a fence says about itself, and the code that is left once it has. */
export interface FenceHeader {
  readonly language: string | undefined;
  readonly attributes: Attribute[];
  readonly body: Run | undefined;
}

/** Word processors and some keyboards curl the quotes. */
const QUOTED = String.raw`"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|[“”„]([^“”"]*)[“”"]|[‘’]([^‘’]*)[‘’]`;
/** A comma separates attributes if white space, the end or another key follows it. */
const COMMA = String.raw`,(?![\s}]|$|[\w-]+=)`;
/** An attribute outside braces, and inside them, where an unquoted value ends at the closing brace. */
const [ATTRIBUTE, BRACED_ATTRIBUTE] = [String.raw`[^\s,]`, String.raw`[^\s,}]`].map((plain) => {
  const key = String.raw`#(?:[^\s={},]|${COMMA})*|[^\s={},]+`;
  const unquoted = `${plain}*(?:${COMMA}${plain}*)*`;
  return new RegExp(String.raw`(${key})(?:[ \t]*=(?:[ \t]*(?:${QUOTED})|(?:[ \t]+(?![^\s=]+=))?(${unquoted})))?`, "ys");
}) as [RegExp, RegExp];

/** Some site generators take a title without a key. The words in it are no attributes. */
const TITLE = new RegExp(String.raw`(?:${QUOTED}|\[[^\]=]*\])(?![ \t]*=)`, "ys");

/** Books print `<<name>>+=` for a later part, so Markdown takes that too if `mayAppend`. */
function nowebHeader(text: string, start: number, end: number, mayAppend: boolean): Attribute | undefined {
  const nameEnd = headerNameEnd(text, start, end);
  if (nameEnd !== -1)
    return { key: "<<", value: text.slice(start + 2, nameEnd), start, end: nameEnd + 3, valueStart: start + 2 };
  const value = mayAppend ? /^<<((?:(?!>>).)+)>>\+=[ \t]*$/.exec(text.slice(start, end))?.[1] : undefined;
  return value === undefined
    ? undefined
    : { key: "<<", value, start, end: start + value.length + 6, valueStart: start + 2 };
}

/** Whether a fence with these attributes is a part of a chunk. */
export function namesChunk(attributes: readonly Attribute[]): boolean {
  return attributes.some(({ key, value }) => key === "test-setup" || (value && /^(?:name|#|<<|file|test)$/.test(key)));
}

function unescaped(quoted: string | undefined): string | undefined {
  return quoted?.includes("\\") ? quoted.replace(/\\(["'\\])/g, "$1") : quoted;
}

/** Reads the info string that lies from `start` to `end`. */
export function readInfo(text: string, start: number, end: number): Omit<FenceHeader, "body"> {
  const info = text.slice(start, end);
  const attributes: Attribute[] = [];
  let language: string | undefined;
  let pattern = ATTRIBUTE;
  for (let at = skipBlanks(info, 0, info.length); at < info.length; at = skipBlanks(info, at, info.length)) {
    const header = info[at] === "<" ? nowebHeader(text, start + at, end, true) : undefined;
    if (header) {
      attributes.push(header);
      break;
    }
    TITLE.lastIndex = at;
    if (language !== undefined && TITLE.test(info)) {
      at = TITLE.lastIndex;
      continue;
    }
    pattern.lastIndex = at;
    const match = pattern.exec(info);
    if (match === null) {
      if (info[at] === "{") pattern = BRACED_ATTRIBUTE;
      else if (info[at] === "}") pattern = ATTRIBUTE;
      at++;
      continue;
    }
    const key = match[1] as string;
    const value = unescaped(match[2] ?? match[3]) ?? match[4] ?? match[5] ?? match[6];
    const from = start + at;
    at = pattern.lastIndex;
    if (key[0] === "#") {
      if (key.length > 1)
        attributes.push({ key: "#", value: match[0].slice(1), start: from, end: start + at, valueStart: from + 1 });
    } else if (
      value === undefined &&
      (key[0] === "." || (language === undefined && attributes.length === 0 && key !== "test-setup"))
    ) {
      language ??= (key[0] === "." ? key.slice(1) : key).toLowerCase();
    } else {
      const isUnclosed = match[6] !== undefined && /^["'“”„‘]/.test(match[6]);
      const valueStart = start + at - (value?.length ?? 0) - (match[6] === undefined ? 1 : 0);
      attributes.push({ key, value, start: from, end: start + at, valueStart, isUnclosed });
    }
  }
  return { language, attributes };
}

const COMMENT_BAR = /(\/\/|#|--|;+|%|!)([ \t]*)\|/y;
const YAML_ENTRY = /^[ \t]*([\w-]+):(?:[ \t]+(.*))?$/s;
const YAML_QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'((?:[^']|'')*)')/;
const YAML_KEYS = new Set(["id", "file", "mode", "classes", "name", "test"]);

function yamlScalar(source: string): string {
  const quoted = YAML_QUOTED.exec(source);
  if (quoted) return unescaped(quoted[1]) ?? (quoted[2] as string).replaceAll("''", "'");
  return source.replace(/(?:^|[ \t])#.*/s, "").trim();
}

/** The body from its first line on, from its second on, and so forth. */
function* tailsOf(text: string, body: Run | undefined): Generator<Run> {
  for (let run = body; run !== undefined; run = run.next) {
    for (let start = run.start; start <= run.end; start = lineEnd(text, start) + 1) {
      yield start === run.start ? run : { start, end: run.end, pad: 0, next: run.next };
    }
  }
}

function withoutFirstLines(text: string, body: Run, count: number): Run | undefined {
  let left = count;
  for (const tail of tailsOf(text, body)) if (left-- === 0) return tail;
  return undefined;
}

/** Reads the `//| key: value` lines at the top of a body. They are flat YAML: nested values are passed over. */
function readCommentHeader(text: string, body: Run, language = ""): { entries: Attribute[]; lines: number } {
  const entries: Attribute[] = [];
  let lines = 0;
  let isPlainlyHeader = false;
  let margin: number | undefined;
  for (const { start } of tailsOf(text, body)) {
    COMMENT_BAR.lastIndex = start;
    const bar = COMMENT_BAR.exec(text);
    if (bar === null || (isScriptLanguage(language) && bar[1] !== "//")) break;
    const end = lineEnd(text, start);
    const yaml = text.slice(start + bar[0].length, end);
    const indent = skipBlanks(yaml, 0, yaml.length);
    margin ??= indent;
    const [, key, source = ""] = YAML_ENTRY.exec(yaml) ?? [];
    if (indent <= margin && key !== undefined) {
      entries.push({
        key: key === "id" ? "#" : key,
        value: yamlScalar(source),
        start,
        end,
        valueStart: end - source.length,
      });
      // `-- | Note: …` is a Haskell comment, so with a space before the bar only our own keys count.
      isPlainlyHeader ||= bar[2] === "" || YAML_KEYS.has(key);
    } else if (lines === 0 || (indent <= margin && !/^\s*(?:[-#]|$)/.test(yaml))) {
      break;
    }
    lines++;
  }
  return isPlainlyHeader ? { entries, lines } : { entries: [], lines: 0 };
}

/** Reads a fence's info string, then the header lines of its body. Where they disagree, the first wins. */
export function readFenceHeader(text: string, infoStart: number, infoEnd: number, body: Run | undefined): FenceHeader {
  const { language, attributes } = readInfo(text, infoStart, infoEnd);
  if (body === undefined) return { language, attributes, body };
  const top = body.start;
  const header = text[top] === "<" ? nowebHeader(text, top, lineEnd(text, top), !namesChunk(attributes)) : undefined;
  if (header) return { language, attributes: [...attributes, header], body: withoutFirstLines(text, body, 1) };
  COMMENT_BAR.lastIndex = top;
  if (!COMMENT_BAR.test(text)) return { language, attributes, body };
  const { entries, lines } = readCommentHeader(text, body, language);
  return { language, attributes: [...attributes, ...entries], body: withoutFirstLines(text, body, lines) };
}
