// A README often shows several ways to import one name, in one block. The first counts, and the others are only loaded.

import type { Node } from "oxc-parser";
import { declaredBy } from "../../platform/script-names.js";
import type { Fragment } from "../tests/fragment.js";
import type { Body } from "../tests/parse.js";

/** For `const x = require("…")`, the declarator. */
export function requireIn(statement: Node): Node | undefined {
  const [only, more] =
    statement.type === "VariableDeclaration" && statement.kind === "const" ? statement.declarations : [];
  const call = only?.init?.type === "MemberExpression" && !only.init.computed ? only.init.object : only?.init;
  if (more || call?.type !== "CallExpression" || call.arguments[0]?.type !== "Literal") return undefined;
  return call.callee.type === "Identifier" && call.callee.name === "require" ? only : undefined;
}

/** The import specifiers, and the `require` statements, that bind only names which the block has imported already. */
export function alternativesIn({ program }: Body): Set<Node> {
  const seen = new Set<string>();
  const repeats = new Set<Node>();
  const see = (node: Node, names: readonly string[]): void => {
    if (names.length > 0 && names.every((name) => seen.has(name))) repeats.add(node);
    for (const name of names) seen.add(name);
  };
  for (const statement of program.body) {
    if (statement.type === "ImportDeclaration") for (const one of statement.specifiers) see(one, [one.local.name]);
    else if (requireIn(statement)) see(statement, declaredBy(statement));
  }
  return repeats;
}

/** Keeps the alternatives from declaring their names again. */
export function hideAlternatives(body: Body, fragment: Fragment): void {
  for (const node of alternativesIn(body)) {
    if (node.type === "VariableDeclaration") {
      fragment.insert(node.start, ";{ ");
      fragment.insert(node.end, " }");
    } else if (node.type === "ImportSpecifier" && node.imported.start === node.local.start) {
      fragment.insert(node.end, ` as __again${node.start}`);
    } else {
      fragment.insert(node.end, `__again${node.start}`);
    }
  }
}
