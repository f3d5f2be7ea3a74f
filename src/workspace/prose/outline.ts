// The declarations of one JavaScript or TypeScript file that prose can name: those at the top level, and their members.

import type { Comment, Node } from "oxc-parser";
import type { Range } from "../../../tangle/document.js";
import { library } from "../../platform/libraries.js";
import { unexported } from "../../platform/script-names.js";
import { namesIn, nodesOf } from "../../platform/syntax-tree.js";

/** All that one file declares under one name. A class and an interface of that name are one declaration. */
export interface Declaration {
  /** With its owners, as in `Parser.next`. */
  readonly name: string;
  /** Where the last word of that name is first written. */
  readonly nameStart: number;
  /** Each statement or member that declares it, with its doc comment. */
  readonly ranges: Range[];
  /** The names of what it extends. */
  readonly bases: string[];
  /** Only its type can tell all of its members. */
  isOpen: boolean;
  /** It is the new name in `export { a as b }`. */
  readonly isAlias: boolean;
}

export interface Outline {
  readonly declarations: ReadonlyMap<string, Declaration>;
  readonly imported: ReadonlySet<string>;
  /** It has a syntax error, so declarations may be missing. */
  readonly isBroken: boolean;
}

function wordOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Identifier") return node.name;
  if (node?.type === "PrivateIdentifier") return `#${node.name}`;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

function withoutTypes(node: Node | null): Node | null {
  return node?.type === "TSAsExpression" || node?.type === "TSSatisfiesExpression"
    ? withoutTypes(node.expression)
    : node;
}

/** Undefined if they cannot all be seen. */
function membersOf(node: Node | null | undefined): readonly Node[] | undefined {
  switch (node?.type) {
    case "ClassDeclaration":
    case "ClassExpression":
    case "TSInterfaceDeclaration":
      return node.body.body;
    case "TSModuleDeclaration":
      return node.body?.body;
    case "TSEnumDeclaration":
      return node.body.members;
    case "TSTypeLiteral":
      return node.members;
    case "ObjectExpression":
      return node.properties;
    case "TSTypeAliasDeclaration":
      return membersOf(node.typeAnnotation);
    case "VariableDeclarator":
      return node.id.type === "Identifier" ? membersOf(withoutTypes(node.init)) : undefined;
    case "Property":
      return membersOf(withoutTypes(node.value));
    case "TSPropertySignature":
      return membersOf(node.typeAnnotation?.typeAnnotation);
    default:
      return undefined;
  }
}

function basesOf(node: Node): (Node | null)[] {
  if (node.type === "TSInterfaceDeclaration") return node.extends.map(({ expression }) => expression);
  return node.type === "ClassDeclaration" && node.superClass ? [node.superClass] : [];
}

function isRequire(node: Node | null): boolean {
  if (node?.type === "MemberExpression") return isRequire(node.object);
  return node?.type === "CallExpression" && wordOf(node.callee) === "require";
}

/** The names that a statement or a member declares, each with the node that has its members. */
function namesOf(node: Node): [name: Node, owner: Node][] {
  if (node.type === "VariableDeclaration")
    return node.declarations.flatMap((one) => {
      const names = isRequire(one.init) ? [] : namesIn(one.id);
      const words = one.id.type === "Identifier" ? [one.id] : nodesOf(one.id);
      return names.map((name): [Node, Node] => [words.findLast((word) => wordOf(word) === name) as Node, one]);
    });
  if (node.type === "TSParameterProperty")
    return [[node.parameter.type === "AssignmentPattern" ? node.parameter.left : node.parameter, node]];
  if (node.type === "ExpressionStatement" && node.expression.type === "AssignmentExpression") {
    // CommonJS: `exports.name = …`.
    const { left } = node.expression;
    const owner = left.type === "MemberExpression" && !left.computed ? left.object : undefined;
    const isExport = wordOf(owner?.type === "MemberExpression" ? owner.property : owner) === "exports";
    return isExport && left.type === "MemberExpression" ? [[left.property, node]] : [];
  }
  if ("key" in node) return "computed" in node && node.computed ? [] : [[node.key, node]];
  return "id" in node && node.id && node.type !== "TSImportEqualsDeclaration" ? [[node.id, node]] : [];
}

export function outlineOf(file: string, text: string): Outline {
  const options = /\.[cm]?js$/i.test(file) ? ({ lang: "jsx" } as const) : {};
  const { program, comments, errors } = library("oxc-parser").parseSync(file, text, options);
  const declarations = new Map<string, Declaration>();
  const docComments = new Map<number, Comment>();
  for (const comment of comments.filter(({ type, value }) => type === "Block" && value.startsWith("*")))
    docComments.set(
      comment.end + (/^[ \t]*\n?[ \t]*/.exec(text.slice(comment.end, comment.end + 200))?.[0].length ?? 0),
      comment,
    );

  function add(name: string, nameStart: number, whole: Node, isAlias = false): Declaration {
    const inner = unexported(whole);
    // A decorator may stand before `export`.
    const start = Math.min(whole.start, ("decorators" in inner && inner.decorators?.[0]?.start) || whole.start);
    const found = declarations.get(name) ?? { name, nameStart, ranges: [], bases: [], isOpen: false, isAlias };
    found.ranges.push({ start: docComments.get(start)?.start ?? start, end: whole.end });
    declarations.set(name, found);
    return found;
  }

  function visit(whole: Node, prefix: string): void {
    const node = unexported(whole);
    for (const [word, owner] of namesOf(node)) {
      if (wordOf(word) === undefined) continue;
      const found = add(prefix + wordOf(word), word.start, whole);
      const [members, bases] = [membersOf(owner), basesOf(owner).map(wordOf)];
      found.bases.push(...bases.filter((base) => base !== undefined));
      found.isOpen ||= !members || bases.includes(undefined) || members.some(({ type }) => type === "SpreadElement");
      for (const member of members ?? []) visit(member, `${found.name}.`);
    }
    if (node.type === "MethodDefinition")
      for (const parameter of node.value.params) if (parameter.type === "TSParameterProperty") visit(parameter, prefix);
  }

  for (const statement of program.body) visit(statement, "");
  for (const statement of program.body) {
    const specifiers = statement.type === "ExportNamedDeclaration" ? statement.specifiers : [];
    for (const { exported, local } of specifiers) {
      const name = wordOf(exported) as string;
      if (name !== wordOf(local) && !declarations.has(name)) add(name, exported.start, statement, true).isOpen = true;
    }
    if (statement.type === "ExportDefaultDeclaration") add("default", statement.start, statement, true).isOpen = true;
  }
  const imports = program.body.flatMap((node) => (node.type === "ImportDeclaration" ? node.specifiers : []));
  return { declarations, imported: new Set(imports.map(({ local }) => local.name)), isBroken: errors.length > 0 };
}
