// Hovers for every name of a program. The language service's own keep a list of tokens for each node that they pass,
// share one checker that only grows, and search all globals for a path to each name.
// Guarded by test/commands/weave/types.test.js
import type ts from "typescript";

interface HoverInternals {
  createTypeChecker(program: ts.Program): ts.TypeChecker;
  /** Bits for a value, a type and a namespace. */
  getMeaningFromLocation(node: ts.Node): number;
  getContainingObjectLiteralElement(
    node: ts.Node,
  ): (ts.ObjectLiteralElement & { parent: ts.ObjectLiteralExpression | ts.JsxAttributes }) | undefined;
  getPropertySymbolsFromContextualType(
    element: ts.ObjectLiteralElement,
    checker: ts.TypeChecker,
    type: ts.Type,
    mayBeOfUnion: boolean,
  ): readonly ts.Symbol[];
  SymbolDisplay: {
    getSymbolDisplayPartsDocumentationAndSymbolKind(
      checker: ts.TypeChecker,
      symbol: ts.Symbol,
      source: ts.SourceFile,
      scope: ts.Node,
      location: ts.Node,
      meaning: number,
      alias: undefined,
      longest: number,
    ): Pick<ts.QuickInfo, "displayParts" | "documentation">;
  };
}

export function hoverInternalsOf(compiler: typeof ts): HoverInternals {
  return compiler as unknown as HoverInternals;
}

/**
 * A new checker. Once it has merged the globals, it lists the files, errors aside, only to search them for another module that
 * exports a name which it is writing. That search is slow, and lets a file have a say in those that do not import it.
 */
export function newChecker(compiler: typeof ts, program: ts.Program): ts.TypeChecker {
  const host = { ...program };
  const checker = hoverInternalsOf(compiler).createTypeChecker(host);
  host.getSourceFiles = () => [];
  return checker;
}

interface Resolving {
  forEachResolvedModule(visit: (found: ts.ResolvedModuleWithFailedLookupLocations) => void, file: ts.SourceFile): void;
}

/** Where each import of a file leads, implied ones too. */
export function importsOf(program: ts.Program, source: ts.SourceFile): (string | undefined)[] {
  const targets: (string | undefined)[] = [];
  (program as unknown as Resolving).forEachResolvedModule(({ resolvedModule }) => {
    targets.push(resolvedModule?.resolvedFileName);
  }, source);
  return targets;
}

interface NameWriter {
  writeSymbol?(symbol: ts.Symbol, enclosing: ts.Node | undefined, ...rest: unknown[]): void;
}

/** Lets `choose` name the symbol to write in place of one, and say that it has no path to search for. */
export function chooseNames(
  checker: ts.TypeChecker,
  choose: (symbol: ts.Symbol) => { symbol: ts.Symbol; isPlain: boolean },
): void {
  const writer = checker as NameWriter;
  const write = writer.writeSymbol;
  if (write === undefined) return;
  writer.writeSymbol = (asked, enclosing, ...rest) => {
    const { symbol, isPlain } = choose(asked);
    write(symbol, isPlain ? undefined : enclosing, ...rest);
  };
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
