import type { Debugger } from "node:inspector";
import { isDeepStrictEqual } from "node:util";
import type { Scripts } from "./scripts.js";

export type Direction = "stepOver" | "stepInto" | "stepOut";

export interface Move {
  readonly direction: Direction | "resume";
  /** V8 is to pass over the code of Node, of packages and of litmap. It then misses exceptions that they throw. */
  readonly skipsForeign?: boolean;
  /** Pause at whatever runs next in the function of one of these frames. */
  readonly until?: readonly Debugger.CallFrame[];
}

/** V8 cannot pass over the parts of Node that are in its start-up snapshot. We go this far through them for the user's next line. */
const MAX_SEARCH = 2000;
/** And this far into one of them that the user calls, for a callback. */
const MAX_CALL_SEARCH = 50;

/** One step as a person sees it: to another line that people wrote. V8 may need many for that. */
export class Step {
  readonly #direction: Direction;
  readonly #frames: readonly Debugger.CallFrame[];
  readonly #scripts: Scripts;
  readonly #start: string | undefined;
  readonly #columns = new Set<number | undefined>();
  #searched = 0;

  /** Without `frames`, it starts from a program that is running. */
  constructor(direction: Direction, frames: readonly Debugger.CallFrame[], scripts: Scripts) {
    this.#direction = direction;
    this.#frames = frames;
    this.#scripts = scripts;
    this.#start = this.#lineAt(frames);
    this.#columns.add(frames[0]?.location.columnNumber);
  }

  get first(): Move {
    return { direction: this.#direction, skipsForeign: this.#direction === "stepInto" };
  }

  /** What to do at a pause. Undefined when the step is over. */
  after(frames: readonly Debugger.CallFrame[]): Move | undefined {
    const { location, functionLocation, returnValue } = frames[0] as Debugger.CallFrame;
    if (!this.#scripts.isOwn(location) || this.#excessOf(frames) > 0) return this.wayBack(frames);
    const again: Move = this.#direction === "stepOut" ? { direction: "stepOver" } : this.first;
    const line = this.#lineAt(frames);
    const isEndOfModule =
      returnValue !== undefined && functionLocation?.lineNumber === 0 && !functionLocation.columnNumber;
    if (line === undefined || isEndOfModule) return again;
    // A loop on one line comes back to a column, and each turn of it is a step.
    if (line !== this.#start || this.#columns.has(location.columnNumber)) return undefined;
    this.#columns.add(location.columnNumber);
    return again;
  }

  /** From a pause that is not a place to stop, as at a throw that is caught. Node 20 loses a step that leaves a `finally`. */
  wayBack(frames: readonly Debugger.CallFrame[]): Move {
    const until = frames.slice(this.#excessOf(frames)).filter(({ location }) => this.#scripts.isOwn(location));
    const isPausing = this.#frames.length === 0;
    const limit = until.length === 0 ? MAX_SEARCH : this.#direction === "stepInto" ? MAX_CALL_SEARCH : 0;
    if (isPausing || this.#searched++ < limit) return { direction: "stepInto", skipsForeign: true };
    return { direction: "resume", until };
  }

  /** How many of the innermost frames belong to a call that this step is to pass over. */
  #excessOf(frames: readonly Debugger.CallFrame[]): number {
    const deeper = frames.length - this.#frames.length;
    const isBelowStart = isDeepStrictEqual(frames[deeper]?.functionLocation, this.#frames[0]?.functionLocation);
    if (this.#direction === "stepInto" || !isBelowStart) return 0;
    return this.#direction === "stepOut" ? deeper + 1 : deeper;
  }

  /** The written line, in one copy of it and at one depth of calls. */
  #lineAt(frames: readonly Debugger.CallFrame[]): string | undefined {
    const location = frames[0]?.location;
    const place = location && this.#scripts.byId(location.scriptId)?.sourcePlaceOf(location);
    if (place === undefined) return undefined;
    return [frames.length, location?.lineNumber, place.document.lines.lineAt(place.start), place.document.path].join();
  }
}
