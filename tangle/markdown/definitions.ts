const LABEL = /\[(?![ \t\n]*\])(?:[^\\[\]]|\\[\s\S]){1,999}\]:[ \t]*\n?/y;
const BRACKETED_DESTINATION = /<(?:[^\\<>\n]|\\.)*>/y;
const TITLE =
  /(?:[ \t]+\n?|\n)(?:"(?:[^\\"]|\\[\s\S])*"|'(?:[^\\']|\\[\s\S])*'|\((?:[^\\)]|\\[\s\S])*\))[ \t]*(?:\n|$)/y;
const LINE_END = /[ \t]*(?:\n|$)/y;

function after(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function afterDestination(text: string, from: number): number | undefined {
  if (text[from] === "<") return after(BRACKETED_DESTINATION, text, from);
  let depth = 0;
  let at = from;
  for (; text.charCodeAt(at) > 32; at++) {
    if (text[at] === "\\" && /[()\\]/.test(text[at + 1] ?? "")) at++;
    else if (text[at] === "(") depth++;
    else if (text[at] === ")" && --depth < 0) return undefined;
  }
  return at > from && depth === 0 ? at : undefined;
}

/**
 * Whether a paragraph holds nothing but link reference definitions. Then `===` below it makes no
 * heading, which changes what the next line may open. The lines come without their indentation.
 */
export function isOnlyDefinitions(lines: readonly string[]): boolean {
  const text = lines.join("\n");
  let at: number | undefined = 0;
  while (at !== undefined && at < text.length) {
    const label = after(LABEL, text, at);
    const destination: number | undefined = label === undefined ? undefined : afterDestination(text, label);
    if (destination === undefined) return false;
    at = after(TITLE, text, destination) ?? after(LINE_END, text, destination);
  }
  return at !== undefined;
}
