// Completes a project's configuration, once Jest has merged the preset into it.

import path from "node:path";
import { fileURLToPath } from "node:url";
import { DOCUMENT_EXTENSIONS } from "../../../tangle/syntaxes.js";
import { readText } from "../../platform/decode.js";
import { BUNDLES_URL } from "../../platform/installation.js";
import { library } from "../../platform/libraries.js";
import { findUpward, isFile, showPath, withForwardSlashes } from "../../platform/paths.js";
import type { ProjectConfig } from "../../platform/private-apis/jest.js";
import type { Project } from "../../project/project.js";
import { suitesOf } from "../../workspace/suites.js";
import type { FilesOptions } from "./files.js";

export const ownFile = (name: string): string => fileURLToPath(new URL(name, BUNDLES_URL));

/** Jest keeps it whatever a project adds, so it also marks the projects that use the preset. */
export const SETUP_FILE = ownFile("jest-setup.cjs");
const TRANSFORMER = ownFile("jest-files.js");
const EXTENSIONS = DOCUMENT_EXTENSIONS.map((extension) => extension.slice(1));
const BABEL_CONFIGS = ["babel.config", ".babelrc"]
  .flatMap((stem) => ["js", "cjs", "mjs", "cts", "ts", "json"].map((extension) => `${stem}.${extension}`))
  .concat(".babelrc");

function hasBabelConfig(rootDir: string): boolean {
  const manifest = path.join(rootDir, "package.json");
  const text = isFile(manifest) ? readText(manifest).document?.text : undefined;
  return findUpward(rootDir, BABEL_CONFIGS) !== undefined || /"babel"\s*:\s*\{/.test(text ?? "");
}

/** The project's transformers stay, inside ours. litmap compiles TypeScript only if none of them can. */
function wrapTransformers({ transform, rootDir }: ProjectConfig): void {
  const entry = (pattern: string, options: FilesOptions): ProjectConfig["transform"][number] => [
    pattern,
    TRANSFORMER,
    options,
  ];
  const others = transform.filter(([, file]) => file !== ownFile("jest.cjs"));
  const [, file = "", options = {}] =
    others.find(([pattern]) => new RegExp(pattern).test(path.join(rootDir, "a.ts"))) ?? [];
  const isBareBabel =
    /[\\/]babel-jest[\\/]/.test(file) && Object.keys(options).length === 0 && !hasBabelConfig(rootDir);
  const wrapped = others.map(([pattern, ...inner]) => entry(pattern, { inner: [inner[0], inner[1] ?? {}] }));
  const own = entry("\\.(?:[cm]?ts|[jt]sx)$", {});
  const documents = entry(`\\.(?:${EXTENSIONS.join("|")})$`, { isForDocuments: true });
  transform.splice(0, Infinity, ...(isBareBabel ? [own, ...wrapped] : [...wrapped, own]), documents);
}

function hasDefaultTestMatch({ testMatch: [first = "", second = ""] }: ProjectConfig): boolean {
  return first.startsWith("**/__tests__/**/*.") && second.startsWith("**/?(*.)+(spec|test).");
}

export function configure(config: ProjectConfig, project: Project, isWatching: boolean): void {
  const { testMatch, moduleFileExtensions } = config;
  wrapTransformers(config);
  const suites = suitesOf(project).map(({ document }) => withForwardSlashes(document.path));
  // Jest lists and watches only the files with these extensions.
  if (isWatching || suites.length > 0)
    moduleFileExtensions.push(...EXTENSIONS.filter((extension) => !moduleFileExtensions.includes(extension)));
  if (hasDefaultTestMatch(config)) testMatch.push(...suites.map(library("tinyglobby").escapePath));
}

/** A warning if a run of all the tests has left out documents with test chunks. */
export function documentsLeftOut(project: Project, isTestFile: (file: string) => boolean): string | undefined {
  const names = suitesOf(project).flatMap(({ document }) => (isTestFile(document.path) ? [] : showPath(document.path)));
  if (names.length === 0) return undefined;
  return `litmap: the tests in ${names.join(", ")} are not run, because the Jest configuration excludes them.`;
}
