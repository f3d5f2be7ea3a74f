// On Windows many commands are batch files. Only cmd.exe runs those, and it reads their arguments as its own syntax.
import fs from "node:fs";
import path from "node:path";
import { UsageError } from "./errors.js";
import { isFile } from "./paths.js";

/** What to give to `spawn`. */
export interface Invocation {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly windowsVerbatimArguments?: boolean;
}

const EXTENSIONS = [".com", ".exe", ".bat", ".cmd"];
/** No quoting keeps these as text through every batch file. */
const UNQUOTABLE = /["%!\r\n]/;

/** Windows ignores the case of a variable's name, but a copy of `process.env` does not. */
export function keyOf(env: NodeJS.ProcessEnv, name: string): string {
  return Object.keys(env).find((key) => key.toUpperCase() === name) ?? name;
}

function find(command: string, env: NodeJS.ProcessEnv): string | undefined {
  const searched = env[keyOf(env, "PATH")]?.replaceAll('"', "").split(path.delimiter).filter(Boolean) ?? [];
  const folders = path.basename(command) === command ? searched : ["."];
  const extensions = EXTENSIONS.includes(path.extname(command).toLowerCase()) ? [""] : EXTENSIONS;
  return folders
    .flatMap((folder) => extensions.map((extension) => path.resolve(folder, command + extension)))
    .find(isFile);
}

/** The line in which a package manager's batch file starts its target: perhaps Node and its flags, a path, and `%*`. */
const SHIM_CALL = /(?:("%_prog%"|^ *node)((?: +-[^\s"%]+)*) +|^@?)"%~?dp0%?\\([^"]+)" +%\*\s*$/m;
const SHIM_FOR_NODE = /^@?IF EXIST "%~?dp0%?\\node\.exe" \(/m;
const SHIM_VARIABLE = /^ *@SET "?(?!PATHEXT=)(\w+)=([^"%\r\n]*)"?\r?$/gm;

/** Does what the batch file of a package's command would do, as npm or pnpm writes it. Undefined for any other. */
function asShim(file: string, { args, env }: Invocation): Invocation | undefined {
  const text = fs.readFileSync(file, "utf8");
  const [, interpreter, flags = "", way] = SHIM_CALL.exec(text) ?? [];
  if (way === undefined) return undefined;
  const folder = path.dirname(file);
  const target = path.join(folder, way);
  const isShim = interpreter ? SHIM_FOR_NODE.test(text) : path.basename(folder) === ".bin" && /\.exe$/i.test(target);
  if (!isShim) return undefined;
  const variables = { ...env };
  for (const [, name = "", value] of text.matchAll(SHIM_VARIABLE)) {
    const key = keyOf(env, name.toUpperCase());
    variables[key] = name === "NODE_PATH" && env[key] ? `${value}${path.delimiter}${env[key]}` : value;
  }
  if (!interpreter) return { program: target, args, env: variables };
  return { program: process.execPath, args: [...flags.split(" ").filter(Boolean), target, ...args], env: variables };
}

/** A batch file sees the quotes around an argument, so a plain word has none. */
function quoted(word: string): string {
  return /^[\w./\\:@+-]+$/.test(word) ? word : `"${word.replace(/\\+$/, "$&$&")}"`;
}

function throughCmd(file: string, { args, env }: Invocation): Invocation {
  const unquotable = [file, ...args].find((word) => UNQUOTABLE.test(word));
  if (unquotable !== undefined)
    throw new UsageError(
      `${path.basename(file)} is a batch file, so ${JSON.stringify(unquotable)} cannot be passed to it safely: ` +
        'cmd.exe treats ", %, ! and line breaks as special characters',
    );
  const line = [`"${file}"`, ...args.map(quoted)].join(" ");
  const program = process.env.ComSpec ?? "cmd.exe";
  return { program, args: ["/d", "/s", "/c", `"${line}"`], env, windowsVerbatimArguments: true };
}

/** How to start a command so that its arguments stay text. Throws a `UsageError` where they would not. */
export function onWindows(wanted: Invocation): Invocation {
  const file = find(wanted.program, wanted.env);
  if (file === undefined) return wanted;
  if (!/\.(?:bat|cmd)$/i.test(file)) return { ...wanted, program: file };
  return asShim(file, wanted) ?? throughCmd(file, wanted);
}
