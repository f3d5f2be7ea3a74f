// Filters such as `vitest a.md:8`. Vitest finds a test's line only in stack frames that name the test file, and those of
// a generated test file name its document. So such a test is chosen by its name instead.

import path from "node:path";
import type { Node } from "oxc-parser";
import { toOutput } from "../../../tangle/mapping/positions.js";
import { mayHoldJsx } from "../../../tangle/script/kind.js";
import { library } from "../../platform/libraries.js";
import { canonicalPath, withForwardSlashes } from "../../platform/paths.js";
import type { Specifications } from "../../platform/private-apis/vitest.js";
import { wrapMethod } from "../../platform/private-apis/wrap-method.js";
import { nodesOf } from "../../platform/syntax-tree.js";
import { documentIn } from "../../project/project.js";
import { modulesOf, type VirtualModule } from "../../workspace/modules.js";
import type { Session } from "./session.js";

/** A pattern for the name of the test or suite that a call declares. `each` and templates fill in values. */
function nameOf(node: Node): string | undefined {
  const [name, ...rest] = node.type === "CallExpression" ? node.arguments : [];
  if (name === undefined || rest.length === 0) return undefined;
  const literal = name.type === "Literal" && typeof name.value === "string" ? [name.value] : undefined;
  const pieces = name.type === "TemplateLiteral" ? name.quasis.map(({ value }) => value.cooked ?? "") : literal;
  const fixed = pieces?.flatMap((piece) => piece.split(/%[sdifjo#$]|\$[\w.]+/));
  return fixed?.map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join(".*");
}

/** A pattern for the full names of the tests that a module declares on a line of a document. */
function patternAt(module: VirtualModule, file: string, line: number): string | undefined {
  const document = documentIn(module.project, file);
  if (document === undefined) return undefined;
  const { text, spans } = module.expansion;
  const [start, end] = [document.lines.start(line - 1), document.lines.end(line - 1)];
  const [offset] = toOutput(spans, { document, offset: start + document.text.slice(start, end).search(/[\w`]/) });
  if (offset === undefined) return undefined;
  const { program } = library("oxc-parser").parseSync(module.file, text, {
    lang: mayHoldJsx(module.file) ? "tsx" : "ts",
  });
  const calls = nodesOf(program).filter(
    (node) => node.start <= offset && offset < node.end && nameOf(node) !== undefined,
  );
  if (!calls.some((call) => call.start === offset)) return undefined;
  return `(?:^| )${calls.map(nameOf).join("(?: | > )")}${/^[\w.]*(?:describe|suite)/.test(text.slice(offset)) ? " " : "$"}`;
}

export function filterByDocumentLines(
  tool: string,
  specifications: Specifications,
  sessions: ReadonlySet<Session>,
): void {
  wrapMethod(tool, specifications, "globTestSpecifications", (glob) => async (filters = []) => {
    const patterns = new Map<string, string[]>();
    const others = filters.filter((filter) => {
      const [, name, line] = /^(.*):(\d+)$/.exec(filter) ?? [];
      const modules =
        name === undefined ? [] : [...sessions].flatMap(({ project }) => [...modulesOf(project).values()]);
      const found = modules.flatMap((module) => {
        const mayDeclare = module.kind === "output" && module.errors.length === 0;
        const pattern = mayDeclare && patternAt(module, canonicalPath(name as string), Number(line));
        return pattern ? [[withForwardSlashes(module.file), pattern] as const] : [];
      });
      for (const [file, pattern] of found) patterns.set(file, [...(patterns.get(file) ?? []), pattern]);
      return found.length === 0;
    });
    /** A document stands for its test files too, but not if only some of its lines are named. */
    async function globLines(some: string[]): ReturnType<typeof glob> {
      const found = await glob(some);
      const whole = some.filter((filter) => !/:\d+$/.test(filter));
      if (whole.length === some.length || !found.some(({ testLines }) => testLines?.length)) return found;
      const wanted = new Set((whole.length > 0 ? await glob(whole) : []).map(({ moduleId }) => moduleId));
      return found.filter(({ testLines, moduleId }) => testLines?.length || wanted.has(moduleId));
    }
    if (patterns.size === 0) return globLines(filters);
    const byName = (await glob([...patterns.keys()])).flatMap(({ project, moduleId }) => {
      const own = patterns.get(withForwardSlashes(path.resolve(moduleId)));
      return own ? project.createSpecification(moduleId, { testNamePattern: new RegExp(own.join("|")) }) : [];
    });
    // Vitest reports a line that has no test, and runs a test file in memory under its document's name.
    return byName.length === 0 ? glob(filters) : [...byName, ...(others.length > 0 ? await globLines(others) : [])];
  });
}
