import type { Root as Hast } from "hast";
import type { Nodes, Root, RootContent } from "mdast";
import remarkFrontmatter from "remark-frontmatter";
import remarkGfm from "remark-gfm";
import remarkMath from "remark-math";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { parseDocument } from "yaml";
import type { Memo } from "../memo.js";
import { TOKEN_START } from "./slots.js";
import type { Parsed } from "./tree.js";

const later = unified().use(remarkParse).use(remarkGfm).use(remarkMath);
const first = later().use(remarkFrontmatter);
const toHast = unified().use(remarkRehype, { allowDangerousHtml: true });

/** As in the tangle: a first line that is no key makes it a rule, and not front matter. */
const FRONT_MATTER = /^---[ \t]*\n[\w"'-]+:/;

/** The parser's time grows with the square of the quotes and lists that a line is in. */
const TOO_DEEP = /^(?: {0,3}(?:>|[-*+] (?![-*+ ]*$)|\d{1,9}[.)] )){100}/m;

function labelsOf(tree: Root): string[] {
  const labels: string[] = [];
  visit(tree, (node) => {
    if (node.type === "definition") labels.push(node.identifier);
    if (node.type === "footnoteDefinition") labels.push(`^${node.identifier}`);
  });
  return labels;
}

/** Mends what the parser could not know: which fences are chunks, that `$5 and $6` is no maths, and that GitHub's maths may be in backticks. */
function fixTree(tree: Root, source: string): void {
  visit(tree, (node: Nodes, index, parent) => {
    if (parent === undefined || index === undefined) return;
    const { start, end } = node.position ?? {};
    const written = source.slice(start?.offset, end?.offset);
    if (node.type === "code" && node.lang?.startsWith(TOKEN_START))
      parent.children[index] = { type: "paragraph", children: [{ type: "text", value: node.lang }] };
    if (
      node.type === "inlineMath" &&
      ((/^\$\s|\s\$$/.test(written) && !written.startsWith("$$")) || /\d/.test(source[end?.offset ?? 0] ?? ""))
    )
      parent.children[index] = { type: "text", value: written };
    if (node.type === "inlineMath" && /^\$`.+`\$$/s.test(written))
      node.data = { ...node.data, hChildren: [{ type: "text", value: node.value.slice(1, -1) }] };
  });
}

function parsePiece(piece: string, index: number, labels: readonly string[]): Root {
  // Stand-ins for the definitions of other pieces, without which a reference is only text.
  const source = piece + labels.map((label) => `\n\n[${label}]: x`).join("");
  const tree = (index === 0 && FRONT_MATTER.test(piece) ? first : later).parse(source);
  tree.children = tree.children.filter(({ position }) => (position?.start.offset ?? 0) < piece.length);
  fixTree(tree, source);
  // They take more memory than the rest of the tree.
  visit(tree, (node) => {
    node.position = undefined;
  });
  return tree;
}

function frontMatterOf(node: RootContent | undefined): Pick<Parsed, "title" | "author" | "language"> {
  const data = node?.type === "yaml" ? parseDocument(node.value) : undefined;
  const text = (key: string): string | undefined => {
    const value: unknown = data?.get(key);
    return typeof value === "string" || typeof value === "number" ? String(value) : undefined;
  };
  return { title: text("title"), author: text("author"), language: text("lang") };
}

export function parseMarkdown(
  pieces: readonly string[],
  parses: Memo<object>,
  onPiece: (piece: string) => void,
): Parsed {
  const parsed = (piece: string, index: number, labels: readonly string[] = []): Root =>
    parses.get(`markdown ${index === 0} ${JSON.stringify(labels)} ${piece}`, () =>
      parsePiece(piece, index, labels),
    ) as Root;
  if (pieces.some((piece) => TOO_DEEP.test(piece))) throw new RangeError("the prose is nested too deeply");
  // Without definitions no piece depends on another, and so the Markdown trees of all need never be held at once.
  if (!pieces.some((piece) => piece.includes("]:"))) {
    let front = {};
    const children = pieces.flatMap((piece, index): Hast["children"] => {
      onPiece(piece);
      const tree = parsed(piece, index);
      if (index === 0) front = frontMatterOf(tree.children[0]);
      const blocks = (toHast.runSync(tree) as Hast).children;
      return index > 0 && blocks.length > 0 ? [{ type: "text", value: "\n" }, ...blocks] : blocks;
    });
    return { ...front, tree: { type: "root", children } };
  }
  const trees = pieces.map((piece, index) => {
    onPiece(piece);
    return parsed(piece, index);
  });
  const labels = new Set(trees.flatMap(labelsOf));
  const children = trees.flatMap((tree, index) => {
    if (labels.size === 0) return tree.children;
    const piece = pieces[index] as string;
    const mentioned = Array.from(piece.matchAll(/\[([^[\]]+)\]/g), ([, label = ""]) =>
      label.trim().replace(/\s+/g, " ").toLowerCase(),
    );
    const own = new Set(labelsOf(tree));
    const foreign = [...new Set(mentioned)].filter((label) => labels.has(label) && !own.has(label));
    return (foreign.length > 0 ? parsed(piece, index, foreign) : tree).children;
  });
  return { ...frontMatterOf(children[0]), tree: toHast.runSync({ type: "root", children }) as Hast };
}
