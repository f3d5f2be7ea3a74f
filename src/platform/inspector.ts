// What the loader, the commands that start it and the debuggers agree on.
import { library } from "./libraries.js";

/** A request that the loader open Node's inspector. */
export interface Inspection {
  /** On loopback. 0 is any that is free. */
  readonly port: number;
  /** `wait` holds the program until a debugger is there. `brk` then also stops at the user's first statement. */
  readonly start: "now" | "wait" | "brk";
  /** The debugger reads maps before it shows a stop, so the first one need not give it time. */
  readonly isPrompt?: boolean;
}

/**
 * js-debug binds a breakpoint to one place in a module, whatever the map says. So under a debugger, the map also
 * gives the k-th copy of each line, from 0, as this column plus k, and a breakpoint there binds to that copy.
 */
export const COPY_COLUMN = 1_000_000;

/** Node's own flags would pass to every process that the program forks, and each would wait for a debugger. */
const INSPECTION = "LITMAP_INSPECT";
/** Only the main thread can ask Node whether the inspector is open. */
const DEBUGGED = "LITMAP_DEBUGGED";

export function inspectorEnvironment(inspection: Inspection | undefined): Record<string, string> {
  return inspection ? { [INSPECTION]: JSON.stringify(inspection) } : {};
}

export function hasInspector(): boolean {
  return process.features.inspector && library("node:inspector").url() !== undefined;
}

/** For the main thread: gives the request that is meant for this process alone, and settles `isDebugged`. */
export function takeInspection(): Inspection | undefined {
  const json = process.env[INSPECTION];
  delete process.env[INSPECTION];
  if (json || hasInspector()) process.env[DEBUGGED] = "1";
  else delete process.env[DEBUGGED];
  return json ? JSON.parse(json) : undefined;
}

/** Whether the inspector was open, or asked for, when the loader started. */
export function isDebugged(): boolean {
  return process.env[DEBUGGED] !== undefined;
}
