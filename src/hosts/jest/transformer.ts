import { isScript } from "../../../tangle/script/kind.js";
import { hostWorkspace } from "../../launch/environment.js";
import { plainMap } from "../../maps/compose.js";
import { hashOf } from "../../platform/hash.js";
import { reporting } from "../../platform/load-errors.js";
import { realPath } from "../../platform/paths.js";
import type { Workspace } from "../../workspace/workspace.js";
import { needsSync } from "../../write/host-sync.js";
import { prepareOnLoad } from "../../write/sync.js";
import { bundleForJest, PRESET } from "./bundle.js";

/** What we use of the options that Jest gives a transformer. */
export interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly instrument?: boolean;
  readonly collectCoverage?: boolean;
}

export interface Transformer {
  getCacheKey(text: string, file: string, options: TransformOptions): string;
  process(text: string, file: string, options: TransformOptions): { code: string; map: string };
}

/** Jest tells a transformer nothing of runs or edits, so in watch mode a pause is the sign to read again. */
const PAUSE_MS = 200;

function createTransformer(): Transformer {
  const onLoad = prepareOnLoad();
  let workspace: Workspace | undefined;
  let last: { file: string; rootDir: string; time: number; code: string; map: string } | undefined;

  function transform(file: string, options: TransformOptions): { code: string; map: string } {
    const { rootDir } = options.config;
    if (last?.rootDir !== rootDir || Date.now() - last.time >= PAUSE_MS) workspace = last = undefined;
    if (last?.file !== file) {
      workspace ??= hostWorkspace(rootDir, onLoad);
      const isMeasured = options.collectCoverage || options.instrument;
      if (isMeasured && workspace.projectAt(realPath(rootDir)).program.outputs.some(({ path }) => isScript(path)))
        throw needsSync(`Jest can measure the coverage of code in documents only with ${PRESET}`);
      const mapped = reporting(() => bundleForJest(workspace as Workspace, file));
      last = { file, rootDir, time: Date.now(), code: mapped.code, map: JSON.stringify(plainMap(mapped)) };
    }
    return { code: last.code, map: last.map };
  }

  return {
    /** The result depends on other documents, of which Jest knows nothing. So the result itself is the key. */
    getCacheKey(_text, file, options) {
      const { code, map } = transform(file, options);
      return hashOf(file, String(options.instrument), code, map);
    },
    process: (_text, file, options) => transform(file, options),
  };
}

/** A Jest transformer for documents, and for scripts that import them or their outputs. */
const transformer: Transformer = createTransformer();

export default transformer;
