import type { BundledLanguage, GrammarState, Highlighter as Shiki } from "shiki";
import { bundledLanguages } from "shiki/langs";
import { quickHash } from "../../../platform/hash.js";
import { escapeText, Html } from "../html.js";
import { Memo } from "../memo.js";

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

/** Text goes to Shiki in batches of at most about this length, so that its tokens never pile up. */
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

/** Past the line that ends a batch. The line's own text decides, so an edit leaves the other batches as they were. */
function endOfBatch(text: string, start: number): number {
  for (let at = start; ; ) {
    const end = text.indexOf("\n", at) + 1;
    if (end === 0) return text.length + 1;
    if (end - start > BATCH || (end - start > 500 && quickHash(text, at, end) % 32 === 0)) return end;
    at = end;
  }
}

interface Batch {
  readonly before: GrammarState | undefined;
  readonly after: GrammarState | undefined;
  readonly kinds: Uint8Array;
}

function isSameState(a: GrammarState | undefined, b: GrammarState | undefined): boolean {
  const [one, other] = [a?.getInternalStack(), b?.getInternalStack()];
  return one === other || (one !== undefined && other !== undefined && one.equals(other));
}

function tokenize(shiki: Shiki, text: string, lang: BundledLanguage, before: GrammarState | undefined): Batch {
  const options = {
    lang,
    theme: THEME.name,
    grammarState: before,
    tokenizeMaxLineLength: LONGEST_LINE,
    tokenizeTimeLimit: 0,
  };
  const lines = shiki.codeToTokensBase(text, options as Parameters<Shiki["codeToTokensBase"]>[1]);
  const kinds = new Uint8Array(text.length);
  for (const { color, offset, content } of lines.flat())
    kinds.fill(Number(color?.[6] ?? 0), offset, offset + content.length);
  return { before, after: shiki.getLastGrammarState(lines), kinds };
}

export class Highlighter {
  /** The milliseconds that may still go into new batches. After that, they stay plain. */
  budget = Number.POSITIVE_INFINITY;
  /** For each text, what it gave in the last few states that it was met in. */
  readonly batches: Memo<Batch[]>;
  #shiki: Promise<Shiki> | undefined;

  constructor(remembers: boolean) {
    this.batches = new Memo(remembers);
  }

  /** The kind of each character. */
  async kindsOf(
    text: string,
    lang: BundledLanguage | undefined,
    onBatch?: (length: number) => unknown,
  ): Promise<Uint8Array> {
    const kinds = new Uint8Array(text.length);
    if (lang === undefined) return kinds;
    this.#shiki ??= import("shiki").then(({ createHighlighter }) => createHighlighter({ themes: [THEME], langs: [] }));
    const shiki = await this.#shiki;
    if (!shiki.getLoadedLanguages().includes(lang)) await shiki.loadLanguage(lang);
    let state: GrammarState | undefined;
    for (let start = 0; start < text.length; ) {
      const end = endOfBatch(text, start);
      const piece = text.slice(start, end - 1);
      const known = this.batches.get(`${lang} ${piece}`, () => []);
      let batch = known.find(({ before }) => isSameState(before, state));
      if (batch === undefined) {
        if (this.budget <= 0) break;
        const started = performance.now();
        batch = tokenize(shiki, piece, lang, state);
        this.budget -= performance.now() - started;
        known.splice(0, known.length - 3);
        known.push(batch);
      }
      kinds.set(batch.kinds, start);
      state = batch.after;
      await onBatch?.(end - start);
      start = end;
    }
    return kinds;
  }
}

/** A range of text, with a span around each run of one kind. */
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
