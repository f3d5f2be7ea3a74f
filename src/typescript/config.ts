import path from "node:path";
import ts from "typescript";
import { isDeclaration, isScript, isTypeScript } from "../../tangle/script/kind.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { memoized } from "../platform/lists.js";
import { isInside, withForwardSlashes } from "../platform/paths.js";
import { filesUnder } from "../project/discover.js";
import { isExampleFile } from "../workspace/examples/blocks.js";
import type { VirtualModule } from "../workspace/modules.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Files } from "./files.js";

/** One tsconfig, or the defaults, and the files that are compiled under it. */
export interface Config {
  /** Undefined for the defaults. */
  readonly file: string | undefined;
  readonly options: ts.CompilerOptions;
  readonly errors: readonly ts.Diagnostic[];
  /** What tsc would compile, if the outputs were on disk. */
  readonly included: ReadonlySet<string>;
  /** Tests, and outputs that no `include` names and no `exclude` does. */
  readonly others: string[];
  /** Only examples are checked under it. They are a program of their own, with options that suit them. */
  readonly isOfExamples?: boolean;
}

interface Parsed extends Config {
  /** The outputs that `exclude` leaves. */
  readonly allowed: ReadonlySet<string>;
  readonly references: readonly string[];
}

/** As near as TypeScript comes to what the loader runs. */
const DEFAULTS = {
  strict: true,
  target: "es2023",
  module: "preserve",
  moduleDetection: "force",
  jsx: "react-jsx",
  types: ["*"],
  allowJs: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
};

/** "No inputs were found", and "The 'files' list is empty": the documents may have all the code. */
const EMPTY_CODES = [18003, 18002];

function nearest(files: Files, folder: string, name: string): string | undefined {
  return ts.findConfigFile(folder, files.fileExists, name);
}

function parse(files: Files, file: string, root: string): Parsed {
  const folder = path.posix.dirname(file);
  let excludes: readonly string[] | undefined;
  const host: ts.ParseConfigHost = {
    ...files,
    readDirectory(...args) {
      excludes = args[2];
      return files.readDirectory(...args);
    },
  };
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    ts.readJsonConfigFile(file, files.readFile),
    host,
    folder,
    {},
    file,
  );
  return {
    file,
    options: parsed.options,
    errors: ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !EMPTY_CODES.includes(code)),
    // A tsconfig above the project is also that of other code.
    included: new Set(
      parsed.fileNames.filter((name) => isInside(root, file) || isInside(root, name) || isDeclaration(name)),
    ),
    others: [],
    allowed: new Set(files.readDirectory(folder, undefined, excludes, undefined, undefined, false)),
    references: (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath).filter(files.fileExists),
  };
}

function defaults(files: Files, root: string): Config & { included: Set<string> } {
  const manifest = nearest(files, root, "package.json");
  const isCommonJs = manifest !== undefined && ts.readConfigFile(manifest, files.readFile).config?.type === "commonjs";
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...DEFAULTS, ...(isCommonJs && { module: "nodenext" }) },
    root,
  );
  return { file: undefined, options, errors: [], included: new Set(), others: [] };
}

/** An example runs as an ES module, may be JavaScript, and need not use what it declares. */
function examplesConfig({ file, options, included, others }: Config): Config {
  const own: ts.CompilerOptions = {
    ...options,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    target: Math.max(options.target ?? ts.ScriptTarget.ESNext, ts.ScriptTarget.ES2022),
    jsx: options.jsx ?? ts.JsxEmit.ReactJSX,
    allowJs: true,
    allowImportingTsExtensions: true,
    noUnusedLocals: false,
    noUnusedParameters: false,
    declaration: false,
    declarationMap: false,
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
export function configsOf(workspace: Workspace, files: Files, findsPlain: boolean): Config[] {
  const projectRoot = workspace.selection.root;
  const root = withForwardSlashes(projectRoot);
  const parsed = new Map<string, Parsed>();
  const fallback = defaults(files, root);

  function family(file: string): Parsed[] {
    const names = new Set([file]);
    for (const name of names) {
      if (!parsed.has(name)) parsed.set(name, parse(files, name, root));
      for (const reference of parsed.get(name)?.references ?? []) names.add(reference);
    }
    return Array.from(names, (name) => parsed.get(name) as Parsed);
  }

  const familyAt = memoized((folder: string): Parsed[] => {
    const file = nearest(files, folder, "tsconfig.json");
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
    else if (!isOutput || (home.allowed.has(file) && (isTypeScript(file) || home.options.allowJs)))
      home.others.push(file);
  }

  familyAt(root);
  for (const module of files.modules.values()) if (isScript(module.file)) place(module);
  if (findsPlain && familyAt(root).length === 0) {
    const plain = filesUnder(projectRoot, projectRoot, isTypeScript).map(withForwardSlashes);
    // A declaration with a map is the product of a build.
    for (const file of plain.filter((one) => !isDeclaration(one) || !files.fileExists(`${one}.map`)))
      if (familyAt(path.posix.dirname(file)).length === 0) fallback.included.add(file);
  }
  const all: Config[] = [...parsed.values(), fallback].flatMap(withExamplesApart);
  return all.filter(({ included, others, errors }) => included.size + others.length + errors.length > 0);
}
