// The checker's own writer of names, which no option can tell that a local needs no qualifying.
// Guarded by test/commands/weave/incremental.test.js
import type ts from "typescript";

interface NameWriter {
  writeSymbol?(symbol: ts.Symbol, enclosing: ts.Node | undefined, ...rest: unknown[]): void;
}

/** To write a local's name, TypeScript first searches all globals for a path to it. That is a fifth of the time of hovers. */
export function writeLocalsPlainly(checker: ts.TypeChecker, isLocal: (symbol: ts.Symbol) => boolean): void {
  const writer = checker as NameWriter;
  const write = writer.writeSymbol;
  if (write)
    writer.writeSymbol = (symbol, enclosing, ...rest) =>
      write(symbol, isLocal(symbol) ? undefined : enclosing, ...rest);
}
