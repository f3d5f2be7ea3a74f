import { compileFunction } from "node:vm";
import { scanScript } from "../../tangle/script/scan.js";
import { library } from "../platform/libraries.js";
import { type LocatedSyntaxError, syntaxErrorIn } from "../platform/private-apis/node-messages.js";
import type { ModuleFormat } from "./module-syntax.js";

function commonJsError(code: string): Error | undefined {
  try {
    compileFunction(code, ["exports", "require", "module", "__filename", "__dirname"]);
    return undefined;
  } catch (thrown) {
    return thrown as Error;
  }
}

/** Node's own test of a file in a package without a type. The code is compiled, and not run. */
export function parsesAsCommonJs(code: string): boolean {
  return commonJsError(code) === undefined;
}

/** Transpilers pass patterns on unread. */
function mayHoldBadRegex(code: string): boolean {
  return scanScript(code, false).regexes.some(({ start, end }) => {
    try {
      new RegExp(code.slice(start + 1, end - 1), /^\w*/.exec(code.slice(end, end + 9))?.[0]);
      return false;
    } catch {
      return true;
    }
  });
}

/**
 * Finds a syntax error before Node does, because Node reports one at its place in the generated code.
 * A module cannot be compiled on trial in this process, so quick tests decide whether to ask another.
 */
export function findSyntaxError(code: string, format: ModuleFormat, isParsed: boolean): LocatedSyntaxError | undefined {
  if (format === "commonjs") return syntaxErrorIn(commonJsError(code)?.stack ?? "");
  const isRejected = !isParsed && library("oxc-transform").transformSync("module.mjs", code).errors.length > 0;
  if (!isRejected && !mayHoldBadRegex(code)) return undefined;
  const env = { ...process.env, NODE_OPTIONS: "" };
  const { stderr } = process
    .getBuiltinModule("node:child_process")
    .spawnSync(process.execPath, ["--check", "--input-type=module"], {
      input: code,
      env,
      encoding: "utf8",
    });
  return syntaxErrorIn(stderr ?? "");
}
