// An example may declare a name again, as if it were typed into a REPL. All declarations but the last get a suffix.

import type { Node } from "oxc-parser";
import { append } from "../../platform/lists.js";
import { declaredBy, freeNames, unexported } from "../../platform/script-names.js";
import type { Fragment } from "../tests/fragment.js";
import type { Body } from "../tests/parse.js";
import { alternativesIn } from "./alternatives.js";

/** The name that a variable has at an offset. */
export type NameAt = (name: string, offset: number) => string;

function valuesDeclaredBy(statement: Node, repeats: ReadonlySet<Node>): string[] {
  const node = unexported(statement);
  if (node.type === "ImportDeclaration")
    return node.specifiers.flatMap((one) => (repeats.has(one) ? [] : one.local.name));
  return /^(?:Variable|Function|Class)Declaration$/.test(node.type) && !repeats.has(statement) ? declaredBy(node) : [];
}

/** In `const total = total + 1`, the second name is the earlier variable. */
function isInInitializer(statement: Node, offset: number): boolean {
  const node = unexported(statement);
  const inits = node.type === "VariableDeclaration" ? node.declarations.flatMap(({ init }) => init ?? []) : [];
  return inits.some(({ type, start, end }) => !type.includes("Function") && start <= offset && offset < end);
}

export function renameRedeclared(body: Body, fragment: Fragment): NameAt {
  const repeats = alternativesIn(body);
  const declarations = new Map<string, Node[]>();
  for (const statement of body.program.body)
    for (const name of valuesDeclaredBy(statement, repeats)) append(declarations, name, statement);
  const isVar = (node: Node): boolean => node.type === "VariableDeclaration" && node.kind === "var";
  for (const [name, all] of declarations) if (all.length === 1 || all.every(isVar)) declarations.delete(name);

  const nameAt: NameAt = (name, offset) => {
    const all = declarations.get(name) ?? [];
    const index = Math.max(
      0,
      all.findLastIndex((one) => one.start <= offset && !isInInitializer(one, offset)),
    );
    return index < all.length - 1 ? `${name}__${index + 1}` : name;
  };

  for (const statement of declarations.size > 0 ? body.program.body : []) {
    const specifiers = statement.type === "ImportDeclaration" ? statement.specifiers : [];
    for (const one of specifiers.filter((specifier) => !repeats.has(specifier))) {
      const { name, start, end } = one.local;
      const [renamed, isShorthand] = [
        nameAt(name, start),
        one.type === "ImportSpecifier" && one.imported.start === start,
      ];
      if (renamed !== name) fragment.code.appendLeft(end, isShorthand ? ` as ${renamed}` : renamed.slice(name.length));
    }
    for (const { name, start, end, isShorthand } of freeNames(statement)) {
      const renamed = nameAt(name, start);
      if (renamed !== name) fragment.code.appendLeft(end, isShorthand ? `: ${renamed}` : renamed.slice(name.length));
    }
  }
  return nameAt;
}
