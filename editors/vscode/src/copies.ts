import type { LineAnswer } from "../../../src/commands/debug/editor.js";
import { isDocument } from "../../../tangle/syntaxes.js";

interface Requested {
  readonly line: number;
  readonly column?: number;
}

/** What we read and change of the Debug Adapter Protocol's messages. */
export interface Message {
  readonly command?: string;
  readonly seq: number;
  readonly request_seq?: number;
  readonly arguments?: { readonly source?: { readonly path?: string }; breakpoints?: readonly Requested[] };
  readonly body?: { readonly breakpoints?: { message?: string }[] };
}

export type Ask = (document: string, lines: readonly number[]) => readonly LineAnswer[] | undefined;

/**
 * js-debug binds a breakpoint to one copy of a chunk. This adds one for each copy to the request on its way
 * there, and takes them out of the response, so that the editor shows only the user's.
 */
export class CopyBreakpoints {
  readonly #ask: Ask;
  readonly #answers = new Map<number, readonly LineAnswer[]>();

  constructor(ask: Ask) {
    this.#ask = ask;
  }

  onWillReceiveMessage({ command, seq, arguments: request }: Message): void {
    const document = request?.source?.path ?? "";
    if (command !== "setBreakpoints" || !isDocument(document) || !request?.breakpoints?.length) return;
    const own = request.breakpoints;
    const answers = this.#ask(
      document,
      own.map(({ line }) => line),
    );
    if (answers === undefined) return;
    this.#answers.set(seq, answers);
    const copies = own.flatMap((breakpoint, index) =>
      (breakpoint.column ?? 1) > 1 ? [] : (answers[index]?.columns ?? []).map((column) => ({ ...breakpoint, column })),
    );
    request.breakpoints = [...own, ...copies];
  }

  onDidSendMessage({ request_seq: seq = -1, body }: Message): void {
    const answers = this.#answers.get(seq);
    this.#answers.delete(seq);
    if (answers === undefined || body?.breakpoints === undefined) return;
    body.breakpoints.splice(answers.length);
    for (const [index, breakpoint] of body.breakpoints.entries())
      breakpoint.message = answers[index]?.refusal ?? breakpoint.message;
  }
}
