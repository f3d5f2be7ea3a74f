import type { Element, ElementContent } from "hast";
import { h } from "hastscript";
import { inParagraphs } from "../tree.js";
import { isMacro, isString, type Node, Stream, splitAt, textOf, writtenOf } from "./stream.js";
import { LAID_OUT } from "./tables.js";

export type Convert = (nodes: readonly Node[]) => ElementContent[];

const ALIGNMENTS: Record<string, string> = { c: "center", r: "right" };

export function codeBlock(code: string, language?: string): Element {
  return h(
    "pre",
    h("code", language ? { className: `language-${language}` } : {}, code.replace(/^[ \t]*\n|\n[ \t]*$/g, "")),
  );
}

export function displayMaths(source: string): Element {
  return codeBlock(source.replace(/\\label\{[^}]*\}/g, ""), "math");
}

function list(name: string, nodes: readonly Node[], convert: Convert): ElementContent[] {
  const [before = [], ...items] = splitAt(nodes, (node) => isMacro(node, "item") || isMacro(node, "bibitem"));
  const labelled = items.map((item) => {
    const stream = new Stream(item);
    stream.skipSpace();
    const optional = stream.optional();
    const label = name === "thebibliography" ? stream.argument() : optional;
    return { label: label && convert(label), content: inParagraphs(convert(stream.rest())) };
  });
  const element = labelled.every(({ label }) => label)
    ? h(
        "dl",
        labelled.flatMap(({ label, content }) => [h("dt", label), h("dd", content)]),
      )
    : h(
        name === "enumerate" ? "ol" : "ul",
        labelled.map(({ label, content }) => h("li", label ? [h("strong", label), ...content] : content)),
      );
  return [...convert(before), element];
}

function table(stream: Stream, convert: Convert): Element {
  const columns = stream
    .argument()
    .flatMap((node) => (node.type === "string" ? [...node.content.replace(/[^a-zX]/g, "")] : []));
  const rows = splitAt(stream.rest(), (node) => isMacro(node, "\\") || isMacro(node, "tabularnewline")).map((row) =>
    splitAt(row, (node) => isString(node, "&")).map((cell, column) => {
      const span = cell.findIndex((node) => isMacro(node, "multicolumn"));
      const inner = new Stream(cell.slice(span + 1));
      inner.optional();
      const [count, layout] =
        span === -1
          ? [undefined, columns[column]]
          : [textOf(inner.argument()), textOf(inner.argument()).replaceAll("|", "")];
      return h("td", { colSpan: count, align: ALIGNMENTS[layout ?? ""] }, convert(inner.rest()));
    }),
  );
  const isBlank = ({ children }: Element): boolean =>
    children.every((child) => child.type === "text" && child.value.trim() === "");
  return h(
    "table",
    h(
      "tbody",
      rows.filter((cells) => !cells.every(isBlank)).map((cells) => h("tr", cells)),
    ),
  );
}

/** An environment that we do not know keeps its content. */
export function environment(name: string, nodes: readonly Node[], convert: Convert): ElementContent[] {
  const stream = new Stream(nodes);
  stream.optional();
  if (name === "comment") return [];
  if (name === "alltt") return [codeBlock(stream.rest().map(writtenOf).join(""))];
  if (/^(?:picture|tikzpicture)$/.test(name))
    return [h("details", h("summary", "A picture in LaTeX"), codeBlock(nodes.map(writtenOf).join(""), "latex"))];
  for (let count = LAID_OUT.get(name) ?? 0; count > 0; count--) stream.argument();
  if (/^(?:tabular[x*]?|longtable)$/.test(name)) return [table(stream, convert)];
  if (/^(?:itemize|enumerate|description|list|thebibliography)$/.test(name)) return list(name, stream.rest(), convert);
  const content = inParagraphs(convert(stream.rest()));
  if (/^(?:quote|quotation|verse|abstract)$/.test(name)) return [h("blockquote", content)];
  return /^(?:figure|table)\*?$/.test(name) ? [h("figure", content)] : content;
}
