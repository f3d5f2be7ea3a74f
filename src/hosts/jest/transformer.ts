import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { hostWorkspace } from "../../launch/environment.js";
import { plainMap } from "../../maps/compose.js";
import { hashOf } from "../../platform/hash.js";
import { reporting } from "../../platform/load-errors.js";
import { realPath } from "../../platform/paths.js";
import { type JestClasses, runningJest } from "../../platform/private-apis/jest.js";
import { wrapMethod } from "../../platform/private-apis/wrap-method.js";
import { CONFIG_FILES } from "../../project/config.js";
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
      if (isMeasured && workspace.projectAt(realPath(rootDir)).program.outputs.some((output) => isScript(output.path)))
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

/**
 * Jest does not know which tests import a document's code, so all tests are related to a changed document. Jest loads
 * its transformers just before it looks for related tests. It passes on git's quotes around a name that is not ASCII.
 */
function relateAllTestsToDocuments({ tool, dependencies }: JestClasses<unknown>): void {
  const isSource = (file: string): boolean => isDocument(file) || CONFIG_FILES.includes(path.basename(file));
  wrapMethod(tool, dependencies, "resolveInverseModuleMap", (resolve, { _hasteFS: files }) => (changed, ...rest) => {
    const hasSource = [...changed].some((file) => isSource(file.replace(/"$/, "")));
    return resolve(hasSource ? new Set([...changed, ...files.getAllFiles()]) : changed, ...rest);
  });
}

const jest = runningJest();
if (jest) relateAllTestsToDocuments(jest);

/** A Jest transformer for documents, and for scripts that import them or their outputs. */
const transformer: Transformer = createTransformer();

export default transformer;
