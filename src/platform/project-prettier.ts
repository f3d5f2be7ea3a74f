import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

export type Prettier = typeof import("prettier");

/** The Prettier that Node would load from a file. Undefined if there is none. */
export async function prettierFrom(file: string | URL): Promise<Prettier | undefined> {
  let entry: string;
  try {
    entry = createRequire(file).resolve("prettier");
  } catch {
    return undefined;
  }
  return ((await import(pathToFileURL(entry).href)) as { default: Prettier }).default;
}
