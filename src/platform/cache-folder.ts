import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** What is stored here is run, so the folder must be this user's alone. Undefined if it cannot be had. */
export function cacheFolder(): string | undefined {
  const user = process.getuid?.();
  const folder = path.join(os.tmpdir(), `litmap-cache-${user ?? "user"}`);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stat = fs.lstatSync(folder);
    return stat.isDirectory() && (user === undefined || (stat.uid === user && (stat.mode & 0o077) === 0))
      ? folder
      : undefined;
  } catch {
    return undefined;
  }
}
