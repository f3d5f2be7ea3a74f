import type { ImportDeclaration, ImportDeclarationSpecifier, Node } from "oxc-parser";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { Expansion } from "../../../tangle/mapping/spans.js";
import { namesIn, nodesOf } from "../../platform/syntax-tree.js";
import { Fragment } from "./fragment.js";
import type { Body } from "./parse.js";

/** Starts the name under which a test imports what it cannot have under its own at the top of the module. */
export const ALIAS = "__import";

const DECLARED = "";
const FRAMEWORKS = /^(?:node:test|vitest|mocha|@jest\/globals)$/;
const TEST_FUNCTIONS = /^(?:test|it|describe|suite)$/;

/** The names that nodes bind, imports aside. */
function boundBy(nodes: readonly Node[]): string[] {
  return nodes.flatMap((node) => [
    ...("id" in node && node.id ? namesIn(node.id) : []),
    ...("params" in node && Array.isArray(node.params) ? node.params.flatMap(namesIn) : []),
  ]);
}

function importsOf({ program }: Body): ImportDeclaration[] {
  return program.body.filter((statement) => statement.type === "ImportDeclaration");
}

/** The start of a comment such as `// @ts-expect-error` that is about an import, and lies after `from`. */
function directiveAbove({ comments, expansion }: Body, { start }: ImportDeclaration, from: number): number | undefined {
  let found: number | undefined;
  let next = start;
  for (const comment of comments.filter((one) => one.start >= from && one.end <= start).reverse()) {
    if (expansion.text.slice(comment.end, next).trim() !== "") break;
    if (/^[\s/*]*@ts-(?:expect-error|ignore)/.test(comment.value)) found = comment.start;
    next = comment.start;
  }
  return found;
}

/** The name that is imported: `default`, `*` or an export's. */
function importedName(specifier: ImportDeclarationSpecifier): string {
  if (specifier.type !== "ImportSpecifier") return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
  return specifier.imported.type === "Identifier" ? specifier.imported.name : specifier.imported.value;
}

function isTypeOnly(declaration: ImportDeclaration, specifier: ImportDeclarationSpecifier): boolean {
  return declaration.importKind === "type" || (specifier.type === "ImportSpecifier" && specifier.importKind === "type");
}

/** Equal for two imports of the same thing. */
function keyOf(declaration: ImportDeclaration, specifier: ImportDeclarationSpecifier): string {
  return JSON.stringify([declaration.source.value, importedName(specifier), isTypeOnly(declaration, specifier)]);
}

/**
 * The top level of a document's module of tests. A test's imports are moved there, each name once. One that
 * would clash there, or hide a global from the other tests, is imported under a new name and bound in its test.
 */
export class Scope {
  readonly #keys = new Map<string, string>();
  readonly #testFunctions = new Set<string>();
  #renamed = 0;

  constructor(setup: Body | undefined) {
    if (setup === undefined) return;
    const isInner = (node: Node): boolean => /Function|Class|Block|For/.test(node.type);
    for (const node of nodesOf(setup.program, isInner)) {
      for (const name of "id" in node && node.id ? namesIn(node.id) : []) this.#keys.set(name, DECLARED);
    }
    for (const declaration of importsOf(setup)) {
      for (const specifier of declaration.specifiers)
        this.#keys.set(specifier.local.name, keyOf(declaration, specifier));
    }
    for (const name of testFunctionsOf(setup)) this.#testFunctions.add(name);
  }

  has(name: string): boolean {
    return this.#keys.has(name);
  }

  /** Takes a name for the module's own use, unless the set-up has. */
  claim(name: string): boolean {
    return !this.has(name) && this.#keys.set(name, DECLARED).has(name);
  }

  #isFree(name: string): boolean {
    return !this.has(name) && !(name in globalThis) && name !== "t";
  }

  /** Takes a test's imports out of `inside`, its body. `aliases` has the names that the test must bind first. */
  hoist(body: Body, inside: Fragment): { imports: Expansion; aliases: Map<string, string> } {
    const imports = new Fragment(body.expansion);
    const aliases = new Map<string, string>();
    let done = 0;
    for (const declaration of importsOf(body)) {
      const from = directiveAbove(body, declaration, done) ?? declaration.start;
      inside.code.remove(from, declaration.end).appendLeft(from, ";");
      imports.code.remove(done, from).appendLeft(declaration.end, "\n");
      done = declaration.end;
      for (const specifier of declaration.specifiers) {
        const { name, start, end } = specifier.local;
        const key = keyOf(declaration, specifier);
        if (this.#isFree(name)) {
          this.#keys.set(name, key);
          continue;
        }
        // The name means this already. The import is still written, so that an editor finds it.
        const isSame = isTypeOnly(declaration, specifier) || (this.#keys.get(name) === key && name !== "t");
        const alias = `${isSame ? "__same" : ALIAS}${this.#renamed++}`;
        if (!isSame) aliases.set(name, alias);
        const isShorthand = specifier.type === "ImportSpecifier" && specifier.imported.start === start;
        if (isShorthand) imports.code.appendLeft(end, " as ");
        else imports.code.remove(start, end);
        imports.insertStandIn(end, alias, start);
      }
    }
    imports.code.remove(done, body.expansion.text.length);
    return { imports: imports.finish(), aliases };
  }

  /** Frameworks differ on a test inside a test, and some drop it without a word. So it is refused in all. */
  nestedTests(body: Body): Diagnostic[] {
    const imported = new Set([...this.#testFunctions, ...testFunctionsOf(body)]);
    const own = new Set([
      ...boundBy(body.nodes),
      ...importsOf(body).flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)),
    ]);
    const isTestFunction = (name: string): boolean =>
      imported.has(name) || (TEST_FUNCTIONS.test(name) && !own.has(name) && !this.has(name));
    return body.nodes.flatMap((node) => {
      if (node.type !== "CallExpression") return [];
      const { callee } = node;
      const isVariant =
        callee.type === "MemberExpression" &&
        callee.property.type === "Identifier" &&
        /^(?:only|skip|todo|each|concurrent)$/.test(callee.property.name);
      const called = isVariant ? callee.object : callee;
      if (called.type !== "Identifier" || !isTestFunction(called.name)) return [];
      const fix = "each test chunk is already one test: write another chunk, or use await t.test(…) for a subtest";
      return [error(`${called.name}() cannot be called inside a test chunk`, body.placeOfRange(callee), { fix })];
    });
  }
}

/** The names under which a body imports a framework's `test` and its like. */
function testFunctionsOf(body: Body): string[] {
  return importsOf(body)
    .filter(({ source }) => FRAMEWORKS.test(source.value))
    .flatMap(({ specifiers }) =>
      specifiers.filter((one) => importedName(one) === "default" || TEST_FUNCTIONS.test(importedName(one))),
    )
    .map(({ local }) => local.name);
}
