// Text that stays text in CommonMark, GitHub's Markdown, MDX and Vue.

const NAMED: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
const SPECIAL = /[<>&{}[\]`*~|\\$:@^!#]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

/** Character references work in Markdown and in HTML alike. Some tools decode them before Vue looks for `{{`. */
export function escaped(text: string): string {
  return text
    .replace(SPECIAL, (mark) => NAMED[mark] ?? `&#${mark.charCodeAt(0)};`)
    .replace(/&#123;(?=&#123;)/g, "$&<span></span>");
}

export function inlineCode(code: string): string {
  const line = code.replace(/\s*\n\s*/g, " ");
  return /[`|]|\{\{/.test(line) ? `<code>${escaped(line)}</code>` : `\`${line}\``;
}

/** A chunk's name, without the brackets in which noweb quotes code. */
export function chunkName(name: string): string {
  return `⟨${escaped(name.replace(/\[\[(.*?\]*)\]\]/g, "$1"))}⟩`;
}

export function link(label: string, url: string | undefined): string {
  return url === undefined ? label : `[${label}](${url})`;
}

export function urlOfPath(path: string): string {
  return path.replace(
    /[^\w./~\P{ASCII}-]/gu,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}

/** No line of the code can close the fence. */
export function fenced(language: string | undefined, lines: readonly string[]): string[] {
  const longest = lines.reduce((most, line) => Math.max(most, /^\s*(`*)/.exec(line)?.[1]?.length ?? 0), 2);
  const fence = "`".repeat(longest + 1);
  return [fence + (language?.replace(/[^\w+#.-]/g, "") ?? ""), ...lines, fence];
}

export function collapsed(summary: string, lines: readonly string[]): string[] {
  return ["<details>", `<summary>${summary}</summary>`, "", ...lines, "", "</details>"];
}
