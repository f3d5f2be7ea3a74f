import { isScript } from "../../../tangle/script/kind.js";
import { library } from "../../platform/libraries.js";

/** A script's syntax tree, less its layout. Undefined for another language, and for code with errors. */
export function treeOf(file: string, text: string): string | undefined {
  if (!isScript(file)) return undefined;
  const { program, errors } = library("oxc-parser").parseSync(file, text, { preserveParens: false });
  if (errors.length > 0) return undefined;
  return JSON.stringify(program, function (this: { type?: string }, key, value: unknown) {
    if (key === "start" || key === "end" || (key === "raw" && this.type === "Literal")) return undefined;
    if (Array.isArray(value)) return value.filter((node) => node?.type !== "EmptyStatement");
    return typeof value === "bigint" ? `${value}n` : value;
  });
}
