import fs from "node:fs";
import path from "node:path";
import { isFile, statOf, upwardFrom } from "./paths.js";

/** The environment with each `node_modules/.bin` from a folder upward first in its path, as npm's scripts have it. */
export function withLocalCommands(folder: string): NodeJS.ProcessEnv {
  const key =
    Object.keys(process.env).find((name) => (process.platform === "win32" ? name.toUpperCase() : name) === "PATH") ??
    "PATH";
  const local = Array.from(upwardFrom(folder), (at) => path.join(at, "node_modules", ".bin")).filter((bin) =>
    statOf(bin),
  );
  return { ...process.env, [key]: [...local, process.env[key] ?? ""].join(path.delimiter) };
}

/** What to start for a command. On Windows a package's command is a batch file, which needs a shell, so its script is run. */
export function withoutShell(command: string, env: NodeJS.ProcessEnv): [string, ...string[]] {
  if (process.platform !== "win32") return [command];
  const folders =
    Object.entries(env)
      .find(([name]) => name.toUpperCase() === "PATH")?.[1]
      ?.split(path.delimiter) ?? [];
  const shim = folders
    .flatMap((folder) => [".exe", ".cmd"].map((extension) => path.resolve(folder, command + extension)))
    .find(isFile);
  const target = shim?.endsWith(".cmd")
    ? /"%~?dp0%?\\([^"]+)"\s+%\*/.exec(fs.readFileSync(shim, "utf8"))?.[1]
    : undefined;
  if (shim === undefined || target === undefined) return [command];
  const file = path.resolve(path.dirname(shim), target);
  return file.endsWith(".exe") ? [file] : [process.execPath, file];
}
