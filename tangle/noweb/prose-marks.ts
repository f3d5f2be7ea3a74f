// What weaving needs to know about the prose of a noweb document.

export const PROSE_LANGUAGES = ["markdown", "latex", "html"] as const;
export type ProseLanguage = (typeof PROSE_LANGUAGES)[number];

/** The source of a pattern whose group is the name. */
export const CHUNK_NAME = /<<(?!<)((?:(?!<<|>>).){1,1000})>>/.source;
/** A name that has quotes of its own, which do not end a quote around it. */
const QUOTING_NAME = /<<(?:\[\[[^\]\n]{0,200}\]\]+(?!\])|(?!\[\[|\]\]|>>).){1,1000}>>/.source;
/** Finds an escape, a name (group 1), or quoted code (group 2), which ends at the last two of a run of `]` and within its paragraph. */
export const NOWEB_MARKS = `^@@|@(?:<<|>>|\\[\\[|\\]\\])|${CHUNK_NAME}|\\[\\[(${QUOTING_NAME}|(?:(?!\\n\\n)[^]){1,2000}?)\\]\\](?!\\])`;

/** Removes the `@` that starts noweb's prose, and its index lines. */
export function withoutSigns(prose: string, startsLine: boolean): string {
  const whole = startsLine ? prose : ` ${prose}`;
  return whole
    .replace(/^@ %def .*\n?/gm, "")
    .replace(/^@(?:[ \t]|$)/gm, "\n")
    .slice(startsLine ? 0 : 1);
}

const SIGNS: Record<ProseLanguage, RegExp> = {
  markdown: /^#{1,6} \S|^```|^[-*] \S|\]\([^\s)]+\)|\*\*\w|(?<![`\w])`[^`'\n]+`(?!`)/gm,
  latex:
    /\\(?:documentclass|documentstyle|(?:sub)*section|chapter|begin|item|emph|text\w\w|verb|cite|input|include|includegraphics|title|def|em|tt|bf|it|LaTeX|TeX)\b|^%/gm,
  html: /<\/?(?:html|body|p|h[1-6]|[uo]l|li|em|a|pre|tt)(?: [^<>]*)?>/gi,
};

/** The language of noweb prose: the one with the most signs outside maths. Plain text is read as Markdown. */
export function detectProse(prose: string): ProseLanguage {
  const text = prose
    .slice(0, 200_000)
    .replace(/\$\$[^$]*\$\$|\$[^$\n]*\$|^```[\s\S]*?^```/gm, (found) => (found.startsWith("`") ? "```" : ""));
  const score = (language: ProseLanguage): number => text.match(SIGNS[language])?.length ?? 0;
  return PROSE_LANGUAGES.reduce((best, language) => (score(language) > score(best) ? language : best));
}
