// The process in which one test file runs: `node test-child.js FILE TIMEOUT`. It is also that process's reporter.

import { subscribe } from "node:diagnostics_channel";
import { Socket } from "node:net";
import { pathToFileURL } from "node:url";
import { TALLY_CHANNEL, type Tally } from "../../../platform/expectations.js";
import { CONTROL_FD } from "../protocol.js";
import { describe } from "./failure.js";
import { send } from "./send.js";
import { superviseTests } from "./timeouts.js";

export { reporter as default } from "./reporter.js";

function obeyParent(): void {
  const { exit, kill, pid } = process;
  const orphaned = (): void => void kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  new Socket({ fd: CONTROL_FD, writable: false })
    .on("data", () => exit())
    .on("close", orphaned)
    .on("error", orphaned)
    .unref();
}

async function run(file: string, timeout: number): Promise<void> {
  // To the tests, and to the processes that they fork, this is the test file run on its own.
  process.argv.splice(1, Infinity, file);
  process.execArgv = process.execArgv.filter((flag) => !flag.startsWith("--test"));
  Error.stackTraceLimit = 50;
  obeyParent();
  superviseTests(timeout);
  subscribe(TALLY_CHANNEL, (tally) => send({ type: "tally", tally: tally as Tally }));
  process.on("uncaughtExceptionMonitor", (thrown) => send({ type: "uncaught", failure: describe(thrown) }));
  process.on("unhandledRejection", (thrown) => send({ type: "uncaught", failure: describe(thrown) }));
  try {
    await import(pathToFileURL(file).href);
  } catch (thrown) {
    send({ type: "unloadable", failure: describe(thrown) });
  }
  send({ type: "loaded" });
}

// Not awaited: node:test imports this module for its reporter before it runs a test.
void run(process.argv[2] as string, Number(process.argv[3]));
