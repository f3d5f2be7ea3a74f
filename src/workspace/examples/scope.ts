// What each example of a document takes from the examples above it.

import type { ImportDeclaration, ImportDeclarationSpecifier, Node } from "oxc-parser";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { Document } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { memoized } from "../../platform/lists.js";
import { declaredBy, type FreeName, freeNames, hoistedIn, unexported } from "../../platform/script-names.js";
import { ARROW, readExpected } from "../tests/expected.js";
import { type Body, parseBody, parseExpression } from "../tests/parse.js";
import { alternativesIn, requireIn } from "./alternatives.js";
import { blocksOf, type Example, howToSkip } from "./blocks.js";

/** A name at the top level of an example. */
export interface Binding {
  readonly name: string;
  readonly owner: Scoped;
  /** An `ambient` name is declared with `declare`. Like a `type`, it does not exist when the code runs. */
  readonly kind: "import" | "constant" | "variable" | "type" | "ambient";
  readonly statement: Node;
}

export interface Scoped {
  readonly example: Example;
  readonly body: Body;
  /** Its syntax errors. */
  readonly errors: readonly Diagnostic[];
  readonly free: readonly FreeName[];
  /** What it uses of the examples above it. */
  readonly taken: Map<string, Binding>;
  /** What the examples below it use of its own. */
  readonly given: Set<Binding>;
}

function kindOf(node: Node): Binding["kind"] {
  if (node.type === "ImportDeclaration") return "import";
  if (node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration") return "type";
  if ("declare" in node && node.declare) return "ambient";
  return node.type === "VariableDeclaration" && /^(?:let|var)$/.test(node.kind) ? "variable" : "constant";
}

function bindingsOf(owner: Scoped): Binding[] {
  const { program } = owner.body;
  const repeats = alternativesIn(owner.body);
  const all = [...program.body, ...hoistedIn(program)]
    .filter((node) => !importsUrl(node))
    .map(unexported)
    .flatMap((statement) => declaredBy(statement).map((name) => ({ name, owner, kind: kindOf(statement), statement })))
    .filter((binding) => !repeats.has(importOf(binding)?.[1] ?? binding.statement));
  // Where a name is both a type and a value, the value comes last and wins.
  return [...all.filter(({ kind }) => kind === "type"), ...all.filter(({ kind }) => kind !== "type")];
}

/** A function without a body parses, and would pass without testing anything. */
function signatureErrors({ program, placeOfRange }: Body): Diagnostic[] {
  const statements = program.body.map(unexported);
  const defined = statements.flatMap((node) => (node.type === "FunctionDeclaration" ? declaredBy(node) : []));
  return statements.flatMap((node) =>
    node.type === "TSDeclareFunction" && !node.declare && !defined.includes(node.id?.name ?? "")
      ? error("this function has no body", placeOfRange(node))
      : [],
  );
}

function importsUrl(node: Node): node is ImportDeclaration {
  return node.type === "ImportDeclaration" && /^(?:https?|npm|jsr):/.test(node.source.value);
}

function urlErrors({ program, placeOfRange }: Body): Diagnostic[] {
  return program.body.flatMap((node) =>
    importsUrl(node) ? error(`Node cannot import "${node.source.value}"`, placeOfRange(node.source)) : [],
  );
}

/** The names in expected values, each as a use at its comment. */
function namesInValues(body: Body): FreeName[] {
  const own = new Set([...body.program.body, ...hoistedIn(body.program)].flatMap(declaredBy));
  return body.comments.flatMap(({ type, value, start, end }, index) => {
    const expected = type === "Line" && ARROW.test(value) ? readExpected(body, index) : undefined;
    const code = expected?.isCode ? parseExpression(expected.text, body.language) : undefined;
    const names = code ? freeNames(code).filter(({ name }) => !own.has(name)) : [];
    return names.map((use) => ({ ...use, start, end, isAssigned: false }));
  });
}

function parse(example: Example): Scoped {
  const { chunk, extension } = example;
  const found: Diagnostic[] = [];
  const language = extension === "mts" ? "ts" : extension === "tsx" ? "tsx" : "jsx";
  const body = parseBody(expand(chunk), language, chunk.header, found, false);
  const fix = `if this block is not meant to run, ${howToSkip(example)}`;
  const errors = [
    ...[...found, ...signatureErrors(body)].map((one) => ({ ...one, fix })),
    ...urlErrors(body).map((one) => ({ ...one, fix: `to skip this block, ${howToSkip(example)}` })),
  ].slice(0, 1);
  const free = [...freeNames(body.program), ...namesInValues(body)];
  return { example, body, errors, free, taken: new Map(), given: new Set() };
}

/** The examples that are not ignored. */
const scopesOf: (document: Document) => ReadonlyMap<Example, Scoped> = memoized((document) => {
  const visible = new Map<string, Binding>();
  const scopes = new Map<Example, Scoped>();
  for (const example of blocksOf(document).examples.filter(({ mode }) => mode !== "ignore")) {
    const scoped = parse(example);
    for (const binding of scoped.free.flatMap(({ name }) => visible.get(name) ?? [])) {
      scoped.taken.set(binding.name, binding);
      binding.owner.given.add(binding);
    }
    for (const binding of bindingsOf(scoped)) visible.set(binding.name, binding);
    scopes.set(example, scoped);
  }
  return scopes;
});

/** One in a doc comment stands alone. */
export const scopeOf: (example: Example) => Scoped = memoized((example) =>
  example.script ? parse(example) : (scopesOf(example.chunk.header.document).get(example) as Scoped),
);

export function importOf({ statement, name }: Binding): [ImportDeclaration, ImportDeclarationSpecifier] | undefined {
  if (statement.type !== "ImportDeclaration") return undefined;
  return [statement, statement.specifiers.find(({ local }) => local.name === name) as ImportDeclarationSpecifier];
}

/** Like an import, `const x = require("…")` can be repeated without running its example. */
export function requireOf({ statement }: Binding): Node | undefined {
  return requireIn(statement);
}

/** Whether an example can only get a binding by running the example that declares it. */
export function needsOwner(binding: Binding): boolean {
  return (binding.kind === "constant" || binding.kind === "variable") && !requireOf(binding);
}
