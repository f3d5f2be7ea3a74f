// What a name's hover says: the language service's quick info, as in an editor.
import ts from "typescript";
import { html } from "../html.js";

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

function markupOf({ displayParts = [], documentation }: Partial<ts.QuickInfo>): string {
  const signature = displayParts.map(({ kind, text }) =>
    CLASSES[kind] ? html`<span class="${CLASSES[kind]}">${text}</span>` : text,
  );
  const [summary = ""] = ts.displayPartsToString(documentation).split("\n\n");
  const words = summary.split("`").map((piece, index) => (index % 2 === 0 ? piece : html`<code>${piece}</code>`));
  return html`<code class="signature">${signature}</code>${summary !== "" && html`<p>${words}</p>`}`.markup;
}

/** Whether a name is used as a value, and reads the same wherever it has the same type. A declaration may not. */
function isPlainUse(node: ts.MemberName): boolean {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.name === node)
    return !ts.isJsxOpeningLikeElement(parent.parent) && !ts.isTaggedTemplateExpression(parent.parent);
  const isNamed = "name" in parent && parent.name === node;
  const isValue = ts.isExpression(parent) || ts.isStatement(parent) || ts.isVariableDeclaration(parent);
  return isValue && !isNamed && !ts.isJsxOpeningLikeElement(parent) && !ts.isTaggedTemplateExpression(parent);
}

/**
 * The hovers of one module. Quick info is slow, so uses that must read the same share one. They do not share across
 * modules, or a weave after an edit would differ from a cold one.
 */
export class Hovers {
  readonly #service: ts.LanguageService;
  readonly #checker: ts.TypeChecker;
  /** By symbol, and then by the signature that is called, or else the type. */
  readonly #known = new Map<ts.Symbol, Map<ts.Signature | ts.Type, string>>();

  constructor(service: ts.LanguageService, checker: ts.TypeChecker) {
    this.#service = service;
    this.#checker = checker;
  }

  at(node: ts.MemberName, symbol: ts.Symbol): string {
    const key = isPlainUse(node) ? this.#keyOf(node, symbol) : undefined;
    const known = this.#known.get(symbol) ?? new Map<ts.Signature | ts.Type, string>();
    const markup = (key && known.get(key)) ?? this.#quickInfoAt(this.#declaredName(node, symbol) ?? node);
    if (key) this.#known.set(symbol, known.set(key, markup));
    return markup;
  }

  #quickInfoAt(node: ts.Node): string {
    return markupOf(this.#service.getQuickInfoAtPosition(node.getSourceFile().fileName, node.getStart()) ?? {});
  }

  /**
   * Where a property is declared, if it has its declared type at this use. At a use, the checker says either
   * `Array<T>.length` or `Array<string>.length`, depending on what it has met before.
   */
  #declaredName(node: ts.MemberName, symbol: ts.Symbol): ts.Node | undefined {
    const [root, other] = symbol.flags & ts.SymbolFlags.Property ? this.#checker.getRootSymbols(symbol) : [];
    const declaration = root?.name === symbol.name && !other ? root.valueDeclaration : undefined;
    if (!root || !declaration || !ts.isPropertyAccessExpression(node.parent)) return undefined;
    const isAlike = this.#checker.getTypeOfSymbol(root) === this.#checker.getTypeOfSymbolAtLocation(symbol, node);
    const isMember = ts.isPropertySignature(declaration) || ts.isPropertyDeclaration(declaration);
    return isAlike && isMember ? declaration.name : undefined;
  }

  #keyOf(node: ts.MemberName, symbol: ts.Symbol): ts.Signature | ts.Type | undefined {
    const callee = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
    const { parent } = callee;
    const isCalled = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === callee;
    if (!isCalled) return this.#checker.getTypeOfSymbolAtLocation(symbol, node);
    // A call that fails has a signature in common with other such calls, of any kind.
    const signature = this.#checker.getResolvedSignature(parent);
    return signature?.declaration && signature;
  }
}
