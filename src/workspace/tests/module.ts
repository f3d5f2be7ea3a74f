import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, sortDiagnostics } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import type { Expansion, Origin } from "../../../tangle/mapping/spans.js";
import { type ScriptTest, type Setting, TEST_PREFIX, TEST_SETUP } from "../../../tangle/part.js";
import { Splice } from "../../../tangle/splice.js";
import { DiagnosticError } from "../../platform/errors.js";
import type { Framework } from "../suites.js";
import { assertionEdits, copyEdited, quotingEdits } from "./edits.js";
import { type Body, isExpression, type Language, parseBody } from "./parse.js";
import { Scope } from "./scope.js";

/** What the generated module imports from litmap. Each integration resolves it to our own file. */
export const HARNESS = "litmap/harness";

/** Each defines `__test(name, async (t) => {…})`. */
const PRELUDES: Record<Framework, string> = {
  node: 'import { test as __test } from "node:test";',
  vitest: `import { test as __it } from "vitest";\nimport { adapt as __adapt } from "${HARNESS}";\nconst __test = __adapt(__it);`,
  globals: `import { adapt as __adapt } from "${HARNESS}";\nconst __test = __adapt(Reflect.get(globalThis, "it"));`,
};

/** For the type checker, which must need no package. Without Node's types, `t` and `assert` are `any`. */
const TYPES_PRELUDE = `export {};
declare function __test(name: string, body: (t: import("node:test").TestContext) => Promise<unknown>): void;
declare function __equal(actual: unknown, expected: unknown): void;
declare function __testit<S>(runner: (script: (subject: S) => never) => unknown, expected: unknown, script: (subject: S) => unknown): () => unknown;
`;

function runtimePrelude(chunks: readonly Chunk[], framework: Framework): string {
  const always = `import __assert from "node:assert/strict";\n${PRELUDES[framework]}\nconst __equal = __assert.deepStrictEqual;\n`;
  const hasScript = chunks.some((chunk) => chunk.header.script);
  return hasScript ? `${always}import { testit as __script } from "${HARNESS}";\nconst __testit = __script;\n` : always;
}

function originOf({ document, start }: Place): Origin {
  return { document, offset: start };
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
  readonly syntaxFaults: Diagnostic[] = [];
  readonly #language: Language;
  readonly #into = new Splice();

  constructor(language: Language) {
    this.#language = language;
  }

  write(chunks: readonly Chunk[], prelude: string): Expansion {
    const into = this.#into;
    const setupChunk = chunks.find((chunk) => chunk.name === TEST_SETUP);
    const setup = setupChunk && this.#parse(setupChunk);
    const scope = new Scope(setup);
    into.add(prelude);
    if (scope.claim("assert")) into.add('import assert from "node:assert/strict";\n');
    if (setup) copyEdited(into, setup, [...assertionEdits(setup, this.diagnostics), ...quotingEdits(setup)]);
    into.add(";\n");
    for (const chunk of chunks) if (chunk !== setupChunk) this.#writeTest(chunk, scope);
    return into.finish();
  }

  #parse(chunk: Chunk): Body {
    return parseBody(expand(chunk, { tracesUses: true }), this.#language, chunk.header, this.syntaxFaults);
  }

  #writeTest(chunk: Chunk, scope: Scope): void {
    const into = this.#into;
    const body = this.#parse(chunk);
    const { header } = chunk;
    const { edits, bindings } = scope.hoist(body, into);
    this.diagnostics.push(...scope.nestedTests(body));
    into
      .add(`__test(${JSON.stringify(chunk.name.slice(TEST_PREFIX.length))}, async (t) => { {`, originOf(header))
      .add(` ${bindings}`);
    if (header.script)
      this.#openScript(header.script, body, (name) => scope.has(name) || bindings.includes(` ${name} =`));
    // The extra block lets a body have a `t` of its own.
    copyEdited(into.add("{\n"), body, [...edits, ...assertionEdits(body, this.diagnostics), ...quotingEdits(body)]);
    into.add(`\n}${header.script ? "})();" : ""}} });\n`, originOf(header));
  }

  #openScript({ runner, expected }: ScriptTest, body: Body, isDefined: (name: string) => boolean): void {
    if (!isExpression(runner.value, this.#language))
      this.diagnostics.push({ severity: "error", message: "the runner is not an expression", place: runner });
    this.#into.add("await __testit(", originOf(expected));
    this.#writeCode(runner);
    if (isCode(expected.value, this.#language, isDefined)) this.#writeCode(expected);
    else this.#into.add(`${JSON.stringify(expected.value)}, `, originOf(expected));
    // A runner may read its result as soon as the script returns, so the script is async only if it must be.
    this.#into.add(`${body.hasTopLevelAwait ? "async " : ""}(subject) => {`);
  }

  /** Writes a setting's value as an argument: as a copy, unless it was written with escapes. */
  #writeCode(setting: Setting): void {
    const { document, start, end, value } = setting;
    const at = document.text.slice(start, end).lastIndexOf(value);
    this.#into.add("(", originOf(setting));
    if (at === -1) this.#into.add(value, originOf(setting));
    else this.#into.quote({ document, start: start + at, end: start + at + value.length });
    this.#into.add("\n), ", originOf(setting));
  }
}

/** The module that declares a document's tests to a framework. Throws the faults that it finds in them. */
export function testModule(chunks: readonly Chunk[], framework: Framework, language: Language): Expansion {
  const module = new TestModule(language);
  const expansion = module.write(chunks, runtimePrelude(chunks, framework));
  const faults = [...module.syntaxFaults, ...module.diagnostics];
  if (faults.length > 0) throw new DiagnosticError(sortDiagnostics(faults));
  return expansion;
}

/** The same for the type checker, however broken the tests are. Their syntax is left for it to judge. */
export function typedTestModule(
  chunks: readonly Chunk[],
  language: Language,
): { expansion: Expansion; faults: Diagnostic[] } {
  const module = new TestModule(language);
  const expansion = module.write(chunks, TYPES_PRELUDE);
  return { expansion, faults: module.syntaxFaults.length > 0 ? [] : module.diagnostics };
}
