import { declaredBy } from "../../platform/script-names.js";
import type { Fragment } from "./fragment.js";
import type { Body } from "./parse.js";

/** A test's body becomes a function, which can export nothing. What it declares stays, and counts as used. */
export function dropExports({ program, expansion: { text } }: Body, { code }: Fragment): void {
  for (const node of program.body) {
    if (!node.type.startsWith("Export")) continue;
    const inner = "declaration" in node ? node.declaration : null;
    if (inner === null) {
      code.remove(node.start, node.end).appendLeft(node.start, ";");
      continue;
    }
    const names = declaredBy(node);
    // Decorators may stand before the keyword.
    const keyword = /\bexport\s+(?:default\b)?/.exec(text.slice(node.start, node.end));
    const start = node.start + (keyword?.index ?? 0);
    code.remove(start, start + (keyword?.[0].length ?? 0));
    if (names.length === 0) code.appendLeft(start, ";void (").appendLeft(inner.end, ");");
    else if (!inner.type.startsWith("TS")) code.appendLeft(node.end, `;void [${names}];`);
  }
}
