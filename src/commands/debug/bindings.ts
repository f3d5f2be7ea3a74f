import { pathToFileURL } from "node:url";
import type { Position } from "../../../tangle/lines.js";
import type { Breakpoint } from "./breakpoints.js";
import type { Channel } from "./channel.js";
import type { Line, Script } from "./script.js";

/** A breakpoint that was hit, with what its condition threw, if it threw. */
export type Hit = readonly [id: number, failure?: string];

/** Where a condition leaves its findings for us. */
const HITS = 'globalThis[Symbol.for("litmap.hits")]';

/** V8 allows one breakpoint in a place, and takes a condition that throws for a false one. This serves for several, and stops. */
function conditionOf(breakpoints: Iterable<Breakpoint>): string {
  const tests = Array.from(breakpoints, ({ id, condition }) =>
    condition === undefined
      ? `[${id}]`
      : `(() => { try { return ${condition} && [${id}]; } catch (thrown) { return [${id}, "" + thrown]; } })()`,
  );
  return `(${HITS} = [${tests.join(", ")}].filter((hit) => hit)).length > 0`;
}

/** Keeps V8's breakpoints in one thread in step with the user's. They are set by URL, and so hold for a script that is yet to come. */
export class Bindings {
  readonly #channel: Channel;
  /** By the JSON of the request that set each. */
  readonly #set = new Map<string, string>();
  readonly #stops = new WeakMap<Script, Map<Position, Position>>();
  #lastUpdate: Promise<void> = Promise.resolve();

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** Updates never overlap. */
  update(breakpoints: readonly Breakpoint[], scripts: readonly Script[]): Promise<void> {
    const update = (): Promise<void> => this.#update(breakpoints, scripts);
    this.#lastUpdate = this.#lastUpdate.then(update, update);
    return this.#lastUpdate;
  }

  /** Why the thread has just stopped at one of ours. */
  async hits(): Promise<readonly Hit[]> {
    return (await this.#channel.globalValue<Hit[]>(HITS)) ?? [];
  }

  async #update(breakpoints: readonly Breakpoint[], scripts: readonly Script[]): Promise<void> {
    const byPlace = new Map<string, Set<Breakpoint>>();
    for (const breakpoint of breakpoints) {
      for (const lines of breakpoint.lines) {
        for (const [url, { line, column }] of await this.#placesOf(lines, scripts)) {
          const key = JSON.stringify({ url, lineNumber: line, columnNumber: column });
          byPlace.set(key, (byPlace.get(key) ?? new Set()).add(breakpoint));
          breakpoint.isBound = true;
        }
      }
    }
    const wanted = new Set(
      Array.from(byPlace, ([place, group]) => JSON.stringify({ ...JSON.parse(place), condition: conditionOf(group) })),
    );
    for (const [request, breakpointId] of this.#set) {
      if (wanted.delete(request)) continue;
      this.#set.delete(request);
      await this.#channel.call("Debugger.removeBreakpoint", { breakpointId });
    }
    for (const request of wanted)
      this.#set.set(
        request,
        (await this.#channel.call("Debugger.setBreakpointByUrl", JSON.parse(request))).breakpointId,
      );
  }

  async #placesOf(lines: readonly Line[], scripts: readonly Script[]): Promise<[string, Position][]> {
    const [first] = lines;
    const places: [string, Position][] = [];
    // Plain JavaScript runs as it is, with no pause before it.
    if (first && /\.[cm]?js$/i.test(first.file) && !scripts.some(({ file, hasMap }) => hasMap && file === first.file))
      places.push([pathToFileURL(first.file).href, { line: first.line, column: 0 }]);
    for (const script of scripts) {
      const line = lines.find((one) => script.copiesOf(one).length > 0);
      for (const start of line ? script.copiesOf(line) : [])
        places.push([script.url, await this.#stopOf(script, start)]);
    }
    return places;
  }

  /** V8 would move on from the middle of a statement, where it cannot stop, to the next. Stop before this one instead. */
  async #stopOf(script: Script, start: Position): Promise<Position> {
    const known = this.#stops.get(script) ?? new Map<Position, Position>();
    this.#stops.set(script, known);
    if (!known.has(start)) {
      const { locations } = await this.#channel.call("Debugger.getPossibleBreakpoints", {
        start: { scriptId: script.id, lineNumber: start.line },
        end: { scriptId: script.id, lineNumber: start.line + 1 },
      });
      const columns = locations.map(({ columnNumber = 0 }) => columnNumber);
      const column = columns.find((at) => at >= start.column) ?? columns.at(-1) ?? start.column;
      known.set(start, { line: start.line, column });
    }
    return known.get(start) as Position;
  }
}
