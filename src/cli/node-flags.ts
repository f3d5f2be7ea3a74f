import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { isTypeScript } from "../../tangle/script/kind.js";
import { isDocument } from "../../tangle/syntaxes.js";
import { UsageError } from "../platform/errors.js";
import { lazy } from "../platform/lists.js";

export const NODE_FLAGS_HELP = "You can put Node's own flags, such as --env-file=.env, before the document.";

/** With these, Node would not run the program, or would do a job of litmap's without knowing of documents. */
const REFUSED = /^(?:-[cehipv]|--(?:check|eval|print|interactive|version|v8-options|run|test|watch(?:-.*)?))$/;

function helpOfNode(flag: string): string {
  return (
    spawnSync(process.execPath, [flag], { encoding: "utf8", env: { ...process.env, NODE_OPTIONS: "" } }).stdout ?? ""
  );
}

/** For each flag that this Node lists, whether it needs a value. */
const listedFlags = lazy(() => {
  const lines = helpOfNode("--help").matchAll(/^ {2}((?:--?[\w-]+, )*--?[\w-]+)(=?)/gm);
  return new Map([...lines].flatMap(([, names = "", value]) => names.split(", ").map((name) => [name, value === "="])));
});
const v8Flags = lazy(() => new Set(helpOfNode("--v8-options").match(/(?<=^ {2})--[\w-]+/gm)));

function isNodeFlag(name: string): boolean {
  const plain = name.replaceAll("_", "-").replace(/^--no-/, "--");
  const isListed = listedFlags().has(name) || listedFlags().has(plain);
  return isListed || process.allowedNodeEnvironmentFlags.has(name) || v8Flags().has(plain);
}

/** Node runs `--require` before the loader is there, so a file that needs the loader is imported instead. */
function afterLoader(name: string, flag: string[]): string[] {
  const file = flag[1] ?? flag[0]?.slice(name.length + 1) ?? "";
  const needsLoader = (name === "-r" || name === "--require") && (isTypeScript(file) || isDocument(file));
  return needsLoader ? [`--import=${pathToFileURL(file)}`] : flag;
}

/** Takes Node's flags out of the arguments that come before the first name. `own` has the command's own flags. */
export function takeNodeFlags(
  args: readonly string[],
  own: Record<string, { readonly type: string }>,
): { nodeFlags: string[]; others: string[] } {
  const [nodeFlags, others, rest] = [[] as string[], [] as string[], [...args]];
  while (rest[0]?.startsWith("-") && rest[0] !== "--") {
    const [name = "", value] = rest[0].split("=");
    const ours = name === "--help" || name === "-h" ? { type: "boolean" } : own[name.slice(2)];
    if (ours === undefined && REFUSED.test(name))
      throw new UsageError(`Node's ${name} cannot be used with this command`);
    const isNodes = ours === undefined && isNodeFlag(name);
    const takesNext = value === undefined && (isNodes ? listedFlags().get(name) : ours?.type === "string");
    if (isNodes && takesNext && rest.length < 2) throw new UsageError(`${name} needs a value`);
    const taken = rest.splice(0, takesNext ? 2 : 1);
    if (isNodes) nodeFlags.push(...afterLoader(name, taken));
    else others.push(...taken);
  }
  return { nodeFlags, others: [...others, ...rest] };
}
