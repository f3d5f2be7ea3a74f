import path from "node:path";
import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { readText } from "../project/decode.js";
import { FaultError } from "../project/errors.js";
import { findUpward } from "../project/paths.js";
import type { ModuleFormat } from "./transpile.js";

const packageTypes = new Map<string, ModuleFormat | undefined>();

function readPackageType(folder: string): ModuleFormat | undefined {
  const file = findUpward(folder, ["package.json"]);
  if (file === undefined) return undefined;
  try {
    const { type } = JSON.parse(readText(file).document?.text ?? "");
    return type === "module" || type === "commonjs" ? type : undefined;
  } catch (thrown) {
    throw new FaultError([error(`invalid JSON: ${(thrown as Error).message}`, placeOfFile(file))]);
  }
}

/** The format that a file's extension or package declares, if either does. */
export function declaredFormat(file: string): ModuleFormat | undefined {
  if (/\.m[jt]s$/i.test(file)) return "module";
  if (/\.c[jt]s$/i.test(file)) return "commonjs";
  const folder = path.dirname(file);
  if (!packageTypes.has(folder)) packageTypes.set(folder, readPackageType(folder));
  return packageTypes.get(folder);
}

/** Whether code counts on what only CommonJS has. */
export function usesCommonJs(text: string): boolean {
  const uses = /(?<![.\w$])(?:__dirname|__filename|require\s*[(.]|module\.exports|export\s*=)/.test(text);
  return uses && !/\bimport\.meta\b/.test(text);
}
