import type { Run } from "../part.js";

/** The line that opens a fenced block. */
export interface Opener {
  /** The first backtick or tilde. */
  readonly start: number;
  /** Just past the last of them. */
  readonly infoStart: number;
  /** The line's end. */
  readonly end: number;
}

/** A line that would open a fence if it did not stand where it does. */
export interface HiddenOpener extends Opener {
  /** An opener is that of a fence which is no longer than this one, and so cannot be showing it. */
  readonly by: "html" | "indentation" | "space" | Opener;
}

/** For a line that starts with white space that Markdown does not take for any. */
export function openerAfterSpace(text: string, start: number, end: number): HiddenOpener[] {
  const lead = /^\s+(?:`{3,}|~{3,})/.exec(text.slice(start, end))?.[0];
  return lead ? [{ start, infoStart: start + lead.length, end, by: "space" }] : [];
}

export interface Fence extends Opener {
  readonly body: Run | undefined;
  readonly isClosed: boolean;
}

type GrowingRun = { -readonly [Key in keyof Run]: Run[Key] };

/** Gathers the lines of a fenced block into runs. */
export class OpenFence {
  readonly opener: Opener;
  /** The opener's indentation, which each line loses. */
  readonly indent: number;
  #first: GrowingRun | undefined;
  #last: GrowingRun | undefined;
  /** An empty line, which is held back until it is known not to be dropped. */
  #emptyLine = -1;

  constructor(opener: Opener, indent: number) {
    this.opener = opener;
    this.indent = indent;
  }

  addLine(start: number, end: number, pad: number): void {
    this.#releaseEmptyLine();
    if (start === end && pad === 0) this.#emptyLine = start;
    else this.#append(start, end, pad);
  }

  /** remark-parse leaves a last empty line out of a fence that is never closed, unless a container or a final newline follows. */
  finish(isClosed: boolean, dropsEmptyLine: boolean): Fence {
    if (!dropsEmptyLine) this.#releaseEmptyLine();
    const { start, infoStart, end } = this.opener;
    return { start, infoStart, end, body: this.#first, isClosed };
  }

  #releaseEmptyLine(): void {
    if (this.#emptyLine !== -1) this.#append(this.#emptyLine, this.#emptyLine, 0);
    this.#emptyLine = -1;
  }

  #append(start: number, end: number, pad: number): void {
    const last = this.#last;
    if (last !== undefined && last.end + 1 === start) {
      last.end = end;
      return;
    }
    this.#last = { start, end, pad, next: undefined };
    if (last === undefined) this.#first = this.#last;
    else last.next = this.#last;
  }
}
