import { nearestConfig } from "./config-files.js";
import type { ModuleFormat } from "./transpile.js";

const packageTypeOf = nearestConfig("package.json", (file, files): ModuleFormat | undefined => {
  const text = files.read(file);
  try {
    const { type } = JSON.parse(text);
    return type === "module" || type === "commonjs" ? type : undefined;
  } catch (thrown) {
    throw files.fault(file, `invalid JSON: ${(thrown as Error).message}`);
  }
});

/** The format that a file's extension or package declares, if either does. */
export function declaredFormat(file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/i.test(file)) return "module";
  if (/\.c[jt]s$/i.test(file)) return "commonjs";
  return packageTypeOf(file);
}

/** Whether code counts on what only CommonJS has. */
export function usesCommonJs(text: string): boolean {
  const uses = /(?<![.\w$])(?:__dirname|__filename|require\s*[(.]|module\.exports|export\s*=)/.test(text);
  return uses && !/\bimport\.meta\b/.test(text);
}
