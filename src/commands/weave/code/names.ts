// The names of a module, each with its hover and its declaration.

import path from "node:path";
import ts from "typescript";
import { isForeign } from "../../../platform/installation.js";
import { memoized } from "../../../platform/lists.js";
import { isInside } from "../../../platform/paths.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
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

/** The facts of one module. `onOffset` is told how far the work has come. */
export function readNames(
  types: TypeService,
  unit: Unit,
  file: string,
  onOffset: (offset: number) => void,
): ModuleFacts {
  const source = unit.fileAt(file) as ts.SourceFile;
  const checker = unit.program.getTypeChecker();
  const hovers = new Hovers(unit.service, checker);
  const [names, declared] = [[], []] as [number[], number[]];
  const strings = new Map<string, number>();
  const numberOf = (text: string | undefined): number =>
    text === undefined ? -1 : (strings.get(text) ?? strings.set(text, strings.size).size - 1);

  /** Where a row of `declared` starts, or -1 for a declaration outside the project. */
  const rowOf = memoized((declaration: ts.Declaration): number => {
    const name = ts.getNameOfDeclaration(declaration);
    if (name === undefined || !ts.isMemberName(name)) return -1;
    const home = name.getSourceFile();
    const module = types.moduleAt(home.fileName);
    const homeFile = module?.posixPath ?? path.resolve(home.fileName);
    if (module === undefined && (!isInside(types.workspace.selection.root, homeFile) || isForeign(homeFile))) return -1;
    const start = name.getStart(home);
    const line = module ? -1 : home.getLineAndCharacterOfPosition(start).line;
    const row = [
      numberOf(name.text),
      numberOf(homeFile),
      start,
      line,
      numberOf(module?.kind === "test" ? undefined : kindOf(declaration)),
    ];
    return declared.push(...row) - row.length;
  });

  function add(node: ts.MemberName): void {
    onOffset(node.end);
    const symbol = checker.getSymbolAtLocation(node);
    if (symbol === undefined) return;
    const [start, hover] = [node.getStart(source), numberOf(hovers.at(node, symbol))];
    const declaration = declarationOf(checker, node, symbol);
    names.push(start, node.end - start, hover, declaration ? rowOf(declaration) : -1);
  }

  const unvisited: ts.Node[] = [source];
  for (let node = unvisited.pop(); node; node = unvisited.pop()) {
    if (ts.isMemberName(node)) add(node);
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) unvisited.push(child);
  }
  const text = types.moduleAt(file)?.expansion.text ?? source.text;
  return { text, names: Int32Array.from(names), declared: Int32Array.from(declared), strings: [...strings.keys()] };
}
