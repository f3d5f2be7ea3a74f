import type { Document } from "../../../../../tangle/document.js";
import { documentBehind, readPublished, type WeaveContext, warnOnce } from "../../context.js";
import type { Parsed } from "../tree.js";
import { Converter } from "./latex.js";
import { LatexSources } from "./sources.js";
import { type Node, parseNodes } from "./stream.js";

/** `master` is the main file of the book that the document is a chapter of. Its macros and its bibliography hold here too. */
export function readLatex(
  context: WeaveContext,
  document: Document,
  written: readonly string[],
  master: string | undefined,
  onPiece: (piece: string) => void,
): Parsed {
  const sources = new LatexSources(context, document, master);
  const pieces = written.map((piece) => sources.prepare(piece, [document.path]));
  const source = pieces.join("");
  const converter = new Converter(source, sources);
  const { citing, unknown, front } = converter;
  // A document that gives \[ a meaning of its own has no maths there.
  const redefines = /\\def\\\[/.test(source);
  const parse = (piece: string): Node[] => {
    const latex = redefines
      ? piece.replace(/\\\\|\\([[\]])/g, (all, mark) => (mark ? (mark === "[" ? "\\ownopen " : "\\ownclose ") : all))
      : piece;
    return context.parses.get(`latex ${latex}`, () => parseNodes(latex)) as Node[];
  };

  const isChapter = master !== undefined && master !== document.path && !source.includes("\\documentclass");
  const main = isChapter ? (documentBehind(context, master) ?? readPublished(context, master)) : undefined;
  if (main) {
    sources.alsoSearch(main);
    const [head = "", body = ""] = main.text.split("\\begin{document}");
    const preamble = sources.prepare(head, [main.path]);
    converter.convert(parse(preamble));
    citing.readBibliographies(preamble + body);
    unknown.clear();
    front.title = undefined;
    front.author = undefined;
  }
  citing.readBibliographies(source);

  const nodes = pieces.flatMap((piece) => {
    onPiece(piece);
    return parse(piece);
  });
  const children = converter.finish(converter.convert(nodes));
  for (const name of unknown)
    warnOnce(context, `unknown LaTeX macro \\${name}; its argument is shown instead, or its name if it has none`, () =>
      sources.placeOf("macro", `\\${name}`),
    );
  for (const key of citing.missing)
    warnOnce(context, `cannot find the citation key ${key} in the bibliography`, () =>
      sources.placeOf("argument", key),
    );
  return { ...front, labels: citing.labels, macros: converter.macros.forMaths, tree: { type: "root", children } };
}
