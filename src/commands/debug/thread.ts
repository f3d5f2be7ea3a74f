import type { Debugger, Runtime } from "node:inspector";
import type { Place } from "../../../tangle/document.js";
import { BUNDLES_URL } from "../../platform/installation.js";
import { Bindings, type Hit } from "./bindings.js";
import type { Breakpoints } from "./breakpoints.js";
import { type Channel, unlessEnded } from "./channel.js";
import { Scripts } from "./scripts.js";
import { stackOf } from "./stack.js";
import { type Direction, type Move, Step } from "./stepping.js";
import { Traps } from "./traps.js";
import { ExceptionJudge } from "./uncaught.js";

export interface Frame {
  readonly name: string;
  readonly place: Place;
  /** Undefined for a function that only awaits the one before it. */
  readonly id: string | undefined;
}

export type Cause =
  | { readonly kind: "breakpoint"; readonly hits: readonly Hit[] }
  | { readonly kind: "exception"; readonly message: string }
  | { readonly kind: "step" | "pause" };

export interface Stop {
  readonly thread: Thread;
  readonly cause: Cause;
  /** Only those that people wrote, the innermost first. */
  readonly frames: readonly [Frame, ...Frame[]];
}

const FOREIGN = ["^node:", "^litmap:", "/node_modules/", `^${BUNDLES_URL.href.replace(/[^\w/:%-]/g, "\\$&")}`];
const EVALUATION_MS = 5000;

function messageOf({ description, value, type }: Runtime.RemoteObject): string {
  return (description ?? JSON.stringify(value) ?? type).split(/\n\s+at /)[0] as string;
}

/** The debugger in one thread of the program. It goes on by itself from each pause that the user should not see. */
export class Thread {
  readonly #channel: Channel;
  readonly #breakpoints: Breakpoints;
  readonly #onStop: (stop: Stop) => void;
  readonly #scripts: Scripts;
  readonly #bindings: Bindings;
  readonly #traps: Traps;
  readonly #judge: ExceptionJudge;
  #callFrames: readonly Debugger.CallFrame[] = [];
  #step: Step | undefined;
  #skipsForeign = false;

  constructor(channel: Channel, breakpoints: Breakpoints, onStop: (stop: Stop) => void) {
    this.#channel = channel;
    this.#breakpoints = breakpoints;
    this.#onStop = onStop;
    this.#scripts = new Scripts(channel);
    this.#bindings = new Bindings(channel);
    this.#traps = new Traps(channel);
    this.#judge = new ExceptionJudge(channel, this.#scripts);
    channel.on("Debugger.paused", (paused) => this.#onPaused(paused).catch(unlessEnded));
  }

  get isAlive(): boolean {
    return !this.#channel.isClosed;
  }

  async enable(): Promise<void> {
    const channel = this.#channel;
    await Promise.all([
      channel.call("Debugger.enable"),
      channel.call("Debugger.setPauseOnExceptions", { state: "all" }),
      channel.call("Debugger.setInstrumentationBreakpoint", { instrumentation: "beforeScriptWithSourceMapExecution" }),
    ]);
    await this.bind();
  }

  /** Lets the thread run to its end. */
  async disable(): Promise<void> {
    await this.#channel.call("Debugger.disable");
  }

  bind(): Promise<void> {
    return this.#bindings.update(this.#breakpoints.all, this.#scripts.own);
  }

  resume(): Promise<void> {
    return this.#move({ direction: "resume" });
  }

  step(direction: Direction): Promise<void> {
    this.#step = new Step(direction, this.#callFrames, this.#scripts);
    return this.#move(this.#step.first);
  }

  /** Stops at the next line of the user's that runs. */
  async pause(): Promise<void> {
    this.#step = new Step("stepInto", [], this.#scripts);
    await this.#skipForeign(true);
    await this.#channel.call("Debugger.pause");
  }

  /** The value as Node prints it, or what was thrown. */
  async evaluate({ id }: Frame, expression: string): Promise<{ text: string; hasThrown: boolean }> {
    const { result, exceptionDetails } = await this.#channel.call("Debugger.evaluateOnCallFrame", {
      callFrameId: id,
      expression: `globalThis.process.getBuiltinModule("node:util").inspect(${expression}, { depth: 4 })`,
      silent: true,
      timeout: EVALUATION_MS,
    });
    return exceptionDetails ? { text: messageOf(result), hasThrown: true } : { text: result.value, hasThrown: false };
  }

  async #skipForeign(skips: boolean): Promise<void> {
    if (skips === this.#skipsForeign) return;
    this.#skipsForeign = skips;
    await this.#channel.call("Debugger.setBlackboxPatterns", { patterns: skips ? FOREIGN : [] });
  }

  async #move({ direction, skipsForeign = false, until = [] }: Move): Promise<void> {
    await this.#traps.setIn(until);
    await this.#skipForeign(skipsForeign);
    await this.#channel.call(`Debugger.${direction}`);
  }

  async #onPaused(paused: Debugger.PausedEventDataType): Promise<void> {
    if (paused.reason === "instrumentation") {
      await this.bind();
      await this.#channel.call("Debugger.resume");
      return;
    }
    const found = await this.#causeOf(paused);
    const [innermost, ...outer] = found && "kind" in found ? await this.#framesOf(paused) : [];
    if (found && "kind" in found && innermost?.id) {
      this.#step = undefined;
      this.#callFrames = paused.callFrames;
      this.#onStop({ thread: this, cause: found, frames: [innermost, ...outer] });
    } else if (this.#step) {
      await this.#move(found && "direction" in found ? found : this.#step.wayBack(paused.callFrames));
    } else {
      await this.resume();
    }
  }

  /** Why to stop, or how a step goes on. Undefined if the pause is of no interest. */
  async #causeOf(paused: Debugger.PausedEventDataType): Promise<Cause | Move | undefined> {
    const { reason, callFrames, hitBreakpoints, data } = paused;
    if (reason === "exception" || reason === "promiseRejection") {
      const isOwn = callFrames.some(({ location }) => this.#scripts.isOwn(location));
      const isUncaught = isOwn && (await this.#judge.isUncaught(paused));
      return isUncaught ? { kind: "exception", message: messageOf(data as Runtime.RemoteObject) } : undefined;
    }
    // Node 26 makes this pause in a worker that has waited for us.
    if (reason === "Break on start") return undefined;
    if (hitBreakpoints?.some((id) => !this.#traps.has(id)))
      return { kind: "breakpoint", hits: await this.#bindings.hits() };
    return this.#step ? (this.#step.after(callFrames) ?? { kind: "step" }) : { kind: "pause" };
  }

  async #framesOf(paused: Debugger.PausedEventDataType): Promise<Frame[]> {
    const frames: Frame[] = [];
    for await (const frame of stackOf(paused, this.#channel, this.#scripts)) {
      const place = frame.script.sourcePlaceOf(frame);
      if (place) frames.push({ name: frame.name, place, id: frame.id });
    }
    return frames;
  }
}
