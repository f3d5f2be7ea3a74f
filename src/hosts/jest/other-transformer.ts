// Runs the project's own transformer, such as ts-jest or babel-jest, on an output.

import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { isScript } from "../../../tangle/script/kind.js";
import { transpileFast } from "../../compile/transpile.js";
import { splitMapComment } from "../../maps/map-file.js";
import type { Source } from "../../maps/origins.js";
import { showPath } from "../../platform/paths.js";

/** What we use of the options that Jest gives a transformer. */
export interface Options {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument?: boolean;
  readonly supportsDynamicImport?: boolean;
  readonly supportsStaticESM?: boolean;
  readonly transformerConfig?: unknown;
}

export interface Transformed {
  readonly code: string;
  readonly map?: string | { readonly mappings: string } | null | undefined;
}

export interface FileTransformer {
  readonly canInstrument?: boolean | undefined;
  getCacheKey?(text: string, file: string, options: Options): string;
  process(text: string, file: string, options: Options): Transformed;
}

interface Exported extends FileTransformer {
  readonly default?: Exported;
  createTransformer?(options: unknown): FileTransformer | Promise<FileTransformer>;
}

export async function loadTransformer(file: string, options: unknown): Promise<FileTransformer> {
  const { default: exported }: { default: Exported } = await import(pathToFileURL(file).href);
  const found = exported.default ?? exported;
  return found.createTransformer ? found.createTransformer(options) : found;
}

/** ts-jest's diagnostics start with `file:line:column`, and quote the line after its number. */
function withDocumentPositions(message: string, { file, origins }: Source): string {
  const plain = stripVTControlCharacters(message);
  const moved = plain.replace(
    /^(.+?):(\d+):(\d+)( - .*(?:\n.+)*\n\n)\2( .*\n) +?(?= {0,}~)/gm,
    (whole, name: string, line: string, column: string, text: string, quoted: string) => {
      const origin = file.endsWith(name)
        ? origins?.({ line: Number(line) - 1, column: Number(column) - 1 })
        : undefined;
      if (origin === undefined) return whole;
      const place = `${showPath(origin.file)}:${origin.line + 1}:${origin.column + 1}`;
      return `${place}${text}${" ".repeat(line.length)}${quoted} `;
    },
  );
  return moved === plain ? message : moved;
}

/** The transformer's code for an output, without a map comment, and its map to the output if it gives one. */
export function transformOutput(
  inner: FileTransformer,
  source: Source,
  options: Options,
): { code: string; map?: { readonly mappings: string } } {
  let result: Transformed;
  try {
    result = inner.process(source.text, source.file, options);
  } catch (thrown) {
    // This throws a syntax error at its place in the document.
    if (isScript(source.file)) transpileFast(source, {}, false);
    if (thrown instanceof Error) {
      const message = withDocumentPositions(thrown.message, source);
      Object.assign(thrown, { stack: thrown.stack?.replace(thrown.message, () => message), message });
    }
    throw thrown;
  }
  const comment = splitMapComment(result.code);
  const inline = comment && /^data:.*?;base64,(.*)/.exec(comment.url)?.[1];
  const map = result.map || (inline && Buffer.from(inline, "base64").toString());
  if (!map) return { code: result.code };
  return { code: comment?.code ?? result.code, map: typeof map === "string" ? JSON.parse(map) : map };
}
