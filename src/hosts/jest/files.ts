// The preset's transformer. The outputs are on disk, so each is a module of Jest's own, to mock, reset and measure.

import { isScript } from "../../../tangle/script/kind.js";
import { compile } from "../../compile/compile.js";
import { withoutDynamicImports } from "../../compile/dynamic-imports.js";
import { sourceOnDisk } from "../../compile/on-disk.js";
import { compose, type Mapped, plainMap } from "../../maps/compose.js";
import { INLINE_PREFIX, mapComment } from "../../maps/map-file.js";
import type { Source } from "../../maps/origins.js";
import { unlessDiagnostics } from "../../platform/errors.js";
import { hashOf } from "../../platform/hash.js";
import { buildId } from "../../platform/installation.js";
import { reporting } from "../../platform/load-errors.js";
import { isFile, showPath } from "../../platform/paths.js";
import type { Workspace } from "../../workspace/workspace.js";
import { bundleForJest } from "./bundle.js";
import { withMocksFirst } from "./commonjs.js";
import {
  type FileTransformer,
  loadTransformer,
  type Options,
  type Transformed,
  transformOutput,
} from "./other-transformer.js";
import { currentWorkspaces } from "./workspaces.js";

/** With `inner`, the project's own transformer and its options. Without, litmap compiles. */
export interface FilesOptions {
  readonly inner?: readonly [file: string, options: unknown];
  readonly isForDocuments?: boolean;
}

const workspaceAt = currentWorkspaces();

/**
 * When Jest instruments code, it takes the `map` for coverage, and the comment for stack traces. Coverage is measured
 * on the output, and the preset moves it to the documents.
 */
function resultOf(mapped: Mapped, toOutput?: Transformed["map"]): Transformed {
  // Istanbul ignores a map that is a string.
  const map = plainMap(mapped);
  const json = JSON.stringify(map);
  const code = `${mapped.code}\n${mapComment(INLINE_PREFIX + Buffer.from(json).toString("base64"))}`;
  return { code, map: toOutput ?? map };
}

/** All that a file's text and its source map depend on, besides the file. */
function documentsOf(workspace: Workspace, file: string): string[] {
  return reporting(() => workspace.load(file))?.spans.documents.flatMap(({ path, text }) => [path, text]) ?? [];
}

function around(inner: FileTransformer, transformerConfig: unknown): FileTransformer {
  const outputAt = (file: string, { config }: Options): Source | undefined => {
    const workspace = workspaceAt(config.rootDir);
    return isScript(file) && workspace.moduleAt(file) ? reporting(() => sourceOnDisk(workspace, file)) : undefined;
  };
  return {
    canInstrument: inner.canInstrument,
    getCacheKey(text, file, options) {
      const code = outputAt(file, options)?.text ?? text;
      const theirs = inner.getCacheKey?.(code, file, { ...options, transformerConfig });
      const own = theirs ?? hashOf(code, file, options.configString, String(options.instrument));
      return hashOf(buildId(), own, ...documentsOf(workspaceAt(options.config.rootDir), file));
    },
    process(text, file, given) {
      const options = { ...given, transformerConfig };
      const source = outputAt(file, options);
      if (source === undefined) return inner.process(text, file, options);
      const { code, map } = reporting(() => transformOutput(inner, source, options));
      if (!map) return { code };
      return resultOf(
        compose(source, code, map.mappings),
        options.instrument && !inner.canInstrument ? map : undefined,
      );
    },
  };
}

function compileFile(
  file: string,
  { config, instrument, supportsDynamicImport, supportsStaticESM }: Options,
): Transformed {
  const workspace = workspaceAt(config.rootDir);
  const source = sourceOnDisk(workspace, file);
  const compiled = (from: Source): Mapped => {
    if (supportsStaticESM) return compile(workspace, from, { format: "module" });
    const mapped = withMocksFirst(compile(workspace, from, { format: "commonjs" }));
    return supportsDynamicImport ? mapped : withoutDynamicImports(mapped);
  };
  const isMeasured = instrument && source.kind === "output";
  return resultOf(compiled(source), isMeasured ? plainMap(compiled({ ...source, origins: undefined })) : undefined);
}

/** What a file compiles to depends on the files that it imports, so the result itself is the key. */
const compiler: FileTransformer = {
  getCacheKey: (_text, file, options) =>
    hashOf(
      JSON.stringify([file, options.instrument, options.configString, reporting(() => compileFile(file, options))]),
    ),
  process: (_text, file, options) => reporting(() => compileFile(file, options)),
};

function transformDocument(file: string, { config, instrument }: Options): { code: string; map: string } {
  const workspace = workspaceAt(config.rootDir);
  const entry = instrument ? unlessDiagnostics(() => workspace.entryOf(file), undefined) : undefined;
  if (entry !== undefined && !isFile(entry))
    throw new Error(
      `litmap: Jest cannot measure the coverage of <<*>> in ${showPath(file)}. Give that chunk a file name, such as main.ts.`,
    );
  const mapped = reporting(() => bundleForJest(workspace, file, true));
  return { code: mapped.code, map: JSON.stringify(plainMap(mapped)) };
}

/** A document holds only tests, or leads to a file. So it says that it instruments, and does not. */
const documents: FileTransformer = {
  canInstrument: true,
  getCacheKey: (_text, file, options) => hashOf(file, ...Object.values(transformDocument(file, options))),
  process: (_text, file, options) => transformDocument(file, options),
};

export default {
  async createTransformer({ inner, isForDocuments }: FilesOptions): Promise<FileTransformer> {
    if (inner) return around(await loadTransformer(...inner), inner[1]);
    return isForDocuments ? documents : compiler;
  },
};
