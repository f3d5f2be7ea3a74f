import { setTimeout } from "node:timers/promises";
import { CodeFrames } from "./code-frames.js";
import { Listings } from "./listings.js";
import { rewriteLine } from "./positions.js";
import type { Resolver } from "./resolver.js";

/** A line that grows past this is passed on in pieces, so that memory stays bounded. */
const LONGEST_LINE = 1 << 20;
/** After a silence this long, files may have been edited or built again, so all is read anew. */
const PAUSE_MS = 500;
/** After one this long, what was held back goes out as it is. */
const HOLD_MS = 100;

/** Rewrites the lines of one log, in order. A line is Latin-1, one character a byte. */
class LogRewriter {
  readonly listings = new Listings();
  readonly #frames = new CodeFrames();

  /** The last line need not be whole. */
  rewrite(text: string, resolver: Resolver): Buffer {
    const lines = text.split("\n").map((line, index, all) => {
      const end = index < all.length - 1 ? "\n" : "";
      if (end === "") return line === "" ? "" : this.listings.release() + rewriteLine(line, resolver).text;
      const { head, rest } = this.listings.take(line, resolver);
      return rest === undefined ? head : head + this.#rewriteRest(rest, resolver) + end;
    });
    return Buffer.from(lines.join(""), "latin1");
  }

  #rewriteRest(line: string, resolver: Resolver): string {
    const framed = this.#frames.rewrite(line, resolver);
    if (framed !== undefined) return framed;
    const { text, last } = rewriteLine(line, resolver);
    if (last) this.#frames.open(line, last);
    return text;
  }
}

/** The items of a stream, and undefined for each silence. */
async function* withSilences(
  input: AsyncIterable<Buffer>,
  isWaiting: () => boolean,
): AsyncGenerator<Buffer | undefined> {
  const iterator = (async function* () {
    yield* input;
  })();
  for (;;) {
    const next = iterator.next();
    if (isWaiting() && (await Promise.race([next, setTimeout(HOLD_MS, undefined, { ref: false })])) === undefined)
      yield undefined;
    const { done, value } = await next;
    if (done) return;
    yield value;
  }
}

/** Rewrites a stream a line at a time, and gives each line as soon as it is whole. With `passesPrompts`, a pause ends a line too. */
export async function* rewriteStream(
  input: AsyncIterable<Buffer>,
  newResolver: () => Resolver,
  passesPrompts = false,
): AsyncGenerator<Buffer> {
  const rewriter = new LogRewriter();
  let resolver = newResolver();
  let idleSince = Date.now();
  let rest = "";
  for await (const bytes of withSilences(input, () => rewriter.listings.isHolding || (passesPrompts && rest !== ""))) {
    if (Date.now() - idleSince > PAUSE_MS) resolver = newResolver();
    if (bytes === undefined) {
      yield Buffer.concat([
        Buffer.from(rewriter.listings.release(), "latin1"),
        rewriter.rewrite(passesPrompts ? rest : "", resolver),
      ]);
      if (passesPrompts) rest = "";
      continue;
    }
    const text = bytes.toString("latin1");
    const cut =
      rest.length > LONGEST_LINE
        ? Math.max(text.lastIndexOf("\n"), text.lastIndexOf(" ")) + 1 || text.length
        : text.lastIndexOf("\n") + 1;
    if (cut > 0) yield rewriter.rewrite(rest + text.slice(0, cut), resolver);
    rest = cut > 0 ? text.slice(cut) : rest + text;
    idleSince = Date.now();
  }
  if (rest !== "" || rewriter.listings.isHolding)
    yield Buffer.concat([rewriter.rewrite(rest, resolver), Buffer.from(rewriter.listings.release(), "latin1")]);
}
