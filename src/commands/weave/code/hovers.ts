// What a name's hover says. It must not depend on which names were read before, or a weave after an edit would differ
// from a cold one. So a symbol is always spelled as from its own declaration.
import ts from "typescript";
import {
  chooseNames,
  hoverInternalsOf,
  newChecker,
  searchFewerGlobals,
} from "../../../platform/private-apis/typescript-hovers.js";
import { html } from "../html.js";

const internals = hoverInternalsOf(ts);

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

/** The length at which a type is cut short, as in an editor. */
const LONGEST = 500;

function markupOf({ displayParts = [], documentation }: Pick<ts.QuickInfo, "displayParts" | "documentation">): string {
  const signature = displayParts.map(({ kind, text }) =>
    CLASSES[kind] ? html`<span class="${CLASSES[kind]}">${text}</span>` : text,
  );
  const [summary = ""] = ts.displayPartsToString(documentation).split("\n\n");
  const words = summary.split("`").map((piece, index) => (index % 2 === 0 ? piece : html`<code>${piece}</code>`));
  return html`<code class="signature">${signature}</code>${summary !== "" && html`<p>${words}</p>`}`.markup;
}

/** A variable, a function or an import that is in no namespace. */
function isPlain({ flags, declarations: [declaration] = [] }: ts.Symbol): boolean {
  if (!(flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.Alias))) return false;
  const owner = ts.findAncestor(declaration?.parent, (node) => ts.isFunctionLike(node) || ts.isModuleBlock(node));
  return owner === undefined || !ts.isModuleBlock(owner);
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

/** `Array<T>.length` for `Array<string>.length`. The checker gives either, depending on what it has met before. */
function genericOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const [root, other] = symbol.flags & ts.SymbolFlags.Transient ? checker.getRootSymbols(symbol) : [];
  const isAlike = root?.name === symbol.name && checker.getTypeOfSymbol(root) === checker.getTypeOfSymbol(symbol);
  return isAlike && !other ? root : symbol;
}

interface Known {
  readonly type: ts.Type;
  readonly meaning: number;
  readonly markup: string;
}

/** A checker of its own, with the hovers that it has given. */
export class Hovers {
  readonly checker: ts.TypeChecker;
  /** By symbol, and then by the signature that is called, or else the type. */
  readonly #known = new Map<ts.Symbol, Map<ts.Signature | ts.Type, Known>>();
  /** All imports of one thing under its own name read the same, so the first stands for them. */
  readonly #imports = new Map<ts.Symbol, ts.Symbol>();

  constructor(program: ts.Program) {
    this.checker = newChecker(ts, program);
    chooseNames(this.checker, (symbol) => ({ symbol: genericOf(this.checker, symbol), isPlain: isPlain(symbol) }));
    searchFewerGlobals(this.checker.resolveName("globalThis", undefined, ts.SymbolFlags.Module, false), mayLeadOn);
  }

  /** The markup for a name, given the symbol that the checker has for it. */
  at(node: ts.MemberName, found: ts.Symbol): string {
    const { checker } = this;
    if (checker.isUnknownSymbol(found)) return markupOf({ displayParts: [{ kind: "keyword", text: "any" }] });
    const symbol = this.#expectedProperty(node) ?? found;
    const meaning = internals.getMeaningFromLocation(node);
    const [owner, scope] = this.#representative(symbol);
    const callee = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
    const { parent } = callee;
    // Each overload and accessor, and each use as a tag, shows a signature of its own.
    const isOwn =
      ts.isFunctionLike(parent) || ts.isJsxOpeningLikeElement(parent) || ts.isTaggedTemplateExpression(parent);
    if (scope === undefined || isOwn || node.text === "this") return this.#spell(symbol, node.parent, node, meaning);
    const isCalled = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === callee;
    const type = checker.getTypeOfSymbolAtLocation(symbol, node);
    const key = isCalled ? checker.getResolvedSignature(parent) : type;
    // A call that fails has a signature in common with other such calls, of any kind.
    if (key === undefined || (isCalled && !(key as ts.Signature).declaration))
      return this.#spell(symbol, scope, node, meaning);
    const all = this.#known.get(owner) ?? new Map<ts.Signature | ts.Type, Known>();
    const known = all.get(key);
    if (known?.type === type && known.meaning === meaning) return known.markup;
    const markup = this.#spell(symbol, scope, node, meaning);
    this.#known.set(owner, all.set(key, { type, meaning, markup }));
    return markup;
  }

  #spell(symbol: ts.Symbol, scope: ts.Node, node: ts.Node, meaning: number): string {
    const { getSymbolDisplayPartsDocumentationAndSymbolKind: display } = internals.SymbolDisplay;
    return markupOf(display(this.checker, symbol, scope.getSourceFile(), scope, node, meaning, undefined, LONGEST));
  }

  /** For a key of an object literal: the property of the type that is expected there, which has the documentation. */
  #expectedProperty(node: ts.Node): ts.Symbol | undefined {
    const element = internals.getContainingObjectLiteralElement(node);
    const type = element && this.checker.getContextualType(element.parent);
    const [only, other] = type
      ? internals.getPropertySymbolsFromContextualType(element, this.checker, type, false)
      : [];
    return other ? undefined : only;
  }

  /** The symbol that stands for one, and the declaration that it is spelled from. */
  #representative(symbol: ts.Symbol): [ts.Symbol, ts.Node | undefined] {
    const [declaration, other] = symbol.declarations ?? [];
    if (!declaration || other || !ts.isImportSpecifier(declaration) || declaration.propertyName)
      return [symbol, declaration];
    const target = this.checker.getAliasedSymbol(symbol);
    if (target.name !== symbol.name) return [symbol, declaration];
    if (!this.#imports.has(target)) this.#imports.set(target, symbol);
    return [this.#imports.get(target) as ts.Symbol, target.declarations?.[0]];
  }
}
