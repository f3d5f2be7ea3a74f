// An example may declare a name again, as if it were typed into a REPL. All declarations but the last get a suffix.

import type { Node } from "oxc-parser";
import { append } from "../../platform/lists.js";
import { declaredBy, freeNames, unexported } from "../../platform/script-names.js";
import type { Fragment } from "../tests/fragment.js";
import type { Body } from "../tests/parse.js";
import { alternativesIn } from "./alternatives.js";

/** The name that a variable has at an offset. */
export type NameAt = (name: string, offset: number) => string;

/** Interfaces, enums and namespaces are left out, because a second declaration adds to the first. */
function namesDeclaredBy(statement: Node, repeats: ReadonlySet<Node>): string[] {
  const node = unexported(statement);
  if (node.type === "ImportDeclaration")
    return node.specifiers.flatMap((one) => (repeats.has(one) ? [] : one.local.name));
  const standsAlone = /^(?:Variable|Function|Class|TSTypeAlias)Declaration$/.test(node.type);
  return standsAlone && !repeats.has(statement) ? declaredBy(node) : [];
}

/** A type and a value can share a name, and `var` can repeat one. */
function thoseThatClash(all: Node[]): Node[] {
  const values = all.filter((one) => unexported(one).type !== "TSTypeAliasDeclaration");
  if (values.length === 0) return all;
  return values.every((one) => one.type === "VariableDeclaration" && one.kind === "var") ? [] : values;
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
    for (const name of namesDeclaredBy(statement, repeats)) append(declarations, name, statement);
  for (const [name, all] of declarations) {
    const clashing = thoseThatClash(all);
    if (clashing.length > 1) declarations.set(name, clashing);
    else declarations.delete(name);
  }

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
