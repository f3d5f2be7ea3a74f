import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import { printable } from "../../../tangle/report.js";
import { UsageError } from "../../platform/errors.js";
import { onEnding } from "../../platform/processes.js";
import { ProtocolError } from "./channel.js";
import { type Outcome, perform } from "./commands.js";
import type { Plan } from "./plan.js";
import { Session } from "./session.js";
import type { Stop } from "./thread.js";
import { showStop } from "./view.js";

const PROMPT = "(litmap) ";
/** For what the program wrote to standard error before it stopped, which comes by another way than the stop. */
const SETTLE_MS = 5;

function say(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** The conversation with a person or a pipe. A command is read only while the program stands still. */
class Console {
  readonly #session: Session;
  readonly #onError: (thrown: unknown) => void;
  readonly #isTerminal = process.stdin.isTTY === true;
  readonly #input = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
    terminal: this.#isTerminal,
  });
  readonly #lines = this.#input[Symbol.asyncIterator]();
  /** On a terminal, an empty line repeats the last command that ran the program. */
  #repeatable = "";
  #state: "running" | "pausing" | "stopped" = "running";
  #isInputOpen = true;

  constructor(session: Session, onError: (thrown: unknown) => void) {
    this.#session = session;
    this.#onError = onError;
    this.#input.on("SIGINT", () => this.#interrupt());
    this.#input.on("close", () => {
      this.#isInputOpen = false;
    });
  }

  /** Gives the exit status. */
  async converse(stopsOnEntry: boolean): Promise<number> {
    const session = this.#session;
    let isFirst = true;
    for (let stop = await session.nextStop(); stop; stop = await session.nextStop()) {
      const isTestEntry = session.breakpoints.delete(0);
      if (isTestEntry) await session.bind();
      const isEntry = isTestEntry
        ? stop.cause.kind === "breakpoint"
        : isFirst && stopsOnEntry && stop.cause.kind === "pause";
      isFirst = false;
      await delay(SETTLE_MS);
      say(showStop(stop, isEntry));
      const outcome = await this.#serve(stop);
      if (outcome === "running") continue;
      if (outcome === "quit") session.kill();
      else await session.release();
      const status = await session.ended;
      return outcome === "quit" ? 0 : status;
    }
    for (const { id, label, isBound } of session.breakpoints.all)
      if (!isBound) say(`Breakpoint ${id} was never set: the program never loaded the code at ${printable(label)}`);
    say(`The program has ended with status ${await session.ended}`);
    return session.ended;
  }

  close(): void {
    this.#input.close();
    process.stdin.destroy();
  }

  /** Undefined at the end of input. */
  async #serve(stop: Stop): Promise<"running" | "quit" | undefined> {
    this.#state = "stopped";
    for (let line = await this.#read(); line !== undefined; line = await this.#read()) {
      const outcome = line === "" ? undefined : await this.#perform(line, stop);
      if (typeof outcome === "object") say(outcome.text);
      if (typeof outcome !== "string") continue;
      if (this.#isTerminal) this.#repeatable = line;
      this.#state = "running";
      return outcome;
    }
    return undefined;
  }

  async #perform(line: string, stop: Stop): Promise<Outcome | undefined> {
    try {
      return await perform(line, stop, this.#session);
    } catch (thrown) {
      // The program may have gone on to its end, in another thread or just after our call.
      if (!stop.thread.isAlive) return "running";
      this.#onError(thrown instanceof ProtocolError ? new UsageError(thrown.message) : thrown);
      return undefined;
    }
  }

  async #read(): Promise<string | undefined> {
    if (this.#isTerminal && this.#isInputOpen) this.#input.prompt();
    const { done, value } = await this.#lines.next();
    // A transcript of a pipe reads as one of a terminal does.
    if (!this.#isTerminal && !done && value.trim()) say(PROMPT + printable(value));
    if (this.#isTerminal && done) say("");
    return done ? undefined : value.trim() || this.#repeatable;
  }

  /** Ctrl-C clears the line, and pauses. A program that waits for something cannot pause, so a second one ends it. */
  #interrupt(): void {
    this.#input.write(null, { ctrl: true, name: "e" });
    this.#input.write(null, { ctrl: true, name: "u" });
    if (this.#state === "pausing") {
      this.#session.kill();
    } else if (this.#state === "running") {
      this.#state = "pausing";
      say("Pausing at the next line that runs. Press Ctrl-C again to end the program");
      void this.#session.pause();
    }
  }
}

/** Debugs a program to its end, and gives its exit status. `onError` is told of each command that failed. */
export async function debug(
  { command, breakpoints, stopsOnEntry }: Plan,
  onError: (thrown: unknown) => void,
): Promise<number> {
  const session = new Session(command, breakpoints);
  const console = new Console(session, onError);
  const cleanUp = onEnding(() => session.kill());
  try {
    return await console.converse(stopsOnEntry);
  } finally {
    console.close();
    cleanUp();
  }
}
