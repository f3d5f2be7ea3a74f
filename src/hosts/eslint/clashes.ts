// Two other plugins would let ESLint pass code that it never saw. See docs/eslint.md.

import { createRequire } from "node:module";
import path from "node:path";
import type { Rule } from "eslint";
import { isDocument } from "../../../tangle/syntaxes.js";
import { lazy } from "../../platform/lists.js";
import { currentFolder, isFile, upwardFrom } from "../../platform/paths.js";
import { cachingReader } from "../../project/readings.js";

const read = cachingReader();

function hasChunks(file: string): boolean {
  return isDocument(file) && isFile(file) && read(file, undefined).parts.count > 0;
}

const hasMarkdownPlugin = lazy(() =>
  [...upwardFrom(currentFolder())].some((folder) =>
    isFile(path.join(folder, "node_modules/@eslint/markdown/package.json")),
  ),
);

/** A file has one processor. Where @eslint/markdown is installed, it keeps the Markdown that has no chunks. */
export function isLeftToOthers(file: string): boolean {
  return hasMarkdownPlugin() && isFile(file) && !hasChunks(file);
}

/** Another processor names its blocks as if they were files in the document. Ours have the paths of the outputs. */
export function isForeignBlock(file: string): boolean {
  return hasChunks(path.dirname(file));
}

export const processorRule: Rule.RuleModule = {
  meta: { type: "problem" },
  create: (context) => ({
    Program(): void {
      const message =
        "Another processor, such as that of @eslint/markdown, lints this block alone, so the generated files are not linted. Put litmap.configs.recommended after it.";
      context.report({ message, loc: { line: 1, column: 0 } });
    },
  }),
};

/** That plugin skips all code that a processor takes from Markdown. Says so once, if it is loaded. */
export const warnOfPrettierRule: () => void = lazy(() => {
  const loaded = Object.keys(createRequire(import.meta.url).cache);
  if (loaded.some((file) => /[\\/]eslint-plugin-prettier[\\/]/.test(file)))
    process.stderr.write(
      "litmap: warning: the rule prettier/prettier does not check chunks; run prettier --check, with the plugin litmap/prettier\n",
    );
});
