import { UsageError } from "../../platform/errors.js";
import { canonicalPath, showPath } from "../../platform/paths.js";
import type { Workspace } from "../../workspace/workspace.js";
import { expressionOf } from "./expression.js";
import { chunksNamed, linesFrom, linesOfChunk } from "./lines.js";
import type { Line } from "./script.js";

export interface Breakpoint {
  /** From 1. The stop on entering a test has 0. */
  readonly id: number;
  readonly label: string;
  /** In each script, it binds to every copy of the first line of each list that has code there. */
  readonly lines: readonly (readonly Line[])[];
  /** JavaScript. */
  readonly condition: string | undefined;
  /** Some script has had code for it. */
  isBound: boolean;
}

/** `FILE:LINE`, or a bare line number of the file `current`. */
export function parseLine(text: string, current: string | undefined): Line | undefined {
  const [, name, number] = /^(?:(.+):)?(\d+)$/.exec(text) ?? [];
  const file = name === undefined ? current : canonicalPath(name);
  return number === undefined || file === undefined ? undefined : { file, line: Number(number) - 1 };
}

/** The breakpoints that the user has set. */
export class Breakpoints {
  readonly #stages: readonly Workspace[];
  readonly #all = new Map<number, Breakpoint>();
  #count = 0;

  /** `stages` has a workspace for each stage that will run. */
  constructor(stages: readonly Workspace[]) {
    this.#stages = stages;
  }

  get all(): Breakpoint[] {
    return [...this.#all.values()];
  }

  /** Takes `DOC:LINE` or `<<chunk>>`, and perhaps `if CONDITION`. */
  add(text: string, current: string | undefined): Breakpoint {
    const [, place = "", written] = /^(<<.*?>>|(?:.*?:)??\d+)(?:\s+if\s+(.+))?$/s.exec(text.trim()) ?? [];
    const line = parseLine(place, current);
    if (line === undefined && !place.startsWith("<<"))
      throw new UsageError(
        `invalid breakpoint ${text}; use DOCUMENT:LINE or <<chunk>>, optionally followed by "if CONDITION"`,
      );
    const lines = line
      ? [linesFrom(this.#stages, line)]
      : chunksNamed(this.#stages, place.slice(2, -2)).map(linesOfChunk);
    const condition = written === undefined ? undefined : expressionOf(written);
    const label = (line ? `${showPath(line.file)}:${line.line + 1}` : place) + (written ? ` if ${written}` : "");
    const breakpoint = { id: ++this.#count, label, lines, condition, isBound: false };
    this.#all.set(breakpoint.id, breakpoint);
    return breakpoint;
  }

  /** Stops once, in whichever of these comes first. */
  addEntry(lines: readonly (readonly Line[])[]): void {
    this.#all.set(0, { id: 0, label: "entry", lines, condition: undefined, isBound: true });
  }

  /** False if there is none of that id. */
  delete(id: number): boolean {
    return this.#all.delete(id);
  }
}
