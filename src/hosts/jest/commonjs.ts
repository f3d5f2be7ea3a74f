// What Babel does to a module for Jest, done to compiled CommonJS without moving a column.

import type { Node } from "oxc-parser";
import { Lines } from "../../../tangle/lines.js";
import type { Mapped } from "../../maps/compose.js";
import { library } from "../../platform/libraries.js";

const HOISTED = new Set(["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"]);
const GLOBALS_IMPORT = /^(?:const|var) \w+ = (?:\w+\()?require\("@jest\/globals"\)/;
/** What the compiler puts first: the directive, its helpers, and the exports' first values. */
const PROLOGUE =
  /^(?:["']use strict|var __\w+ = |Object\.defineProperty\(exports, "__esModule"|exports\..* = void 0;$)/;

/** `jest.mock(…)`, or a chain of such calls. An imported `jest` has become a member of its module. */
function isMockCall(node: Node): boolean {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
  const { object, property } = node.callee;
  const owner = object.type === "MemberExpression" ? object.property : object;
  const isJest = owner.type === "Identifier" && owner.name === "jest";
  return property.type === "Identifier" && HOISTED.has(property.name) && (isJest || isMockCall(object));
}

/** Moves the top-level calls of `jest.mock` and its like above the imports. The compiler gives each statement whole lines. */
export function withMocksFirst(mapped: Mapped): Mapped {
  const { code } = mapped;
  if (!/\bjest\b/.test(code)) return mapped;
  const { body } = library("oxc-parser").parseSync("module.cjs", code).program;
  const textOf = ({ start, end }: Node): string => code.slice(start, end);
  const mocks = body.filter((node) => node.type === "ExpressionStatement" && isMockCall(node.expression));
  const first = body.find((node) => !PROLOGUE.test(textOf(node)));
  if (first === undefined || mocks.length === 0) return mapped;
  const lines = Lines.ofScript(code);
  const all = mapped.lines.map((_, line) => line);
  const moved = [...body.filter((node) => GLOBALS_IMPORT.test(textOf(node))), ...mocks].flatMap(({ start, end }) =>
    all.slice(lines.lineAt(start), lines.lineAt(end) + 1),
  );
  const order = [...new Set([...all.slice(0, lines.lineAt(first.start)), ...moved, ...all])];
  const lineAt = (line: number): string =>
    line + 1 < lines.count
      ? code.slice(lines.start(line), lines.start(line + 1))
      : `${code.slice(lines.start(line))}\n`;
  return { code: order.map(lineAt).join("").slice(0, -1), lines: order.map((line) => mapped.lines[line] ?? []) };
}
