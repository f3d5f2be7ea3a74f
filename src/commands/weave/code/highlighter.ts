import {
  type BundledLanguage,
  bundledLanguages,
  createHighlighter,
  type GrammarState,
  type Highlighter as Shiki,
} from "shiki";
import { escapeText, Html } from "../html.js";

/** The kinds of token, each a class in the style sheet, with the TextMate scopes that it stands for. The first is plain text. */
const KINDS: readonly (readonly [name: string, scopes: string])[] = [
  [
    "",
    "keyword.operator, meta.template.expression, meta.embedded, variable, punctuation.definition.template-expression",
  ],
  ["c", "comment, punctuation.definition.comment"],
  [
    "k",
    "keyword, storage, variable.language, keyword.operator.new, keyword.operator.expression, keyword.operator.word, keyword.operator.logical.python, entity.name.tag, markup.heading, markup.deleted",
  ],
  ["s", "string, markup.inline.raw, markup.inserted"],
  ["n", "constant, support.constant, entity.other.attribute-name, support.type.property-name"],
  ["f", "entity.name.function, support.function, meta.function-call.generic"],
  [
    "t",
    "entity.name.type, entity.name.class, entity.name.section, entity.other.inherited-class, support.type, support.class",
  ],
];

/** Shiki deals in colours. Ours are only numbers for the kinds, so that one page serves both a light and a dark theme. */
const THEME = {
  name: "kinds",
  fg: "#000000",
  bg: "#ffffff",
  settings: KINDS.map(([, scopes], kind) => ({ scope: scopes.split(", "), settings: { foreground: `#00000${kind}` } })),
};

/** Names that Shiki lacks: file extensions, mostly. */
const ALIASES: Record<string, string> = {
  h: "c",
  hpp: "cpp",
  cc: "cpp",
  cxx: "cpp",
  hh: "cpp",
  ml: "ocaml",
  sml: "ocaml",
  pas: "pascal",
  pl: "perl",
  mk: "make",
  el: "lisp",
  htm: "html",
  svg: "xml",
};

/** Text goes to Shiki in pieces of about this length, so that its tokens never pile up. */
const BATCH = 20_000;
/** A grammar may take quadratic time on a line. */
const LONGEST_LINE = 2000;

/** Shiki's name for a fence's language or a file's extension. Undefined if it has no grammar for that. */
export function languageNamed(name: string | undefined): BundledLanguage | undefined {
  const lower = name?.toLowerCase() ?? "";
  const known = Object.hasOwn(ALIASES, lower) ? (ALIASES[lower] as string) : lower;
  return Object.hasOwn(bundledLanguages, known) ? (known as BundledLanguage) : undefined;
}

export function languageOfFile(file: string): BundledLanguage | undefined {
  return languageNamed(/[^./\\]*$/.exec(file)?.[0]);
}

export class Highlighter {
  #shiki: Promise<Shiki> | undefined;

  /** The kind of each character. */
  async kindsOf(
    text: string,
    lang: BundledLanguage | undefined,
    onBatch?: (length: number) => void,
  ): Promise<Uint8Array> {
    const kinds = new Uint8Array(text.length);
    if (lang === undefined) return kinds;
    this.#shiki ??= createHighlighter({ themes: [THEME], langs: [] });
    const shiki = await this.#shiki;
    if (!shiki.getLoadedLanguages().includes(lang)) await shiki.loadLanguage(lang);
    let grammarState: GrammarState | undefined;
    for (let start = 0; start < text.length; ) {
      const end = text.indexOf("\n", start + BATCH) + 1 || text.length + 1;
      const options = {
        lang,
        theme: THEME.name,
        grammarState,
        tokenizeMaxLineLength: LONGEST_LINE,
        tokenizeTimeLimit: 0,
      };
      const lines = shiki.codeToTokensBase(
        text.slice(start, end - 1),
        options as Parameters<Shiki["codeToTokensBase"]>[1],
      );
      grammarState = shiki.getLastGrammarState(lines);
      for (const { color, offset, content } of lines.flat())
        kinds.fill(Number(color?.[6] ?? 0), start + offset, start + offset + content.length);
      onBatch?.(end - start);
      start = end;
    }
    return kinds;
  }
}

/** A stretch of text, with a span around each run of one kind. */
export function coloured(text: string, kinds: Uint8Array | undefined, start = 0, end = text.length): Html {
  let markup = "";
  for (let from = start, to = start; from < end; from = to) {
    const kind = kinds?.[from] ?? 0;
    while (to < end && (kinds?.[to] ?? 0) === kind) to++;
    const run = escapeText(text.slice(from, to));
    markup += kind === 0 ? run : `<span class="${KINDS[kind]?.[0]}">${run}</span>`;
  }
  return new Html(markup);
}
