import { UsageError } from "../platform/errors.js";
import type { Inspection } from "../platform/inspector.js";

export const INSPECT_HELP = `  --inspect[=PORT]        Let a debugger, such as Chrome DevTools, attach on
                          127.0.0.1 (default port: 9229)
  --inspect-wait[=PORT]   Like --inspect, but wait for the debugger to attach
  --inspect-brk[=PORT]    Like --inspect-wait, and stop at the first statement
`;

const FLAG = /^--inspect(?:-(wait|brk))?(?:=(.*))?$/s;

function portOf(flag: string, address = "9229"): number {
  const [, host = "127.0.0.1", port = ""] = /^(?:(.+):)?(\d+)$/.exec(address) ?? [];
  if (port === "" || Number(port) > 65535 || (Number(port) > 0 && Number(port) < 1024))
    throw new UsageError(`${flag}: the port must be a number from 1024 to 65535, or 0 for any free port`);
  if (host !== "127.0.0.1" && host !== "localhost")
    throw new UsageError(
      `${flag}: the host must be 127.0.0.1, because anyone who can connect to the inspector can run code`,
    );
  return Number(port);
}

/** Takes `--inspect` and its like out of the arguments. Their value is optional, which `parseArgs` cannot do. */
export function takeInspectFlags(args: readonly string[]): { inspection: Inspection | undefined; others: string[] } {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const others: string[] = [];
  let inspection: Inspection | undefined;
  for (const [index, arg] of args.entries()) {
    const match = index < end ? FLAG.exec(arg) : null;
    if (match) inspection = { port: portOf(arg, match[2]), start: (match[1] ?? "now") as Inspection["start"] };
    else others.push(arg);
  }
  return { inspection, others };
}
