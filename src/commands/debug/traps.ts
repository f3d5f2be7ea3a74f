import type { Debugger } from "node:inspector";
import type { Channel } from "./channel.js";

/** Breakpoints of our own, on every statement of some functions, by which a step finds its way back to them. */
export class Traps {
  readonly #channel: Channel;
  /** By the JSON of a function's location. */
  readonly #byFunction = new Map<string, string[]>();

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  has(breakpointId: string): boolean {
    return [...this.#byFunction.values()].some((ids) => ids.includes(breakpointId));
  }

  /** Leaves traps in the functions of these frames, and in no others. */
  async setIn(frames: readonly Debugger.CallFrame[]): Promise<void> {
    const channel = this.#channel;
    const wanted = new Set(frames.map(({ functionLocation }) => JSON.stringify(functionLocation)));
    for (const [start, ids] of this.#byFunction) {
      if (wanted.delete(start)) continue;
      this.#byFunction.delete(start);
      await Promise.all(ids.map((breakpointId) => channel.call("Debugger.removeBreakpoint", { breakpointId })));
    }
    for (const start of wanted) {
      const range = { start: JSON.parse(start), restrictToFunction: true };
      const { locations } = await channel.call("Debugger.getPossibleBreakpoints", range);
      // V8 may list a place twice, and refuses the second breakpoint there.
      const set = await Promise.allSettled(
        locations.map((location) => channel.call("Debugger.setBreakpoint", { location })),
      );
      this.#byFunction.set(
        start,
        set.flatMap((one) => (one.status === "fulfilled" ? one.value.breakpointId : [])),
      );
    }
  }
}
