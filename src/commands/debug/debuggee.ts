import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { INSPECTOR_NOTICE } from "../../platform/private-apis/node-messages.js";
import { endChild } from "../../platform/processes.js";

/** A Node process that opens an inspector and waits, or that starts others which do. */
export interface Command {
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  /** It is `litmap test`, which ends its own children when asked. */
  readonly isRunner: boolean;
}

/** A process that the program leaves running may hold its standard error open. */
const DRAIN_MS = 200;
const RUNNER_EXIT_MS = 5000;

/** The program under the debugger. Standard input is the debugger's, so the program has none. */
export class Debuggee {
  /** The exit status, as a shell would give it. */
  readonly ended: Promise<number>;
  readonly #child: ChildProcess;
  readonly #isRunner: boolean;

  constructor({ args, env, isRunner }: Command, onInspector: (url: string) => void) {
    // In a group of its own, it does not get the Ctrl-C that is meant to pause it.
    const detached = process.platform !== "win32";
    // The address of the inspector is learned from its notice, which the user's settings may have turned off.
    const NODE_OPTIONS = `${env.NODE_OPTIONS ?? ""} --inspect-publish-uid=stderr,http`;
    const own = args.map((arg) => (arg.startsWith("--inspect-publish-uid=") ? `${arg},stderr` : arg));
    const child = spawn(process.execPath, own, {
      env: { ...env, NODE_OPTIONS },
      detached,
      stdio: ["ignore", "inherit", "pipe"],
    });
    let isAttached = false;
    child.stderr.on("data", (bytes: Buffer) => {
      const rest = bytes
        .toString("latin1")
        .replace(INSPECTOR_NOTICE, (notice, event: string | undefined, url: string) => {
          if (event !== "listening") return "";
          if (isAttached && !isRunner) return notice;
          isAttached = true;
          onInspector(url);
          return "";
        });
      process.stderr.write(rest, "latin1");
    });
    child.once("exit", () => setTimeout(() => child.stderr.destroy(), DRAIN_MS).unref());
    this.ended = once(child, "close").then(
      ([status, signal]) => status ?? 128 + constants.signals[signal as "SIGKILL"],
    );
    this.#child = child;
    this.#isRunner = isRunner;
  }

  kill(): void {
    endChild(this.#child, this.#isRunner && process.platform !== "win32" ? RUNNER_EXIT_MS : 0);
  }
}
