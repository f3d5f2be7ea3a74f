// Mid-line references whose later lines land where the author did not expect them.

import { type Chunk, reachedFrom } from "./chunk.js";
import { type Diagnostic, warning } from "./diagnostic.js";
import { expand } from "./expand.js";
import type { Graph } from "./graph.js";
import type { Output } from "./outputs.js";
import { isTestName } from "./part.js";
import { NEWLINE, NO_CHUNK, REFERENCE } from "./pieces.js";
import { isScriptLanguage } from "./script/kind.js";
import { scanScript } from "./script/scan.js";
import type { Survey } from "./survey.js";

/** A hazard is looked into only in chunks and lines of an ordinary size, so that the time stays linear. */
const MAX_SIZE = 100_000;
const MAX_COLUMN = 500;
const MAX_SUSPECTS = 2000;

const SLASHES =
  /^(?:[cm]?[jt]sx?|javascript|typescript|c|h|cc|[ch]pp|c\+\+|cs|csharp|java|go|rs|rust|swift|kt|kotlin|scala|dart|zig|php|scss|jsonc)$/;
const HASH =
  /^(?:py|python|sh|bash|zsh|shell|rb|ruby|pl|perl|r|jl|julia|ya?ml|toml|mk|make|makefile|dockerfile|cmake|nix|awk|icn|tcl|ex|elixir|php)$/;
const DASHES = /^(?:sql|lua|hs|haskell|elm|ada)$/;
const SUSPECT = /\/\/|#|--/;
/** A string, which may be left open, or what starts a comment. */
const MARKS = /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|`[^`]*`?|(?<!:)\/\/|(?<!\S)#|(?<!\S)--/g;

function isCommentIn(mark: string, language: string, rest: string): boolean {
  if (mark === "//") return SLASHES.test(language) || (language === "" && rest === "");
  if (mark === "#") return HASH.test(language) || (language === "" && rest === "");
  return mark === "--" && DASHES.test(language);
}

class Hazards {
  readonly #graph: Graph;
  readonly #survey: Survey;
  readonly #outputs: readonly Output[];
  #extensions: Map<Chunk, string> | undefined;

  constructor(graph: Graph, survey: Survey, outputs: readonly Output[]) {
    this.#graph = graph;
    this.#survey = survey;
    this.#outputs = outputs;
  }

  find(): Diagnostic[] {
    const graph = this.#graph;
    const { pieces } = graph;
    const found: Diagnostic[] = [];
    for (let id = 0, suspects = 0; id < graph.count && suspects < MAX_SUSPECTS; id++) {
      let scanned = graph.firstPiece(id);
      let hasBacktick = false;
      for (let piece = scanned, end = graph.endPiece(id); piece < end && suspects < MAX_SUSPECTS; piece++) {
        const target = pieces.target(piece);
        if (target === NO_CHUNK || pieces.kind(piece) !== REFERENCE || !this.#survey.hasSeveralLines(target)) continue;
        for (; scanned < piece && !hasBacktick; scanned++)
          hasBacktick = !pieces.isReference(scanned) && pieces.source(scanned).includes("`");
        const before = this.#lineBefore(id, piece);
        if (before === "" || (!hasBacktick && !SUSPECT.test(before))) continue;
        suspects++;
        const hazard = this.#inComment(id, piece, before) ?? (hasBacktick ? this.#inTemplate(id, piece) : undefined);
        if (hazard) found.push(hazard);
      }
    }
    return found;
  }

  #codeOf(from: number, to: number): string {
    const { pieces } = this.#graph;
    let code = "";
    for (let piece = from; piece < to && code.length < MAX_SIZE; piece++)
      code += pieces.kind(piece) === NEWLINE ? "\n" : pieces.isReference(piece) ? "_" : pieces.source(piece);
    return code;
  }

  #lineBefore(id: number, piece: number): string {
    let line = "";
    for (let at = piece - 1; at >= this.#graph.firstPiece(id) && line.length < MAX_COLUMN; at--) {
      const code = this.#codeOf(at, at + 1);
      const newline = code.lastIndexOf("\n");
      line = code.slice(newline + 1) + line;
      if (newline !== -1) break;
    }
    return line.slice(-MAX_COLUMN);
  }

  /** That of its fence, or else the extension of an output that it reaches. */
  #languageOf(id: number): string {
    const chunk = this.#graph.chunk(id);
    if (chunk.header.language || isTestName(chunk.name)) return chunk.header.language ?? "ts";
    if (this.#extensions === undefined) {
      this.#extensions = new Map();
      for (const { path, chunk: root } of this.#outputs)
        for (const one of reachedFrom([root])) this.#extensions.set(one, path.replace(/^.*[./]/s, "").toLowerCase());
    }
    return this.#extensions.get(chunk) ?? "";
  }

  #inComment(id: number, piece: number, before: string): Diagnostic | undefined {
    const { pieces } = this.#graph;
    const marks = Array.from(before.matchAll(MARKS));
    const mark = marks.find(({ 0: text }) =>
      isCommentIn(text, this.#languageOf(id), before.replace(text, "").trim()),
    )?.[0];
    const [target] = mark ? this.#survey.within([this.#graph.chunk(pieces.target(piece))], MAX_SIZE) : [];
    const later = target ? expand(target).text.split("\n").slice(1) : [];
    if (!mark || !target || later.every((line) => line.trim() === "" || line.trimStart().startsWith(mark)))
      return undefined;
    const fix = "to mention the chunk in a comment, or to comment out all of it, write @<< instead of <<";
    return warning(
      `only the first line of <<${target.name}>> is commented out, so the rest of it still runs`,
      pieces.place(piece),
      { fix },
    );
  }

  #inTemplate(id: number, piece: number): Diagnostic | undefined {
    const graph = this.#graph;
    const before = this.#codeOf(graph.firstPiece(id), piece);
    if (before.length >= MAX_SIZE || !isScriptLanguage(this.#languageOf(id))) return undefined;
    const code = `${before}_\n_${this.#codeOf(piece + 1, graph.endPiece(id))}`;
    const around = scanScript(code, false).opaque.find(
      ({ start, end }) => start <= before.length && before.length < end,
    );
    const inside = around ? before.slice(Math.max(0, around.start - 1)) : "";
    // Inside `${…}` it is code again.
    const tail = inside.slice(inside.lastIndexOf("${") + 1);
    if (!/^.?`/s.test(inside) || (inside.includes("${") && tail.split("{").length > tail.split("}").length))
      return undefined;
    const name = graph.nameOf(graph.pieces.target(piece));
    const fix =
      "put the reference at the start of a line; to keep the extra line break out of the string, end the previous line with \\";
    return warning(
      `the lines of <<${name}>> are indented to line up with this reference, which adds spaces to this string`,
      graph.pieces.place(piece),
      { fix },
    );
  }
}

export function hazardWarnings(graph: Graph, survey: Survey, outputs: readonly Output[]): Diagnostic[] {
  return new Hazards(graph, survey, outputs).find();
}
