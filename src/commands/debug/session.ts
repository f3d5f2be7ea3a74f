import type { Breakpoints } from "./breakpoints.js";
import { type Channel, unlessEnded } from "./channel.js";
import { connect } from "./connect.js";
import { type Command, Debuggee } from "./debuggee.js";
import { type Stop, Thread } from "./thread.js";

/** A program and all its threads. Their stops are given out one at a time; the other threads run on meanwhile. */
export class Session {
  readonly breakpoints: Breakpoints;
  /** The program's exit status. */
  readonly ended: Promise<number>;
  readonly #debuggee: Debuggee;
  readonly #threads = new Set<Thread>();
  readonly #stops: Stop[] = [];
  #wake = (): void => {};
  #hasEnded = false;
  #isReleased = false;

  constructor(command: Command, breakpoints: Breakpoints) {
    this.breakpoints = breakpoints;
    this.#debuggee = new Debuggee(command, (url) => {
      connect(url, (channel) => this.#adopt(channel)).catch(unlessEnded);
    });
    this.ended = this.#debuggee.ended.finally(() => {
      this.#hasEnded = true;
      this.#wake();
    });
  }

  /** Undefined once the program has ended. */
  async nextStop(): Promise<Stop | undefined> {
    while (!this.#hasEnded) {
      const stop = this.#stops.shift();
      if (stop?.thread.isAlive) return stop;
      if (stop === undefined)
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
    }
    return undefined;
  }

  /** Makes a change to the breakpoints count. */
  bind(): Promise<void> {
    return this.#inEachThread((thread) => thread.bind());
  }

  pause(): Promise<void> {
    return this.#inEachThread((thread) => thread.pause());
  }

  /** Lets the program run to its end, with no more stops. */
  release(): Promise<void> {
    this.#isReleased = true;
    return this.#inEachThread((thread) => thread.disable());
  }

  kill(): void {
    this.#debuggee.kill();
  }

  async #inEachThread(work: (thread: Thread) => Promise<void>): Promise<void> {
    await Promise.all(Array.from(this.#threads, (thread) => work(thread).catch(unlessEnded)));
  }

  async #adopt(channel: Channel): Promise<void> {
    if (this.#isReleased) return;
    const thread = new Thread(channel, this.breakpoints, (stop) => {
      this.#stops.push(stop);
      this.#wake();
    });
    this.#threads.add(thread);
    channel.on("close", () => this.#threads.delete(thread));
    await thread.enable();
  }
}
