// The fences that are not chunks, but can be checked: examples, what they print, and quotations.

import type { Document, Place } from "../document.js";
import { endOf, type Setting } from "../part.js";
import { Parts } from "../parts.js";
import { isScriptLanguage } from "../script/kind.js";
import type { Reading } from "../syntax.js";
import { type Attribute, namesChunk, readFenceHeader } from "./attributes.js";
import { allFences } from "./loose-fences.js";
import { frontMatterEnd } from "./read.js";

export type ExampleMode = "run" | "no-run" | "ignore";

export interface ExampleBlock {
  /** Its index among the reading's parts. */
  readonly part: number;
  readonly mode: ExampleMode;
  /** The nearest one above it. */
  readonly heading: string | undefined;
}

/** A block with `source=`, which holds a copy of code that lives elsewhere. */
export interface QuotationBlock {
  /** Its index among the reading's parts. */
  readonly part: number;
  /** As a place, it is the attribute's value. */
  readonly source: Setting;
}

/** A block that looks like an example or a test, and is neither. As a place, it is its header. */
export interface UnrunBlock extends Place {
  readonly reason: string;
}

/** Each block is a chunk of its own, and holds no references. */
export interface BlocksReading extends Reading {
  readonly examples: readonly ExampleBlock[];
  readonly quotations: readonly QuotationBlock[];
  /** The index of each `text output` part, by the start of its example or test. If it has none, by its own start. */
  readonly printed: ReadonlyMap<number, number>;
  readonly unrun: readonly UnrunBlock[];
}

const HEADING = /^ {0,3}#{1,6}[ \t]+(.+)$|^(\w.*)\n(?:=+|-+)[ \t]*$/gm;
const COMMENT = /<!--([\s\S]*?)-->|\{\/\*([\s\S]*?)\*\/\}/g;
const ASSERTION = /\/\/ ?=>/;

function lastHeading(prose: string): string | undefined {
  const last = [...prose.replace(COMMENT, "").matchAll(HEADING)].at(-1);
  return (last?.[1] ?? last?.[2])
    ?.replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/`|\*\*| #+$/g, "")
    .trim();
}

/** The words of the `<!-- litmap: … -->` comments that end some prose. */
function directivesOf(prose: string): string[] {
  const words: string[] = [];
  let end = prose.length;
  for (const { 0: whole, 1: html, 2: mdx, index } of [...prose.matchAll(COMMENT)].reverse()) {
    if (/[^\s>]/.test(prose.slice(index + whole.length, end))) break;
    words.push(/^\s*litmap:\s*(\S+)/.exec(html ?? mdx ?? "")?.[1] ?? "");
    end = index;
  }
  return words;
}

/** Site generators add options to a language, as in `ts:line-numbers`, `js-vue` and `js=`. */
export function exampleLanguage(language: string | undefined): string | undefined {
  const bare = language?.replace(/[:#!].*|-(?:vue|nolint)$/, "");
  return isScriptLanguage(bare) ? bare : undefined;
}

export function wordsOf(attributes: readonly Attribute[]): string[] {
  return attributes.flatMap(({ key, value }) => (value === undefined ? key.replace("_", "-") : []));
}

export function modeOf(words: readonly string[]): ExampleMode {
  return (["ignore", "no-run"] as const).find((word) => words.includes(word)) ?? "run";
}

export function readBlocks(document: Document): BlocksReading {
  const { text } = document;
  const parts = new Parts(document);
  const examples: ExampleBlock[] = [];
  const quotations: QuotationBlock[] = [];
  const printed = new Map<number, number>();
  const unrun: UnrunBlock[] = [];
  let heading: string | undefined;
  /** The start of the last example or test of this section, until it has an output block. */
  let printer: number | undefined;
  let done = frontMatterEnd(text);
  for (const fence of allFences(document, done)) {
    const { start, end, body } = fence;
    const prose = text.slice(done, start);
    const title = lastHeading(prose);
    if (title !== undefined) [heading, printer] = [title, undefined];
    done = endOf(fence);
    const header = readFenceHeader(text, fence.infoStart, end, body);
    const { attributes } = header;
    const language = exampleLanguage(header.language);
    const words = wordsOf(attributes);
    const mode = modeOf([...words, ...directivesOf(prose).map((word) => word.replace("_", "-"))]);
    const skip = (reason: string): unknown => mode === "run" && unrun.push({ document, start, end, reason });
    const part = parts.count;
    // A URL only credits a source.
    const source = attributes.find(({ key, value }) => key === "source" && value && !value.includes("://"));
    if (fence.isLiteral) {
      if (language && !namesChunk(attributes)) skip("it is indented by four columns or more");
      continue;
    }
    if (namesChunk(attributes)) {
      if (attributes.some(({ key }) => key === "test")) printer = header.language === "console" ? undefined : start;
      continue;
    }
    if (source) {
      const { value = "", valueStart } = source;
      quotations.push({ part, source: { document, start: valueStart, end: valueStart + value.length, value } });
    } else if (words.includes("output")) {
      printed.set(printer ?? start, part);
      printer = undefined;
    } else if (language) {
      examples.push({ part, mode, heading });
      printer = start;
    } else {
      if (/^(?:|text|txt|node|nodejs|es6)$/.test(header.language ?? "") && ASSERTION.test(text.slice(end, done)))
        skip("it is not marked as ts or js");
      continue;
    }
    parts.add({
      ...{ document, start, end, name: `block ${part + 1}`, nameStart: undefined, body, hasNowebHeader: false },
      language: language ?? header.language,
    });
  }
  return { document, rules: "none", parts, diagnostics: [], examples, quotations, printed, unrun };
}
