import type { Node } from "oxc-parser";
import { Lines } from "../../../tangle/lines.js";
import { library } from "../../platform/libraries.js";
import { namesIn } from "../../platform/syntax-tree.js";

/** Whole lines of a script, from `first` up to `last`, that declare one thing. The comment above it is among them. */
export interface Declaration {
  readonly name: string;
  readonly first: number;
  readonly last: number;
}

function nameOf(node: Node | null): string | undefined {
  if (node === null) return undefined;
  if (node.type === "ExportNamedDeclaration") return nameOf(node.declaration);
  if (node.type === "ExportDefaultDeclaration")
    return (/Declaration|Function/.test(node.declaration.type) && nameOf(node.declaration)) || "default";
  if (node.type === "VariableDeclaration")
    return node.declarations.flatMap(({ id }) => namesIn(id)).join(", ") || undefined;
  const id = node.type !== "TSImportEqualsDeclaration" && "id" in node ? node.id : undefined;
  if (id?.type === "Identifier") return id.name;
  return id?.type === "Literal" ? String(id.value) : undefined;
}

/** The top-level declarations of a script. There are none if it cannot be parsed. */
export function declarationsOf(file: string, text: string): Declaration[] {
  const { program, comments, errors } = library("oxc-parser").parseSync(
    file,
    text,
    /\.[cm]?js$/i.test(file) ? { lang: "jsx" } : {},
  );
  if (errors.length > 0) return [];
  const lines = Lines.of(text);
  const items = [
    ...program.body.map((node) => ({ node, name: nameOf(node), isComment: false })),
    ...comments.map((node) => ({ node, name: undefined, isComment: true })),
  ];
  const groups: { name: string | undefined; first: number; last: number; isComment: boolean }[] = [];
  for (const { node, name, isComment } of items.sort((a, b) => a.node.start - b.node.start)) {
    // A decorator may stand before `export`.
    const inner =
      "declaration" in node && node.declaration && "decorators" in node.declaration
        ? node.declaration.decorators?.[0]
        : undefined;
    const [first, last] = [
      lines.lineAt(Math.min(node.start, inner?.start ?? Infinity)),
      lines.lineAt(node.end - 1) + 1,
    ];
    const before = groups.at(-1);
    const isShebang = before?.first === 0 && text.startsWith("#!");
    // What shares a line stays together, and so do a comment and what follows it.
    if (before && (first < before.last || (before.isComment && first === before.last && !isShebang)))
      groups[groups.length - 1] = {
        name: before.name ?? name,
        first: Math.min(first, before.first),
        last: Math.max(last, before.last),
        isComment: before.isComment && isComment,
      };
    else groups.push({ name, first, last, isComment });
  }
  const declarations: Declaration[] = [];
  for (const [index, { name, first, last }] of groups.entries()) {
    // Overloads are one declaration.
    const start =
      name !== undefined && groups[index - 1]?.name === name ? (declarations.pop() as Declaration).first : first;
    if (name !== undefined) declarations.push({ name, first: start, last });
  }
  return declarations;
}
