import { isTypeScript } from "../../tangle/script/kind.js";
import type { Source } from "../maps/origins.js";
import { cached } from "../platform/cache.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { isForeign } from "../platform/installation.js";
import { memoized } from "../platform/lists.js";
import { manifestOf } from "../workspace/manifest.js";
import { sourceOf } from "../workspace/source.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { type ModuleFormat, type ModuleSyntax, syntaxOf } from "./module-syntax.js";
import { parsesAsCommonJs } from "./syntax.js";
import { type Transpiled, transpile } from "./transpile.js";

/** A file on its own, before anything is known of those that it imports. */
export interface Script {
  /** Undefined for JavaScript, which needs no transpiling. */
  readonly transpiled: Transpiled | undefined;
  readonly syntax: ModuleSyntax;
}

export function needsTranspiling(file: string): boolean {
  return isTypeScript(file) || /\.jsx$/i.test(file);
}

/** The format that a file's extension or package declares, if either does. */
export function declaredFormat(workspace: Workspace, file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/i.test(file)) return "module";
  if (/\.c[jt]s$/i.test(file)) return "commonjs";
  const type = manifestOf(workspace, file)?.type;
  return type === "module" || type === "commonjs" ? type : undefined;
}

const knownScripts = memoized((_revision: object) => new Map<string, { text: string; script: Script }>());

/** JavaScript may be CommonJS that is not valid as a module, or the other way around, or have errors. */
function syntaxOfJavaScript(text: string): ModuleSyntax {
  const syntax = syntaxOf(text);
  return syntax.hasImportOrExport ? syntax : { ...syntax, mustBeModule: !parsesAsCommonJs(text) };
}

function readScript(workspace: Workspace, source: Source): Script {
  const { file, text } = source;
  if (!needsTranspiling(file)) {
    const read = (): ModuleSyntax => syntaxOfJavaScript(text);
    const syntax = isForeign(file) ? read() : cached(`syntax ${file}`, [text], read);
    return { transpiled: undefined, syntax };
  }
  const { options } = tsconfigOf(workspace, file);
  const isModule = declaredFormat(workspace, file) === "module";
  return cached(`transpile ${file}`, [options, isModule, text], () => {
    const transpiled = transpile(source, options, isModule);
    return { transpiled, syntax: syntaxOf(transpiled.code) };
  });
}

/** Throws the syntax errors that the transpiler finds. */
export function scriptOf(workspace: Workspace, source: Source): Script {
  const scripts = knownScripts(workspace.projects.revision);
  const known = scripts.get(source.file);
  if (known?.text === source.text) return known.script;
  const script = readScript(workspace, source);
  scripts.set(source.file, { text: source.text, script });
  return script;
}

/** For looking ahead at a file that is imported. Undefined if it has errors, which loading it will report. */
export function syntaxAt(workspace: Workspace, file: string): ModuleSyntax | undefined {
  const known = knownScripts(workspace.projects.revision).get(file)?.script;
  return (known ?? unlessDiagnostics(() => scriptOf(workspace, sourceOf(workspace, file)), undefined))?.syntax;
}
