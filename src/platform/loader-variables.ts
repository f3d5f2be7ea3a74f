// The environment variables under which every Node process loads litmap's loader.

import { REGISTER_URL } from "./installation.js";

/** Tells the loader, in this process and all that it starts, which documents the user named. */
export const SELECTION_VARIABLE = "LITMAP_SELECTION";

export const LOADER_FLAGS = ["--enable-source-maps", `--import=${REGISTER_URL}`];

export function withoutLoader({ [SELECTION_VARIABLE]: selection, ...env }: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (selection === undefined) return env;
  const options = LOADER_FLAGS.reduce((rest, flag) => rest.replace(flag, ""), env.NODE_OPTIONS ?? "");
  return { ...env, NODE_OPTIONS: options.trim() || undefined };
}
