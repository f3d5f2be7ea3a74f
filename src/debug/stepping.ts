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

/** V8 cannot pass over the parts of Node that are in its start-up snapshot. We look this far into them for a callback. */
const MAX_SEARCH = 50;

/** One step as a person sees it: to another line that people wrote. V8 may need many for that. */
export class Step {
  readonly #direction: Direction;
  readonly #frames: readonly Debugger.CallFrame[];
  readonly #scripts: Scripts;
  readonly #start: string | undefined;
  readonly #columns = new Set<number | undefined>();
  #searched = 0;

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
    const { location } = frames[0] as Debugger.CallFrame;
    if (!this.#scripts.isOwn(location) || this.#excessOf(frames) > 0) return this.wayBack(frames);
    const again: Move = this.#direction === "stepOut" ? { direction: "stepOver" } : this.first;
    const line = this.#lineAt(frames);
    if (line === undefined) return again;
    // A loop on one line comes back to a column, and each turn of it is a step.
    if (line !== this.#start || this.#columns.has(location.columnNumber)) return undefined;
    this.#columns.add(location.columnNumber);
    return again;
  }

  /** From a pause that is no place to stop, as at a throw that is caught. Node 20 loses a step that leaves a `finally`. */
  wayBack(frames: readonly Debugger.CallFrame[]): Move {
    if (this.#direction === "stepInto" && this.#searched++ < MAX_SEARCH) return this.first;
    const until = frames.slice(this.#excessOf(frames)).filter(({ location }) => this.#scripts.isOwn(location));
    return until.length > 0 ? { direction: "resume", until } : { direction: "stepOut", skipsForeign: true };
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
    const place = location && this.#scripts.byId(location.scriptId)?.placeOf(location);
    if (place === undefined) return undefined;
    return [frames.length, location?.lineNumber, place.document.lines.lineAt(place.start), place.document.path].join();
  }
}
