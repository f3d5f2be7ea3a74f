// GitHub Actions' workflow commands.

import { relativePath } from "./paths.js";

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => encodeURIComponent(character));
}

/** One line of a log, which GitHub shows at a place in a file. `file` is absolute. */
export function annotation(
  severity: "error" | "warning",
  { file, ...rest }: { readonly file?: string; readonly [property: string]: string | number | undefined },
  message: string,
): string {
  const all = { file: file && relativePath(process.env.GITHUB_WORKSPACE ?? ".", file), ...rest };
  const properties = Object.entries(all).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escaped(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${severity} ${properties.join(",")}::${escaped(message, /[%\r\n]/g)}\n`;
}
