// The fences that are not chunks, but can be checked: examples, what they print, and quotations.

import type { Document } from "../document.js";
import { endOf, type Setting } from "../part.js";
import { Parts } from "../parts.js";
import { isScriptLanguage } from "../script/kind.js";
import type { Reading } from "../syntax.js";
import { namesChunk, readFenceHeader } from "./attributes.js";
import { findFences } from "./fences.js";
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

/** Each block is a chunk of its own, and holds no references. */
export interface BlocksReading extends Reading {
  readonly examples: readonly ExampleBlock[];
  readonly quotations: readonly QuotationBlock[];
  /** The index of each `text output` part, by the start of the fence that it directly follows, or else by its own. */
  readonly printed: ReadonlyMap<number, number>;
}

const HEADING = /^ {0,3}#{1,6}[ \t]+(.+)$|^(\w.*)\n(?:=+|-+)[ \t]*$/gm;
const COMMENT = /<!--([\s\S]*?)-->|\{\/\*([\s\S]*?)\*\/\}/g;
/** What may lie between a fence's last line of code and a fence that directly follows it. */
const ONLY_CLOSER = /^[\s>]*(?:`{3,}|~{3,})[\s>]*$/;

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

export function readBlocks(document: Document): BlocksReading {
  const { text } = document;
  const parts = new Parts(document);
  const examples: ExampleBlock[] = [];
  const quotations: QuotationBlock[] = [];
  const printed = new Map<number, number>();
  let heading: string | undefined;
  let last = { start: -1, end: frontMatterEnd(text) };
  findFences(document, last.end, (fence) => {
    const { start, end, body } = fence;
    const before = last;
    const prose = text.slice(before.end, start);
    last = { start, end: endOf(fence) };
    heading = lastHeading(prose) ?? heading;
    const { language, attributes } = readFenceHeader(text, fence.infoStart, end, body);
    if (namesChunk(attributes)) return;
    const words = attributes.flatMap(({ key, value }) => (value === undefined ? key : []));
    const part = parts.count;
    // A URL only credits a source.
    const source = attributes.find(({ key, value }) => key === "source" && value && !value.includes("://"));
    if (source) {
      const { value = "", valueStart } = source;
      quotations.push({ part, source: { document, start: valueStart, end: valueStart + value.length, value } });
    } else if (words.includes("output")) {
      printed.set(ONLY_CLOSER.test(prose.replace(COMMENT, "")) ? before.start : start, part);
    } else if (isScriptLanguage(language)) {
      const said = [...words, ...directivesOf(prose)].map((word) => word.replace("_", "-"));
      const mode = (["ignore", "no-run"] as const).find((word) => said.includes(word)) ?? "run";
      examples.push({ part, mode, heading });
    } else return;
    const name = `block ${part + 1}`;
    parts.add({ document, start, end, name, nameStart: undefined, body, hasNowebHeader: false, language });
  });
  return { document, rules: "none", parts, diagnostics: [], examples, quotations, printed };
}
