// The names of a module, each with its hover and its declaration.
import path from "node:path";
import ts from "typescript";
import { isForeign } from "../../../platform/installation.js";
import { memoized } from "../../../platform/lists.js";
import { isInside } from "../../../platform/paths.js";
import type { TypeService } from "../../../typescript/service.js";
import type { ModuleFacts } from "./facts.js";
import { Hovers } from "./hovers.js";
import type { Range } from "./windows.js";

const INDEXED = new Map([
  [ts.SyntaxKind.FunctionDeclaration, "function"],
  [ts.SyntaxKind.ClassDeclaration, "class"],
  [ts.SyntaxKind.InterfaceDeclaration, "interface"],
  [ts.SyntaxKind.TypeAliasDeclaration, "type"],
  [ts.SyntaxKind.EnumDeclaration, "enum"],
  [ts.SyntaxKind.ModuleDeclaration, "namespace"],
]);

/** What the index calls a declaration. It has those at the top of a module, and their members. */
function kindOf(declaration: ts.Node): string | undefined {
  const { parent } = declaration;
  const isTop = (node: ts.Node): boolean => ts.isSourceFile(node.parent) || ts.isModuleBlock(node.parent);
  if (ts.isVariableDeclaration(declaration))
    return ts.isVariableStatement(parent.parent) && isTop(parent.parent) ? "variable" : undefined;
  if (isTop(declaration)) return INDEXED.get(declaration.kind);
  const isMember = ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isEnumMember(declaration);
  const owner =
    isMember && INDEXED.has(parent.kind) && isTop(parent)
      ? ts.getNameOfDeclaration(parent as ts.Declaration)
      : undefined;
  return owner && `member of ${owner.getText()}`;
}

function declarationOf(checker: ts.TypeChecker, node: ts.Node, symbol: ts.Symbol): ts.Declaration | undefined {
  const value =
    (ts.isShorthandPropertyAssignment(node.parent) && checker.getShorthandAssignmentValueSymbol(node.parent)) || symbol;
  const target = value.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(value) : value;
  return target.valueDeclaration ?? target.declarations?.[0];
}

/** A checker forgets nothing, so a new one takes over after this many names. */
const NAMES_FOR_A_CHECKER = 30_000;

/** A module's facts, as they are gathered. It holds nothing of a syntax tree. */
export class Gathered {
  readonly names: number[] = [];
  readonly #declared: number[] = [];
  readonly #strings = new Map<string, number>();
  /** By the file and the position of the name. */
  readonly #rowsIn = memoized((_: string) => new Map<number, number>());

  numberOf(text: string | undefined): number {
    const strings = this.#strings;
    return text === undefined ? -1 : (strings.get(text) ?? strings.set(text, strings.size).size - 1);
  }

  rowOf(name: ts.Node, make: () => number[] | undefined): number {
    const rows = this.#rowsIn(name.getSourceFile().fileName);
    if (!rows.has(name.pos)) {
      const row = make();
      rows.set(name.pos, row ? this.#declared.push(...row) - row.length : -1);
    }
    return rows.get(name.pos) as number;
  }

  factsOf(text: string): ModuleFacts {
    const [names, declared] = [Int32Array.from(this.names), Int32Array.from(this.#declared)];
    return { text, names, declared, strings: [...this.#strings.keys()] };
  }
}

/** Reads the names of the modules of one program. */
export class NameReader {
  readonly #types: TypeService;
  readonly #program: ts.Program;
  #hovers: Hovers | undefined;
  #count = 0;

  constructor(types: TypeService, program: ts.Program) {
    this.#types = types;
    this.#program = program;
  }

  /** Adds the names that end in a range of a module, in order. */
  read(file: string, [from, to]: Range, facts: Gathered, onOffset: (offset: number) => void): void {
    const source = this.#program.getSourceFile(file) as ts.SourceFile;
    const unvisited: ts.Node[] = [source];
    for (let node = unvisited.pop(); node; node = unvisited.pop()) {
      if (ts.isMemberName(node) && node.end <= to) {
        onOffset(node.end);
        this.#add(node, node.getStart(source), facts);
      }
      const children: ts.Node[] = [];
      node.forEachChild((child) => void (child.end > from && child.pos <= to && children.push(child)));
      for (const child of children.reverse()) unvisited.push(child);
    }
  }

  #add(node: ts.MemberName, start: number, facts: Gathered): void {
    if (this.#count++ % NAMES_FOR_A_CHECKER === 0) this.#hovers = new Hovers(this.#program);
    const hovers = this.#hovers as Hovers;
    const symbol = hovers.checker.getSymbolAtLocation(node);
    if (symbol === undefined) return;
    const hover = facts.numberOf(hovers.at(node, symbol));
    const declaration = declarationOf(hovers.checker, node, symbol);
    const name = ts.getNameOfDeclaration(declaration);
    const isNamed = declaration && name && ts.isMemberName(name);
    const row = isNamed ? facts.rowOf(name, () => this.#declared(name, declaration, facts)) : -1;
    facts.names.push(start, node.end - start, hover, row);
  }

  /** A row of `declared`. Undefined outside the project. */
  #declared(name: ts.MemberName, declaration: ts.Node, facts: Gathered): number[] | undefined {
    const source = name.getSourceFile();
    const module = this.#types.moduleAt(source.fileName);
    const file = module?.posixPath ?? path.resolve(source.fileName);
    if (module === undefined && (!isInside(this.#types.workspace.selection.root, file) || isForeign(file)))
      return undefined;
    const start = name.getStart(source);
    const line = module ? -1 : source.getLineAndCharacterOfPosition(start).line;
    const kind = module?.kind === "test" ? undefined : kindOf(declaration);
    return [facts.numberOf(name.text), facts.numberOf(file), start, line, facts.numberOf(kind)];
  }
}
