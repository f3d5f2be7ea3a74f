import type { Node } from "@unified-latex/unified-latex-types";
import { parseMinimal } from "@unified-latex/unified-latex-util-parse";
import type { ElementContent } from "hast";

export type { Node };

/** The text of each node of maths or of verbatim code. */
const written = new WeakMap<Node, string>();

export function writtenOf(node: Node): string {
  return written.get(node) ?? "";
}

/** LaTeX's syntax, with no macro known. */
export function parseNodes(source: string): Node[] {
  const { content } = parseMinimal(source);
  const all: Node[] = [...content];
  for (const node of all) {
    written.set(node, source.slice(node.position?.start.offset, node.position?.end.offset));
    if ("content" in node && Array.isArray(node.content)) for (const child of node.content) all.push(child);
  }
  return content;
}

export function text(value: string): ElementContent {
  return { type: "text", value };
}

export function isMacro(node: Node | undefined, name: string): boolean {
  return node?.type === "macro" && node.content === name;
}

export function isString(node: Node | undefined, text: string): boolean {
  return node?.type === "string" && node.content === text;
}

export function textOf(nodes: readonly Node[]): string {
  return nodes
    .map((node) =>
      node.type === "group" ? textOf(node.content) : node.type === "string" ? node.content : writtenOf(node),
    )
    .join("");
}

/** The pieces between the nodes that `isCut`. */
export function splitAt(nodes: readonly Node[], isCut: (node: Node) => boolean): Node[][] {
  const pieces: Node[][] = [[]];
  for (const node of nodes) isCut(node) ? pieces.push([]) : pieces.at(-1)?.push(node);
  return pieces;
}

/** Nodes to be read one by one, as TeX reads them: a macro takes its arguments from what follows, and may put more in front. */
export class Stream {
  readonly #reversed: Node[];

  constructor(nodes: readonly Node[]) {
    this.#reversed = nodes.toReversed();
  }

  get next(): Node | undefined {
    return this.#reversed.at(-1);
  }

  take(): Node | undefined {
    return this.#reversed.pop();
  }

  putBack(nodes: readonly Node[]): void {
    for (const node of nodes.toReversed()) this.#reversed.push(node);
  }

  rest(): Node[] {
    return this.#reversed.splice(0).reverse();
  }

  skipSpace(): void {
    while (this.next?.type === "whitespace" || (this.next?.type === "comment" && !this.next.suffixParbreak))
      this.take();
  }

  takes(text: string): boolean {
    return isString(this.next, text) && this.take() !== undefined;
  }

  /** A group's content, or else one node. */
  argument(): Node[] {
    this.skipSpace();
    const node = this.next?.type === "parbreak" ? undefined : this.take();
    return node?.type === "group" ? node.content : node ? [node] : [];
  }

  optional(): Node[] | undefined {
    if (!this.takes("[")) return undefined;
    const nodes = this.until((node) => isString(node, "]") || node.type === "parbreak");
    this.takes("]");
    return nodes;
  }

  until(isEnd: (node: Node) => boolean): Node[] {
    const nodes: Node[] = [];
    while (this.next && !isEnd(this.next)) nodes.push(this.take() as Node);
    return nodes;
  }

  /** Up to the `\end` of an environment that the parser could not close, because a chunk lay inside it. */
  environment(name: string): Node[] {
    let depth = 1;
    const nodes = this.until((node) => {
      const after = this.#reversed.at(-2);
      if (after?.type === "group" && textOf(after.content) === name)
        depth += Number(isMacro(node, "begin")) - Number(isMacro(node, "end"));
      return depth === 0;
    });
    this.#reversed.splice(-2);
    return nodes;
  }
}
