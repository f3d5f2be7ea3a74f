import path from "node:path";
import ts from "typescript";
import { isForeign } from "../../../platform/installation.js";
import { isInside } from "../../../platform/paths.js";
import { searchFewerGlobals, writeLocalsPlainly } from "../../../platform/private-apis/typescript-names.js";
import { keepCompilerCode } from "../../../typescript/compiler.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import { type Html, html } from "../html.js";
import { type Declared, type TypeFacts, typedIn } from "./facts.js";

/** The style sheet's class for each kind of TypeScript's display parts. */
const CLASSES: Record<string, string> = {
  keyword: "k",
  stringLiteral: "s",
  numericLiteral: "n",
  functionName: "f",
  methodName: "f",
  className: "t",
  interfaceName: "t",
  aliasName: "t",
  enumName: "t",
  typeParameterName: "t",
};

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

function hoverOf({ displayParts = [], documentation }: ts.QuickInfo): Html {
  const signature = displayParts.map(({ kind, text }) =>
    CLASSES[kind] ? html`<span class="${CLASSES[kind]}">${text}</span>` : text,
  );
  const [summary = ""] = ts.displayPartsToString(documentation).split("\n\n");
  const words = summary.split("`").map((piece, index) => (index % 2 === 0 ? piece : html`<code>${piece}</code>`));
  return html`<code class="signature">${signature}</code>${summary !== "" && html`<p>${words}</p>`}`;
}

/** A parameter, or a variable that no other module or namespace can see. */
function isLocal({ flags, valueDeclaration: declaration }: ts.Symbol): boolean {
  if (!(flags & ts.SymbolFlags.Variable) || declaration === undefined) return false;
  return ts.findAncestor(declaration.parent, (node) => ts.isFunctionLike(node)) !== undefined;
}

/** Whether a global may be part of another symbol's name: an alias, or a variable such as `Math`, whose type has a name. */
function mayLeadOn({ flags, valueDeclaration: declaration }: ts.Symbol): boolean {
  if (flags & ts.SymbolFlags.Alias) return true;
  return (
    declaration !== undefined &&
    ts.isVariableDeclaration(declaration) &&
    !(declaration.type && ts.isTypeLiteralNode(declaration.type))
  );
}

/** Gives values their numbers, in order of first appearance. */
class Numbered<Key, Value> {
  readonly values: Value[] = [];
  readonly #numbers = new Map<Key, number>();

  /** -1 if `make` gives nothing. */
  numberOf(key: Key, make: () => Value | undefined): number {
    if (!this.#numbers.has(key)) {
      const value = make();
      this.#numbers.set(key, value === undefined ? -1 : this.values.push(value) - 1);
    }
    return this.#numbers.get(key) as number;
  }
}

interface Tables {
  readonly hovers: Numbered<string, string>;
  readonly declared: Numbered<ts.Node, Declared>;
}

/** Reads the type and the definition of each name in one program. */
class NameReader {
  readonly #types: TypeService;
  readonly #unit: Unit;
  readonly #checker: ts.TypeChecker;
  readonly #tables: Tables;
  /** A symbol reads the same wherever its type, or the signature that is called, is the same. */
  readonly #hovers = new Map<unknown, Map<unknown, number>>();
  /** All imports of one thing under its own name read the same, so the first stands for them. */
  readonly #imports = new Map<ts.Symbol, ts.Symbol>();

  constructor(types: TypeService, unit: Unit, tables: Tables) {
    this.#types = types;
    this.#unit = unit;
    this.#checker = unit.program.getTypeChecker();
    this.#tables = tables;
    writeLocalsPlainly(this.#checker, isLocal);
    searchFewerGlobals(this.#checker.resolveName("globalThis", undefined, ts.SymbolFlags.Module, false), mayLeadOn);
  }

  read(source: ts.SourceFile, onOffset: (offset: number) => void): Int32Array {
    const rows: number[] = [];
    const unvisited: ts.Node[] = [source];
    for (let node = unvisited.pop(); node; node = unvisited.pop()) {
      if (ts.isMemberName(node)) {
        onOffset(node.end);
        const symbol = this.#checker.getSymbolAtLocation(node);
        const start = node.getStart(source);
        if (symbol)
          rows.push(start, node.end - start, this.#hoverOf(node, source, symbol), this.#definitionOf(node, symbol));
      }
      const children: ts.Node[] = [];
      node.forEachChild((child) => void children.push(child));
      for (const child of children.reverse()) unvisited.push(child);
    }
    return Int32Array.from(rows);
  }

  #representative(symbol: ts.Symbol): ts.Symbol {
    const [declaration, other] = symbol.declarations ?? [];
    if (!declaration || other || !ts.isImportSpecifier(declaration) || declaration.propertyName) return symbol;
    const target = this.#checker.getAliasedSymbol(symbol);
    if (target.name !== symbol.name) return symbol;
    if (!this.#imports.has(target)) this.#imports.set(target, symbol);
    return this.#imports.get(target) as ts.Symbol;
  }

  #hoverOf(node: ts.Node, source: ts.SourceFile, symbol: ts.Symbol): number {
    const callee = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
    const { parent } = callee;
    const isCalled = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === callee;
    const key = isCalled ? this.#checker.getResolvedSignature(parent) : this.#checker.getTypeAtLocation(node);
    const owner = this.#representative(symbol);
    const known = this.#hovers.get(owner) ?? new Map<unknown, number>();
    this.#hovers.set(owner, known);
    if (!known.has(key)) {
      const info = this.#unit.service.getQuickInfoAtPosition(source.fileName, node.getStart(source));
      const markup = info && hoverOf(info).markup;
      known.set(key, markup === undefined ? -1 : this.#tables.hovers.numberOf(markup, () => markup));
    }
    return known.get(key) as number;
  }

  #definitionOf(node: ts.Node, symbol: ts.Symbol): number {
    const checker = this.#checker;
    const value =
      (ts.isShorthandPropertyAssignment(node.parent) && checker.getShorthandAssignmentValueSymbol(node.parent)) ||
      symbol;
    const target = value.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(value) : value;
    const declaration = target.valueDeclaration ?? target.declarations?.[0];
    const name = ts.getNameOfDeclaration(declaration);
    return declaration && name && ts.isMemberName(name)
      ? this.#tables.declared.numberOf(name, () => this.#declared(name, declaration))
      : -1;
  }

  #declared(name: ts.MemberName, declaration: ts.Node): Declared | undefined {
    const source = name.getSourceFile();
    const module = this.#types.moduleAt(source.fileName);
    const file = module?.posixPath ?? path.resolve(source.fileName);
    if (module === undefined && (!isInside(this.#types.workspace.selection.root, file) || isForeign(file)))
      return undefined;
    const start = name.getStart(source);
    const line = module ? undefined : source.getLineAndCharacterOfPosition(start).line;
    return { name: name.text, file, start, line, kind: module?.kind === "test" ? undefined : kindOf(declaration) };
  }
}

/** Characters between two reports of progress. */
const STRIDE = 4000;

/** The types and definitions of the names in all JavaScript and TypeScript, as they are in the whole program. */
export function readTypes(
  types: TypeService,
  onProgress: (done: number, total: number) => void,
): Omit<TypeFacts, "stamps"> {
  const { modules: wanted, key } = typedIn(types.update());
  const total = [...wanted.values()].reduce((sum, { expansion }) => sum + expansion.text.length, 0);
  const tables: Tables = { hovers: new Numbered(), declared: new Numbered() };
  const modules = new Map<string, { text: string; names: Int32Array }>();
  let done = 0;
  let next = 0;
  const onOffset = (offset: number): void => {
    if (done + offset < next) return;
    next = done + offset + STRIDE;
    onProgress(done + offset, total);
  };
  for (const unit of types.units) {
    const files = unit.job.roots.filter((file) => wanted.has(file) && !modules.has(file));
    if (files.length === 0) continue;
    const reader = new NameReader(types, unit, tables);
    for (const source of files.flatMap((file) => unit.program.getSourceFile(file) ?? [])) {
      const names = reader.read(source, onOffset);
      modules.set(source.fileName, { text: source.text, names });
      done += source.text.length;
    }
  }
  keepCompilerCode();
  return { key, modules, hovers: tables.hovers.values, declared: tables.declared.values };
}
