// What a project's own tools need, so that they see an edit to a document.

import path from "node:path";
import { readText } from "../platform/decode.js";
import { library } from "../platform/libraries.js";

const SCRIPTS = ["js", "ts", "mjs", "mts", "cjs", "cts"];

interface Tool {
  readonly name: string;
  readonly packages: readonly string[];
  /** Without their extensions. */
  readonly configs: readonly string[];
  /** The text that shows that it is set up. */
  readonly sign: RegExp;
  readonly advice: string;
}

const VITE = { sign: /litmap\/vite/, advice: 'add litmap(), from "litmap/vite", to the plugins in its configuration' };
const TOOLS: readonly Tool[] = [
  { name: "Vitest", packages: ["vitest"], configs: ["vitest.config", "vite.config"], ...VITE },
  { name: "Vite", packages: ["vite"], configs: ["vite.config"], ...VITE },
  {
    ...{ name: "Jest", packages: ["jest"], configs: ["jest.config"] },
    ...{ sign: /["']litmap(?:\/jest)?["'](?!\s*:)/, advice: 'add preset: "litmap" to its configuration' },
  },
  {
    ...{ name: "ESLint", packages: ["eslint"], configs: ["eslint.config"] },
    ...{
      sign: /litmap\/eslint/,
      advice: 'add ...litmap.configs.recommended, from "litmap/eslint", to its configuration',
    },
  },
];

/** The scripts that read source files, by their usual names. */
const READING = /^(?:test|build|lint|check|typecheck|types?|tsc|start|dev)(?::(?:spec|unit|types?|tsc|lint))?$/;

/** One line for each tool, and one for the npm scripts. Empty if the project has neither a `package.json` nor a tsconfig. */
export function toolAdvice(root: string): string[] {
  const textOf = (name: string): string => readText(path.join(root, name)).document?.text ?? "";
  const manifest = textOf("package.json");
  const { dependencies, devDependencies, scripts = {} } = library("jsonc-parser").parse(manifest) ?? {};
  const installed = { ...dependencies, ...devDependencies };
  const lines = TOOLS.flatMap(({ name, packages, configs, sign, advice }) => {
    const config = configs.flatMap((one) => [...SCRIPTS, "json"].map((type) => textOf(`${one}.${type}`))).join("");
    const isUsed = packages.some((one) => one in installed) || SCRIPTS.some((type) => textOf(`${configs[0]}.${type}`));
    return isUsed && !sign.test(config + manifest) ? `${name}: ${advice}` : [];
  });
  const blind = Object.keys(scripts).filter(
    (name) => READING.test(name) && !/litmap|no test specified/.test(`${scripts[`pre${name}`]} ${scripts[name]}`),
  );
  const first =
    blind.length > 0
      ? `run litmap tangle before the scripts ${blind.join(", ")}, as with "pre${blind[0]}": "litmap tangle"`
      : "run litmap tangle first";
  return blind.length > 0 || textOf("tsconfig.json")
    ? [...lines, `tsc and other tools read the generated files: ${first}`]
    : lines;
}
