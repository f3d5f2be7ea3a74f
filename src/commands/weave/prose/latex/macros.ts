import { isMacro, isString, type Node, type Stream, textOf, writtenOf } from "./stream.js";

interface Macro {
  readonly count: number;
  /** For a first argument that may be left out. */
  readonly fallback: readonly Node[] | undefined;
  readonly body: readonly Node[];
}

/** Nodes that the macros of a document may put out in all. A macro that calls itself would never end. */
const BUDGET = 500_000;

function substituted(body: readonly Node[], args: readonly (readonly Node[])[]): Node[] {
  return body.flatMap((node, index): readonly Node[] => {
    if (isString(node, "#")) return [];
    if (node.type === "group") return [{ ...node, content: substituted(node.content, args) }];
    if (node.type !== "string" || !isString(body[index - 1], "#")) return [node];
    return [...(args[Number(node.content[0]) - 1] ?? []), { ...node, content: node.content.slice(1) }];
  });
}

/** The macros and the conditions of TeX that a document defines for itself. */
export class Macros {
  /** Their bodies as text, for KaTeX. */
  readonly forMaths: Record<string, string> = {};
  readonly #defined = new Map<string, Macro>();
  #spent = 0;

  /** Carries out a macro if it is a definition, a condition or one of the document's own. */
  handles(name: string, stream: Stream): boolean {
    if (/^(?:(?:re)?new|provide)command$|^DeclareRobustCommand$/.test(name)) this.#newCommand(stream);
    else if (/^[gex]?def$/.test(name)) this.#def(stream);
    else if (name === "DeclareMathOperator" || name === "DeclarePairedDelimiter") this.#declare(name, stream);
    else if (name === "let") this.#let(stream);
    else if (name === "else") this.#skipBranch(stream);
    else if (/^if(?!thenelse)/.test(name)) this.#choose(name, stream);
    else return this.#expand(name, stream);
    return true;
  }

  #define(name: Node | undefined, macro: Macro): void {
    // One that works on TeX's insides would only put those out.
    const text = macro.body.map(writtenOf).join("");
    if (name?.type !== "macro") return;
    this.#defined.set(
      name.content,
      /\\\w+@|\\[vh](?:box|top|rule)\b/.test(text) ? { ...macro, body: this.#echo(macro.count) } : macro,
    );
    this.forMaths[`\\${name.content}`] = text.replace(/^\$(.*)\$$/s, "$1");
  }

  #echo(count: number): Node[] {
    return count === 0
      ? []
      : [
          { type: "string", content: "#" },
          { type: "string", content: String(count) },
        ];
  }

  #newCommand(stream: Stream): void {
    stream.takes("*");
    const [name] = stream.argument();
    const count = Math.min(9, Number(textOf(stream.optional() ?? [])) || 0);
    this.#define(name, { count, fallback: stream.optional(), body: stream.argument() });
  }

  #declare(kind: string, stream: Stream): void {
    stream.takes("*");
    const next = (): string => stream.argument().map(writtenOf).join("");
    const name = next().trim();
    this.forMaths[name] =
      kind === "DeclareMathOperator" ? `\\operatorname{${next()}}` : `\\left${next()} #1\\right${next()} `;
  }

  #def(stream: Stream): void {
    const name = stream.take();
    const parameters = stream.until(({ type }) => type === "group" || type === "parbreak");
    this.#define(name, {
      count: Math.min(9, parameters.filter((node) => isString(node, "#")).length),
      fallback: undefined,
      body: stream.argument(),
    });
  }

  #let(stream: Stream): void {
    const name = stream.take();
    stream.skipSpace();
    stream.takes("=");
    const [meaning] = stream.argument();
    const known = meaning?.type === "macro" ? this.#defined.get(meaning.content) : undefined;
    if (known || (meaning && name?.type === "macro" && !isMacro(meaning, name.content)))
      this.#define(name, known ?? { count: 0, fallback: undefined, body: [meaning as Node] });
  }

  /** Of the conditions that we cannot judge, the first branch is taken. */
  #choose(name: string, stream: Stream): void {
    const meanings =
      name === "ifx"
        ? [stream.take(), stream.take()].map((node) =>
            node?.type === "macro" ? this.#defined.get(node.content) : node,
          )
        : [];
    if (name === "iffalse" || meanings[0] !== meanings[1]) this.#skipBranch(stream);
  }

  #skipBranch(stream: Stream): void {
    let depth = 0;
    const skipped = stream.until((node) => {
      if (node.type !== "macro") return false;
      if (depth === 0 && (node.content === "else" || node.content === "fi")) return true;
      depth += Number(/^if(?!thenelse)/.test(node.content)) - Number(node.content === "fi");
      return false;
    });
    // With no end in sight, it was no condition.
    if (stream.take() === undefined) stream.putBack(skipped);
  }

  #expand(name: string, stream: Stream): boolean {
    const macro = this.#defined.get(name);
    if (macro === undefined || this.#spent > BUDGET) return false;
    const { count, fallback, body } = macro;
    const args = Array.from({ length: count }, (_, index) =>
      index === 0 && fallback ? (stream.optional() ?? fallback) : stream.argument(),
    );
    const nodes = substituted(body, args);
    this.#spent += Math.max(10, nodes.length);
    stream.putBack(nodes);
    return true;
  }
}
