import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, error, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { expand } from "../../../tangle/expand.js";
import { concatenate, quotation } from "../../../tangle/mapping/ranges.js";
import type { Expansion } from "../../../tangle/mapping/spans.js";
import {
  isConsoleTest,
  type Part,
  type ScriptTest,
  type Setting,
  TEST_PREFIX,
  TEST_SETUP,
} from "../../../tangle/part.js";
import type { Project } from "../../project/project.js";
import { outputBlocksOf } from "../examples/blocks.js";
import type { Framework } from "../suites.js";
import { CHECKS, expectedOutput, rewriteAssertions } from "./assertions.js";
import { dropExports } from "./exports.js";
import { Fragment, standIn } from "./fragment.js";
import { type Body, isExpression, type Language, parseBody } from "./parse.js";
import { Scope } from "./scope.js";
import { consoleProjectOf, transcriptOf } from "./transcripts.js";

/** What the generated module imports from litmap. Each integration resolves it to our own file. */
export const HARNESS = "litmap/harness";

/** Each defines `__test(name, [options], async (t) => {…})`. */
export const PRELUDES: Record<Framework, string> = {
  node: 'import { test as __test } from "node:test";',
  vitest: `import { test as __it } from "vitest";\nimport { adapt as __adapt } from "${HARNESS}";\nconst __test = __adapt(__it);`,
  globals: `import { adapt as __adapt } from "${HARNESS}";\nconst __test = __adapt(Reflect.get(globalThis, "it"));`,
};

/** For the type checker, which must need no package. Without Node's types, `t` and `assert` are `any`. */
const TYPES_PRELUDE = `export {};
declare function __test(name: string, body: (t: import("node:test").TestContext) => Promise<unknown>): void;
declare function __testit<S>(runner: (script: (subject: S) => never) => unknown, expected: unknown, script: (subject: S) => unknown): () => unknown;
`;

function runtimePrelude(chunks: readonly Chunk[], framework: Framework, project: Project): string {
  const always = `import { asserting as __asserting, checks as __checks, printing as __printing } from "${HARNESS}";\n${PRELUDES[framework]}\nconst ${CHECKS} = __checks();\n`;
  const script = `import { testit as __script } from "${HARNESS}";\nconst __testit = __script;\n`;
  const session = (): string =>
    `import { consoleSession as __session } from "${HARNESS}";\nconst __console = __session(${JSON.stringify(consoleProjectOf(project))});\n`;
  const has = (test: (header: Part) => unknown): boolean => chunks.some(({ header }) => test(header));
  return always + (has((header) => header.script) ? script : "") + (has(isConsoleTest) ? session() : "");
}

/** `expect=4` and `expect="[1, 2]"` are code. `expect="two words"` can only be text, and so is a name that nothing defines. */
function isCode(value: string, language: Language, isDefined: (name: string) => boolean): boolean {
  const word = /^[\p{ID_Start}$_][\p{ID_Continue}$]*/u.exec(value)?.[0];
  const isKnown =
    word === undefined || /^(?:true|false|null|new)$/.test(word) || Object.hasOwn(globalThis, word) || isDefined(word);
  return isKnown && isExpression(value, language);
}

class TestModule {
  readonly diagnostics: Diagnostic[] = [];
  readonly syntaxErrors: Diagnostic[] = [];
  readonly #language: Language;
  readonly #isTyped: boolean;
  readonly #items: (Expansion | string)[] = [];

  constructor(language: Language, isTyped: boolean) {
    this.#isTyped = isTyped;
    this.#language = language;
  }

  write(chunks: readonly Chunk[], prelude: string): Expansion {
    const setupChunk = chunks.find((chunk) => chunk.name === TEST_SETUP);
    const setup = setupChunk && this.#parse(setupChunk);
    const scope = new Scope(setup);
    this.#items.push(prelude, scope.claim("assert") ? 'import assert from "node:assert/strict";\n' : "");
    this.#items.push(
      setup ? this.#withAssertions(setupChunk, setup, new Fragment(setup.expansion), scope).code : "",
      ";\n",
    );
    for (const chunk of chunks)
      if (isConsoleTest(chunk.header)) this.#writeConsoleTest(chunk);
      else if (chunk !== setupChunk) this.#writeTest(chunk, scope);
    return concatenate(this.#items);
  }

  #parse(chunk: Chunk): Body {
    return parseBody(expand(chunk, { tracesUses: true }), this.#language, chunk.header, this.syntaxErrors);
  }

  #withAssertions(
    chunk: Chunk,
    body: Body,
    fragment: Fragment,
    scope: Scope,
  ): { code: Expansion; places: readonly string[] } {
    const options = { chunk, isTyped: this.#isTyped, isExample: false, isDefined: (name: string) => scope.has(name) };
    const { diagnostics, places } = rewriteAssertions(body, fragment, options);
    this.diagnostics.push(...diagnostics);
    return { code: fragment.finish(), places };
  }

  #writeConsoleTest(chunk: Chunk): void {
    const name = JSON.stringify(chunk.name.slice(TEST_PREFIX.length));
    const commands = transcriptOf(chunk, this.diagnostics);
    if (!this.#isTyped)
      this.#items.push(
        standIn(`__test(${name}, __console.options, __console.add([\n`, chunk.header, true),
        ...commands,
        "]));\n",
      );
  }

  #writeTest(chunk: Chunk, scope: Scope): void {
    const body = this.#parse(chunk);
    const { header } = chunk;
    const inside = new Fragment(body.expansion);
    const { imports, aliases } = scope.hoist(body, inside);
    this.diagnostics.push(...scope.nestedTests(body));
    dropExports(body, inside);
    const output = this.#isTyped ? [] : expectedOutput(outputBlocksOf(chunk));
    const { code, places } = this.#withAssertions(chunk, body, inside, scope);
    const wrappers = [
      ...(places.length > 0 ? [[`__asserting(${JSON.stringify(places)}, `]] : []),
      ...(output.length > 0 ? [["__printing(", ...output, ", "]] : []),
    ];
    const opening = [
      standIn(`__test(${JSON.stringify(chunk.name.slice(TEST_PREFIX.length))}, `, header, true),
      ...wrappers.flat(),
      standIn("async (t) => { {", header, true),
    ];
    // TypeScript lets an assertion function be called only by a name whose type is written out.
    const typeOf = (alias: string): string => (this.#isTyped ? `: typeof ${alias}` : "");
    const bindings = Array.from(aliases, ([name, alias]) => `const ${name}${typeOf(alias)} = ${alias}; `);
    this.#items.push(imports, ...opening, " ", ...bindings);
    if (header.script) this.#openScript(header.script, body, (name) => scope.has(name) || aliases.has(name));
    // The extra block lets a body have a `t` of its own.
    this.#items.push(
      "{\n",
      code,
      standIn(`\n}${header.script ? "})();" : ""}} }${")".repeat(wrappers.length)});\n`, header),
    );
  }

  #openScript({ runner, expected }: ScriptTest, body: Body, isDefined: (name: string) => boolean): void {
    if (!isExpression(runner.value, this.#language))
      this.diagnostics.push(error("the value of runner= is not a valid expression", runner));
    this.#items.push(standIn("await __testit(", expected));
    this.#writeCode(runner);
    if (isCode(expected.value, this.#language, isDefined)) this.#writeCode(expected);
    else this.#items.push(standIn(`${JSON.stringify(expected.value)}, `, expected));
    // A runner may read its result as soon as the script returns, so the script is async only if it must be.
    this.#items.push(`${body.hasTopLevelAwait ? "async " : ""}(subject) => {`);
  }

  /** Writes a setting's value as an argument: as a copy, unless it was written with escapes. */
  #writeCode(setting: Setting): void {
    const { document, start, end, value } = setting;
    const at = document.text.slice(start, end).lastIndexOf(value);
    const code =
      at === -1 ? standIn(value, setting) : quotation({ document, start: start + at, end: start + at + value.length });
    this.#items.push(standIn("(", setting), code, standIn("\n), ", setting));
  }
}

export interface ModuleText {
  readonly expansion: Expansion;
  /** The errors that only making the text finds. */
  readonly errors: readonly Diagnostic[];
}

/** The module that declares a document's tests to a framework. */
export function testModule(
  chunks: readonly Chunk[],
  framework: Framework,
  language: Language,
  project: Project,
): ModuleText {
  const module = new TestModule(language, false);
  const expansion = module.write(chunks, runtimePrelude(chunks, framework, project));
  return { expansion, errors: sortDiagnostics([...module.syntaxErrors, ...module.diagnostics]) };
}

/** The same for the type checker, however broken the tests are. Their syntax is left for it to judge. */
export function typedTestModule(chunks: readonly Chunk[], language: Language): ModuleText {
  const module = new TestModule(language, true);
  const expansion = module.write(chunks, TYPES_PRELUDE);
  return { expansion, errors: module.syntaxErrors.length > 0 ? [] : module.diagnostics };
}
