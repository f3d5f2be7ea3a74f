import path from "node:path";
import ts from "typescript";
import { toDocument } from "../../../../tangle/mapping/positions.js";
import { isScript, isScriptLanguage } from "../../../../tangle/script/kind.js";
import { isForeign } from "../../../platform/installation.js";
import { isInside } from "../../../platform/paths.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import type { VirtualModule } from "../../../workspace/modules.js";
import { type Html, html } from "../html.js";
import { lineAnchor } from "../site.js";
import { linkTo, type Weaving } from "../weaving.js";
import { languageOfRoot } from "./colours.js";
import type { Definition } from "./notes.js";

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

/** Notes the type and the definition of each name in one program. */
class NameReader {
  readonly #weaving: Weaving;
  readonly #types: TypeService;
  readonly #unit: Unit;
  readonly #checker: ts.TypeChecker;
  readonly #definitions: Map<string, Definition>;
  /** A symbol reads the same wherever its type, or the signature that is called, is the same. */
  readonly #hovers = new Map<ts.Symbol, Map<unknown, string | undefined>>();

  constructor(weaving: Weaving, types: TypeService, unit: Unit, definitions: Map<string, Definition>) {
    this.#weaving = weaving;
    this.#types = types;
    this.#unit = unit;
    this.#checker = unit.program.getTypeChecker();
    this.#definitions = definitions;
  }

  read(source: ts.SourceFile, module: VirtualModule, onOffset: (offset: number) => void): void {
    const unvisited: ts.Node[] = [source];
    for (let node = unvisited.pop(); node; node = unvisited.pop()) {
      if (ts.isMemberName(node)) {
        onOffset(node.end);
        this.#note(node, source, module);
      }
      const children: ts.Node[] = [];
      node.forEachChild((child) => void children.push(child));
      for (const child of children.reverse()) unvisited.push(child);
    }
  }

  #note(node: ts.MemberName, source: ts.SourceFile, module: VirtualModule): void {
    const { notes, references } = this.#weaving;
    const origin = toDocument(module.expansion.spans, node.getStart(source));
    const entry = origin && references.entryAt(origin.document, origin.offset);
    if (entry === undefined || origin === undefined || notes.namesIn(origin.document).has(origin.offset)) return;
    const symbol = this.#checker.getSymbolAtLocation(node);
    if (symbol === undefined || !origin.document.text.startsWith(node.text, origin.offset)) return;
    const definition = this.#definitionOf(node, symbol);
    const isDefining =
      definition !== undefined && this.#definitions.get(`${origin.offset} ${origin.document.path}`) === definition;
    if (!isDefining) definition?.users.add(entry);
    const name = {
      end: origin.offset + node.text.length,
      hover: this.#hoverOf(node, source, symbol),
      definition,
      isDefining,
    };
    notes.namesIn(origin.document).set(origin.offset, name);
  }

  #hoverOf(node: ts.Node, source: ts.SourceFile, symbol: ts.Symbol): string | undefined {
    const callee = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
    const { parent } = callee;
    const isCalled = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === callee;
    const key = isCalled ? this.#checker.getResolvedSignature(parent) : this.#checker.getTypeAtLocation(node);
    const known = this.#hovers.get(symbol) ?? new Map<unknown, string | undefined>();
    this.#hovers.set(symbol, known);
    if (!known.has(key)) {
      const info = this.#unit.service.getQuickInfoAtPosition(source.fileName, node.getStart(source));
      known.set(key, info && this.#weaving.notes.addHover(hoverOf(info)));
    }
    return known.get(key);
  }

  #definitionOf(node: ts.Node, symbol: ts.Symbol): Definition | undefined {
    const checker = this.#checker;
    const value =
      (ts.isShorthandPropertyAssignment(node.parent) && checker.getShorthandAssignmentValueSymbol(node.parent)) ||
      symbol;
    const target = value.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(value) : value;
    const declaration = target.valueDeclaration ?? target.declarations?.[0];
    const name = ts.getNameOfDeclaration(declaration);
    return declaration && name && ts.isMemberName(name) ? this.#define(name, declaration) : undefined;
  }

  #define(name: ts.MemberName, declaration: ts.Node): Definition | undefined {
    const weaving = this.#weaving;
    const { project, references, notes, site } = weaving;
    const source = name.getSourceFile();
    const module = this.#types.moduleAt(source.fileName);
    const start = name.getStart(source);
    const origin = module && toDocument(module.expansion.spans, start);
    const file = origin?.document.path ?? path.resolve(source.fileName);
    const key = `${origin?.offset ?? start} ${file}`;
    if (this.#definitions.has(key)) return this.#definitions.get(key);
    const entry = origin && references.entryAt(origin.document, origin.offset);
    const isPlain = module === undefined && isInside(project.root, file) && !isForeign(file);
    // A name that is put together from two chunks has no place to carry an anchor.
    if (entry ? !origin.document.text.startsWith(name.text, origin.offset) : !isPlain) return undefined;
    const page = entry ? linkTo(weaving, entry).page : site.pageOfFile(file);
    const anchor = entry
      ? notes.anchorFor(page, name.text)
      : lineAnchor(source.getLineAndCharacterOfPosition(start).line);
    const kind = module?.kind === "test" ? undefined : kindOf(declaration);
    const definition = { name: name.text, link: { page, anchor }, entry, kind, users: new Set<never>() };
    this.#definitions.set(key, definition);
    notes.definitions.push(definition);
    return definition;
  }
}

/** Notes the types and definitions of the names in all JavaScript and TypeScript, as they are in the whole program. */
export function noteTypes(weaving: Weaving, types: TypeService): void {
  const { project, references, progress } = weaving;
  progress("Finding types", 0, 1);
  types.update();
  const isWanted = (module: VirtualModule | undefined): module is VirtualModule =>
    module?.project === project &&
    references.entriesOf(module.chunk).length > 0 &&
    isScript(module.file) &&
    // noweb's `*` may be in any language.
    (module.chunk.name !== "*" || isScriptLanguage(languageOfRoot(module.chunk, module.expansion.text)));
  const total = [...types.files.modules.values()]
    .filter(isWanted)
    .reduce((sum, { expansion }) => sum + expansion.text.length, 0);
  const definitions = new Map<string, Definition>();
  let done = 0;
  for (const unit of types.units) {
    const modules = unit.job.roots.map((file) => types.moduleAt(file)).filter(isWanted);
    const reader = modules.length > 0 ? new NameReader(weaving, types, unit, definitions) : undefined;
    for (const module of modules) {
      const source = unit.program.getSourceFile(module.posixPath);
      if (source) reader?.read(source, module, (offset) => progress("Finding types", done + offset, total));
      done += module.expansion.text.length;
    }
  }
}
