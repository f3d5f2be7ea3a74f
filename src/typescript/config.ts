import path from "node:path";
import type ts from "typescript";
import { isDeclaration, isScript, isTypeScript } from "../../tangle/script/kind.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { isInside, upwardFrom, withForwardSlashes } from "../platform/paths.js";
import { filesUnder } from "../project/discover.js";
import { isExampleFile } from "../workspace/examples/blocks.js";
import type { VirtualModule } from "../workspace/modules.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import type { ConfigReader, ParsedConfig } from "./config-reader.js";
import { isAtLeast } from "./release.js";
import type { TsDiagnostic } from "./ts-diagnostic.js";

/** One tsconfig, or the defaults, and the files that are compiled under it. */
export interface Config {
  /** Undefined for the defaults. */
  readonly file: string | undefined;
  readonly options: ts.CompilerOptions;
  readonly errors: readonly TsDiagnostic[];
  /** What tsc would compile, if the outputs were on disk. */
  readonly included: ReadonlySet<string>;
  /** Tests, and outputs that no `include` names and no `exclude` does. */
  readonly others: string[];
  /** The tsconfigs that it refers to. */
  readonly references: readonly string[];
  /** Only examples are checked under it. They are a program of their own, with options that suit them. */
  readonly isOfExamples?: boolean;
}

type Parsed = Config & Pick<ParsedConfig, "allows">;

/** As near as TypeScript comes to what the loader runs. */
const DEFAULTS = {
  strict: true,
  target: "es2023",
  module: "preserve",
  moduleDetection: "force",
  jsx: "react-jsx",
  resolveJsonModule: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
};

/** TypeScript 5.4 has the library of ES2023, but not yet the target. */
const OLDEST_TARGET = { target: "es2022", lib: ["es2023", "dom", "dom.iterable", "dom.asynciterable"] };

/** "No inputs were found", and "The 'files' list is empty": the documents may have all the code. */
const EMPTY_CODES = [18003, 18002];

function nearest(reader: ConfigReader, folder: string, name: string): string | undefined {
  const candidates = Array.from(upwardFrom(folder), (at) => withForwardSlashes(path.join(at, name)));
  return candidates.find((file) => reader.fileExists(file));
}

function parse(reader: ConfigReader, file: string, root: string): Parsed {
  const { options, errors, fileNames, references, allows } = reader.parse(file);
  return {
    file,
    options,
    errors: errors.filter(({ code }) => !EMPTY_CODES.includes(code)),
    // A tsconfig above the project is also that of other code.
    included: new Set(fileNames.filter((name) => isInside(root, file) || isInside(root, name) || isDeclaration(name))),
    others: [],
    allows,
    references: references
      .map(({ path: name }) => (name.endsWith(".json") ? name : path.posix.join(name, "tsconfig.json")))
      .filter((name) => reader.fileExists(name)),
  };
}

function defaults(reader: ConfigReader, root: string): Config & { included: Set<string> } {
  const manifest = nearest(reader, root, "package.json");
  const isCommonJs = manifest !== undefined && Object(reader.readJson(manifest)).type === "commonjs";
  const options = {
    ...DEFAULTS,
    ...(isCommonJs && { module: "nodenext" }),
    // Before 6, all of `@types` is the default, and has no spelling.
    ...(isAtLeast(reader.release, 6) && { types: ["*"] }),
    ...(!isAtLeast(reader.release, 5, 5) && OLDEST_TARGET),
  };
  const lists = { errors: [], included: new Set<string>(), others: [], references: [] };
  return { file: undefined, options: reader.convert(options, root), ...lists };
}

/** An example runs as an ES module, may be JavaScript, and need not use what it declares. */
function examplesConfig({ file, options, included, others }: Config): Config {
  const own: ts.CompilerOptions = {
    ...options,
    module: 200 satisfies ts.ModuleKind.Preserve,
    moduleResolution: 100 satisfies ts.ModuleResolutionKind.Bundler,
    target: Math.max(options.target ?? (99 satisfies ts.ScriptTarget.ESNext), 9 satisfies ts.ScriptTarget.ES2022),
    jsx: options.jsx ?? (4 satisfies ts.JsxEmit.ReactJSX),
    allowJs: true,
    allowImportingTsExtensions: true,
    noUnusedLocals: false,
    noUnusedParameters: false,
    declaration: false,
    declarationMap: false,
    declarationDir: undefined,
    composite: false,
    isolatedDeclarations: false,
  };
  const globals = new Set([...included].filter(isDeclaration));
  return {
    file,
    options: own,
    errors: [],
    included: globals,
    others: others.filter(isExampleFile),
    references: [],
    isOfExamples: true,
  };
}

/** Examples are found by `include` as any file is, but never belong to the tsconfig's own program. */
function withExamplesApart(config: Config): Config[] {
  const all = [...new Set([...config.included, ...config.others])];
  if (!all.some(isExampleFile)) return [config];
  const isCode = (file: string): boolean => !isExampleFile(file);
  const rest = {
    ...config,
    included: new Set([...config.included].filter(isCode)),
    others: config.others.filter(isCode),
  };
  return [rest, examplesConfig({ ...config, others: all })];
}

/** Which files are compiled under which settings. A module goes with the tsconfig that it is run with.
 * With `findsPlain` and no tsconfig, the root is searched for plain files. */
export function configsOf(
  workspace: Workspace,
  reader: ConfigReader,
  modules: Iterable<VirtualModule>,
  findsPlain: boolean,
): Config[] {
  const projectRoot = workspace.selection.root;
  const root = withForwardSlashes(projectRoot);
  const parsed = new Map<string, Parsed>();
  const fallback = defaults(reader, root);

  function family(file: string): Parsed[] {
    const names = new Set([file]);
    for (const name of names) {
      if (!parsed.has(name)) parsed.set(name, parse(reader, name, root));
      for (const reference of parsed.get(name)?.references ?? []) names.add(reference);
    }
    return Array.from(names, (name) => parsed.get(name) as Parsed);
  }

  const familyAt = memoized((folder: string): Parsed[] => {
    const file = nearest(reader, folder, "tsconfig.json");
    return file === undefined ? [] : family(file);
  });

  function place({ file: nativePath, posixPath: file, kind }: VirtualModule): void {
    const isOutput = kind === "output";
    const candidates = familyAt(path.posix.dirname(file));
    if (candidates.some(({ included }) => included.has(file))) return;
    // TypeScript itself reports what is wrong with a tsconfig.
    const chosen =
      candidates.length > 1 ? unlessDiagnostics(() => tsconfigOf(workspace, nativePath).file, undefined) : undefined;
    const home = candidates.find((one) => chosen && one.file === withForwardSlashes(chosen)) ?? candidates[0];
    if (home === undefined && isOutput) fallback.included.add(file);
    else if (home === undefined) fallback.others.push(file);
    else if (!isOutput || ((isTypeScript(file) || home.options.allowJs) && home.allows(file))) home.others.push(file);
  }

  familyAt(root);
  for (const module of modules) if (isScript(module.file)) place(module);
  if (findsPlain && familyAt(root).length === 0) {
    const plain = filesUnder(projectRoot, projectRoot, isTypeScript)
      .map(withForwardSlashes)
      .filter((file) => reader.fileExists(file));
    // A declaration with a map is the product of a build.
    for (const file of plain.filter((one) => !isDeclaration(one) || !reader.fileExists(`${one}.map`)))
      if (familyAt(path.posix.dirname(file)).length === 0) fallback.included.add(file);
  }
  const all: Config[] = [...parsed.values(), fallback].flatMap(withExamplesApart);
  return all.filter(({ included, others, errors }) => included.size + others.length + errors.length > 0);
}
