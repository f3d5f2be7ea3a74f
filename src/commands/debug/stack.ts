import type { Debugger } from "node:inspector";
import type { Channel } from "./channel.js";
import type { Script } from "./script.js";
import type { Scripts } from "./scripts.js";

export interface StackFrame extends Omit<Debugger.Location, "scriptId"> {
  readonly script: Script;
  readonly name: string;
  /** Undefined for a function that is not on the stack, but awaits the one before it. */
  readonly id: string | undefined;
}

const AWAITERS = `(() => {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  Error.prepareStackTrace = (_, sites) => sites
    .filter((site) => site.isAsync() && site.getFileName())
    .map((site) => [site.getFileName(), site.getFunctionName() ?? "", site.getLineNumber() - 1, site.getColumnNumber() - 1]);
  try { return new Error().stack; } finally { Object.assign(Error, { prepareStackTrace, stackTraceLimit }); }
})()`;

/** The frames of a paused thread, from the innermost, as an error's stack would have them. */
export async function* stackOf(
  { callFrames }: Debugger.PausedEventDataType,
  channel: Channel,
  scripts: Scripts,
): AsyncGenerator<StackFrame> {
  for (const { location, functionName: name, callFrameId: id } of callFrames) {
    const script = scripts.byId(location.scriptId);
    if (script) yield { ...location, script, name, id };
  }
  const awaiters = await channel.globalValue<[string, string, number, number][]>(AWAITERS);
  for (const [file, name, lineNumber, columnNumber] of Array.isArray(awaiters) ? awaiters : []) {
    const script = scripts.byName(file);
    if (script) yield { script, name, lineNumber, columnNumber, id: undefined };
  }
}
