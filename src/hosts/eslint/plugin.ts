import { isScript } from "../../../tangle/script/kind.js";
import { DOCUMENT_EXTENSIONS } from "../../../tangle/syntaxes.js";
import { isForeignBlock, isLeftToOthers, processorRule } from "./clashes.js";
import { Processors } from "./processors.js";

const processors = new Processors();

// With `ignores` and no `files`, an entry applies only to what the project's own entries have ESLint lint.
const recommended = [
  {
    name: "litmap/documents",
    files: DOCUMENT_EXTENSIONS.map((extension) => `**/*${extension}`),
    ignores: [isLeftToOthers],
    processor: processors.document,
  },
  {
    name: "litmap/other-processors",
    ignores: [(file: string) => !isForeignBlock(file)],
    plugins: { "litmap-setup": { rules: { processor: processorRule } } },
    rules: { "litmap-setup/processor": "error" },
  },
  { name: "litmap/outputs", ignores: [(file: string) => !processors.isOutput(file)], processor: processors.output },
  {
    name: "litmap/types",
    ignores: [(file: string) => !(isScript(file) && processors.isOutput(file))],
    // In a single run, typescript-eslint has no types for a file that it parses twice, as it does for two documents.
    languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } },
  },
];

/** An ESLint plugin that lints each output whole, and reports at the documents' lines. */
const plugin: { meta: { name: string }; configs: { recommended: { name: string }[] } } = {
  meta: { name: "litmap" },
  configs: { recommended },
};

export default plugin;
