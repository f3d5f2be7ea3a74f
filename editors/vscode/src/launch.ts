import { pathToFileURL } from "node:url";
import { DEBUGGER_SETTINGS } from "../../../src/launch/js-debug.js";
import type { Installation } from "./installation.js";

/** A configuration of type `litmap`. What else it holds goes to the `node` debugger as it is. */
export interface Launch {
  readonly program: string;
  readonly cwd: string;
  readonly test?: string;
  readonly stage?: string;
  readonly args?: readonly string[];
  readonly runtimeArgs?: readonly string[];
}

/** The configuration for the stock debugger. A document with nothing but tests runs those. */
export function nodeLaunch<Given extends Launch>(given: Given, litmap: Installation): Given & { type: "node" } {
  const { program, cwd, args = [], runtimeArgs = [] } = given;
  const test = given.test ?? (litmap.ask(program, [], cwd)?.hasOnlyTests ? "" : undefined);
  const stage = given.stage === undefined ? [] : [`--stage=${given.stage}`];
  const command =
    test === undefined
      ? ["run", ...stage, program, "--", ...args]
      : ["test", ...stage, `--name=${test}`, ...args, program];
  const start =
    test === undefined && stage.length === 0
      ? { runtimeArgs: [...runtimeArgs, "--import", pathToFileURL(litmap.bundle("register.js")).href] }
      : { program: litmap.bundle("litmap.cjs"), args: command, outputCapture: "std" };
  const skipFiles = [...DEBUGGER_SETTINGS.skipFiles, litmap.bundle("litmap.cjs").replace(/litmap\.cjs$/, "**")];
  return { ...DEBUGGER_SETTINGS, skipFiles, ...given, ...start, type: "node" };
}
