import { manifestOf } from "../workspace/manifest.js";
import type { Workspace } from "../workspace/workspace.js";
import type { ModuleFormat } from "./transpile.js";

/** The format that a file's extension or package declares, if either does. */
export function declaredFormat(workspace: Workspace, file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/i.test(file)) return "module";
  if (/\.c[jt]s$/i.test(file)) return "commonjs";
  const type = manifestOf(workspace, file)?.type;
  return type === "module" || type === "commonjs" ? type : undefined;
}

/** Whether code counts on what only CommonJS has. */
export function usesCommonJs(text: string): boolean {
  const uses = /(?<![.\w$])(?:__dirname|__filename|require\s*[(.]|module\.exports|export\s*=)/.test(text);
  return uses && !/\bimport\.meta\b/.test(text);
}
