// How the checker writes a name. It first searches all globals for a path to it, which is a third of the time of hovers.
// Guarded by test/commands/weave/incremental.test.js
import type ts from "typescript";

interface NameWriter {
  writeSymbol?(symbol: ts.Symbol, enclosing: ts.Node | undefined, ...rest: unknown[]): void;
}

/** A local needs no path. */
export function writeLocalsPlainly(checker: ts.TypeChecker, isLocal: (symbol: ts.Symbol) => boolean): void {
  const writer = checker as NameWriter;
  const write = writer.writeSymbol;
  if (write)
    writer.writeSymbol = (symbol, enclosing, ...rest) =>
      write(symbol, isLocal(symbol) ? undefined : enclosing, ...rest);
}

/** That search, and no lookup of a name, goes through the `entries` of the table of globals. */
export function searchFewerGlobals(
  globalThisSymbol: ts.Symbol | undefined,
  mayLeadOn: (symbol: ts.Symbol) => boolean,
): void {
  const globals = globalThisSymbol?.exports;
  const few = new Map([...(globals ?? [])].filter(([, symbol]) => mayLeadOn(symbol)));
  if (globals) globals.entries = () => few.entries();
}
