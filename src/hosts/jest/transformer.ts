import { plainMap } from "../../maps/compose.js";
import { hashOf } from "../../maps/seal.js";
import { reporting } from "../../platform/load-errors.js";
import { catalog } from "../../workspace/workspace.js";
import { bundleForJest } from "./bundle.js";

/** What we use of the options that Jest gives a transformer. */
export interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly instrument?: boolean;
}

export interface Transformer {
  getCacheKey(text: string, file: string, options: TransformOptions): string;
  process(text: string, file: string, options: TransformOptions): { code: string; map: string };
}

/** Jest tells a transformer nothing of runs or edits, so in watch mode a pause is the sign to read again. */
const PAUSE_MS = 200;

let last: { file: string; time: number; code: string; map: string } | undefined;

function transform(file: string, { config }: TransformOptions): { code: string; map: string } {
  const isFresh = last !== undefined && Date.now() - last.time < PAUSE_MS;
  if (!isFresh) catalog.reset(config.rootDir);
  if (!isFresh || last?.file !== file) {
    const mapped = reporting(() => bundleForJest(file));
    last = { file, time: Date.now(), code: mapped.code, map: JSON.stringify(plainMap(mapped)) };
  }
  return { code: last.code, map: last.map };
}

/** A Jest transformer for documents, and for scripts that import them or their outputs. */
const transformer: Transformer = {
  /** The result depends on other documents, of which Jest knows nothing. So the result itself is the key. */
  getCacheKey(_text, file, options) {
    const { code, map } = transform(file, options);
    return hashOf(file, String(options.instrument), code, map);
  },
  process: (_text, file, options) => transform(file, options),
};

export default transformer;
