// The names of a module, each with its hover and its declaration.
import path from "node:path";
import ts from "typescript";
import { isForeign } from "../../../platform/installation.js";
import { isInside } from "../../../platform/paths.js";
import type { TypeService } from "../../../typescript/service.js";
import type { ModuleFacts } from "./facts.js";
import { Hovers } from "./hovers.js";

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

  read(source: ts.SourceFile, onOffset: (offset: number) => void): ModuleFacts {
    const names: number[] = [];
    const declared: number[] = [];
    const strings = new Map<string, number>();
    const rows = new Map<ts.Node, number>();
    const numberOf = (text: string | undefined): number =>
      text === undefined ? -1 : (strings.get(text) ?? strings.set(text, strings.size).size - 1);
    const rowOf = (declaration: ts.Declaration | undefined): number => {
      const name = ts.getNameOfDeclaration(declaration);
      if (!declaration || !name || !ts.isMemberName(name)) return -1;
      if (!rows.has(name)) {
        const row = this.#declared(name, declaration, numberOf);
        rows.set(name, row ? declared.push(...row) - row.length : -1);
      }
      return rows.get(name) as number;
    };
    const unvisited: ts.Node[] = [source];
    for (let node = unvisited.pop(); node; node = unvisited.pop()) {
      if (ts.isMemberName(node)) {
        onOffset(node.end);
        if (this.#count++ % NAMES_FOR_A_CHECKER === 0) this.#hovers = new Hovers(this.#program);
        const hovers = this.#hovers as Hovers;
        const symbol = hovers.checker.getSymbolAtLocation(node);
        if (symbol === undefined) continue;
        const [start, hover] = [node.getStart(source), numberOf(hovers.at(node, symbol))];
        names.push(start, node.end - start, hover, rowOf(declarationOf(hovers.checker, node, symbol)));
      }
      const children: ts.Node[] = [];
      node.forEachChild((child) => void children.push(child));
      for (const child of children.reverse()) unvisited.push(child);
    }
    return {
      text: source.text,
      names: Int32Array.from(names),
      declared: Int32Array.from(declared),
      strings: [...strings.keys()],
    };
  }

  /** A row of `declared`. Undefined outside the project. */
  #declared(name: ts.MemberName, declaration: ts.Node, numberOf: (text?: string) => number): number[] | undefined {
    const source = name.getSourceFile();
    const module = this.#types.moduleAt(source.fileName);
    const file = module?.posixPath ?? path.resolve(source.fileName);
    if (module === undefined && (!isInside(this.#types.workspace.selection.root, file) || isForeign(file)))
      return undefined;
    const start = name.getStart(source);
    const line = module ? -1 : source.getLineAndCharacterOfPosition(start).line;
    const kind = module?.kind === "test" ? undefined : kindOf(declaration);
    return [numberOf(name.text), numberOf(file), start, line, numberOf(kind)];
  }
}
