import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { isatty } from "node:tty";

const FROM_KEYBOARD: readonly NodeJS.Signals[] = ["SIGINT", "SIGQUIT"];
const SIGNALS: readonly NodeJS.Signals[] = [...FROM_KEYBOARD, "SIGTERM", "SIGHUP", "SIGUSR2"];

export interface Ending {
  /** Null if a signal ended it. */
  readonly status: number | null;
  readonly signal: NodeJS.Signals;
  /** It was sent a signal, whether or not that ended it. */
  readonly wasSignaled: boolean;
  /** This process was told to end, and passed that on. */
  readonly wasForwarded: boolean;
}

/** Passes our signals on to a child until it ends. */
export async function supervise(child: ChildProcess): Promise<Ending> {
  // A terminal sends Ctrl-C to the child as well, which must not get it twice.
  const isInTerminal = isatty(0) || isatty(1);
  let [wasSignaled, wasForwarded] = [false, false];
  const forward = (signal: NodeJS.Signals): void => {
    wasSignaled = true;
    wasForwarded ||= signal !== "SIGUSR2";
    if (!isInTerminal || !FROM_KEYBOARD.includes(signal)) child.kill(signal);
  };
  const signals = SIGNALS.filter((signal) => signal in constants.signals);
  for (const signal of signals) process.on(signal, forward);
  try {
    const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return { status, signal, wasSignaled: wasSignaled || status === null, wasForwarded };
  } finally {
    for (const name of signals) process.off(name, forward);
  }
}

/** Gives a child's exit status, or ends this process by the signal that ended the child. */
export function endAs({ status, signal }: Ending): number {
  if (status !== null) return status;
  process.kill(process.pid, signal);
  return 128 + constants.signals[signal];
}
