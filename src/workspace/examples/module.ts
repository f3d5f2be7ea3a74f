// Each example is a module, which imports what it uses of the examples above it. A suite declares them as tests.

import path from "node:path";
import type { Node } from "oxc-parser";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { concatenate } from "../../../tangle/mapping/ranges.js";
import type { Expansion } from "../../../tangle/mapping/spans.js";
import type { Framework } from "../suites.js";
import { type Assertions, CHECKS, expectedOutput, rewriteAssertions } from "../tests/assertions.js";
import { excerpt, Fragment, standIn } from "../tests/fragment.js";
import { HARNESS, type ModuleText, PRELUDES } from "../tests/module.js";
import { hideAlternatives } from "./alternatives.js";
import { type Example, howToSkip } from "./blocks.js";
import { renameRedeclared } from "./redeclarations.js";
import { type Binding, importOf, needsOwner, requireOf, type Scoped, scopeOf } from "./scope.js";

type Item = Expansion | string;

const { stringify } = JSON;
/** An error in what we repeat is reported in the example that it was written in. */
const UNCHECKED = "// @ts-ignore\n";
const ASSERT = `${UNCHECKED}import assert from "node:assert/strict";\n`;

/** What an example that was written as CommonJS counts on. */
const COMMONJS: Record<string, string> = {
  require: "__require",
  module: "{ exports: {} }",
  exports: "{}",
  __filename: '__require("node:url").fileURLToPath(import.meta.url)',
  __dirname: '__require("node:path").dirname(__require("node:url").fileURLToPath(import.meta.url))',
};

/** Gives the import statement for a name that an example leaves undeclared, if there is one. */
export type ImportOf = (name: string) => string | undefined;

/** As a string literal, for a relative path with forward slashes. */
export function relativeSpecifier(file: string): string {
  return stringify(`${file.startsWith("../") ? "" : "./"}${file.replace(/[%#?]/g, encodeURIComponent)}`);
}

function specifierOf({ file }: Example): string {
  return relativeSpecifier(path.basename(file));
}

function placeOfUse({ free, body }: Scoped, { name }: Binding): Place {
  return body.placeOfRange(free.find((use) => use.name === name) ?? body.program);
}

function declarationOf(binding: Binding, isTyped: boolean): Item[] {
  const { name, kind, owner } = binding;
  const copy = (range: Pick<Node, "start" | "end">): Expansion => excerpt(owner.body.expansion, range);
  const imported = importOf(binding);
  if (imported) {
    const [{ importKind, source, end }, specifier] = imported;
    const clause = specifier.type === "ImportSpecifier" ? ["{ ", copy(specifier), " }"] : [copy(specifier)];
    const keyword = importKind === "type" ? "import type " : "import ";
    return [UNCHECKED, keyword, ...clause, " from ", copy({ start: source.start, end }), ";\n"];
  }
  const required = isTyped ? undefined : requireOf(binding);
  if (required)
    return [`const ${name} = (() => { const require = __require, `, copy(required), `; return ${name}; })();\n`];
  if (!isTyped && !needsOwner(binding)) return [];
  const names = `${kind === "type" ? "type " : ""}__the_${name} as ${name}${kind === "variable" ? `, __set_${name}` : ""}`;
  return [`${UNCHECKED}import { ${names} } from ${specifierOf(owner.example)};\n`];
}

/** An import cannot be assigned to, so a variable comes with an object that sets it. */
function exportOf(binding: Binding, isTyped: boolean): string {
  const { name, kind } = binding;
  if (kind === "import" || (!isTyped && !needsOwner(binding))) return "";
  const accessors = `get ${name}() { return ${name}; }, set ${name}(__value) { ${name} = __value; }`;
  const setter = kind === "variable" ? `export const __set_${name} = { ${accessors} };\n` : "";
  return `export { ${kind === "type" ? "type " : ""}${name} as __the_${name} };\n${setter}`;
}

function preludeOf(
  { example, free }: Scoped,
  isTyped: boolean,
  isDefined: (name: string) => boolean,
  found: Assertions,
): string {
  const lacks = (name: string): boolean => !isDefined(name) && free.some((use) => use.name === name);
  const assert = lacks("assert") ? ASSERT : "";
  if (isTyped) return `${/js/.test(example.extension) ? "// @ts-check\n" : ""}export {};\n${assert}`;
  return [
    `import { exampleChecks as __checks } from "${HARNESS}";\n`,
    'import { createRequire as __createRequire } from "node:module";\n',
    assert,
    `const ${CHECKS} = __checks(${stringify(example.file)}, ${stringify(found.places)}, ${found.calls});\n`,
    "const __require = __createRequire(import.meta.url);\n",
    ...Object.entries(COMMONJS).map(([name, value]) => (lacks(name) ? `let ${name} = ${value};\n` : "")),
  ].join("");
}

function unrunErrors(scoped: Scoped): Diagnostic[] {
  const unrun = [...scoped.taken.values()].filter((one) => needsOwner(one) && one.owner.example.mode !== "run");
  return unrun.map((binding) => {
    const message = `${binding.name} is declared by the example at line ${binding.owner.example.line}, which is not run`;
    return error(message, placeOfUse(scoped, binding), { fix: "mark this example no-run too" });
  });
}

/** For the type checker if `isTyped`, however broken the example is. Else to be run. */
export function exampleModule(example: Example, isTyped: boolean, importOfName?: ImportOf): ModuleText {
  const scoped = scopeOf(example);
  const { body, free, taken, given, errors } = scoped;
  const fragment = new Fragment(body.expansion);
  for (const { name, start, isAssigned, isShorthand } of free) {
    if (isAssigned && taken.get(name)?.kind === "variable")
      fragment.insertStandIn(start, `${isShorthand ? `${name}: ` : ""}__set_${name}.`);
  }
  hideAlternatives(body, fragment);
  const imports = new Map(free.flatMap(({ name }) => [importOfName?.(name) ?? []].flat().map((line) => [name, line])));
  const isDefined = (name: string): boolean => taken.has(name) || imports.has(name);
  const nameAt = renameRedeclared(body, fragment);
  const { chunk, script } = example;
  const found = rewriteAssertions(body, fragment, { chunk, script, isTyped, isExample: true, isDefined, nameAt });
  const expansion = concatenate([
    preludeOf(scoped, isTyped, isDefined, found),
    ...imports.values(),
    ...[...taken.values()].flatMap((binding) => declarationOf(binding, isTyped)),
    fragment.finish(),
    "\n;",
    ...Array.from(given, (binding) => exportOf(binding, isTyped)),
  ]);
  return {
    expansion,
    errors: errors.length > 0 ? errors : [...found.diagnostics, ...(isTyped ? [] : unrunErrors(scoped))],
  };
}

/** Whether an example does not parse, or is only a signature. */
export function isFragment(example: Example): boolean {
  return scopeOf(example).errors.length > 0;
}

export function adviceOnUndefined(example: Example): string {
  const where = example.script ? "or export it from this module or its package" : "here or in an earlier example";
  return `import or declare it, ${where}; if this block is not meant to run, ${howToSkip(example)}`;
}

function needsOf(scoped: Scoped): Item[] {
  const needed = [...scoped.taken.values()].filter((one) => needsOwner(one) && one.owner.example.mode === "run");
  return needed.flatMap((binding) => {
    const { example } = binding.owner;
    const message = `this example needs ${binding.name} from the example at line ${example.line}, which failed`;
    const makeError = standIn(`() => new Error(${stringify(message)})`, placeOfUse(scoped, binding));
    return [`[() => import(${specifierOf(example)}), `, makeError, "], "];
  });
}

function testOf(example: Example): Item[] {
  const { name, mode, chunk, file, outputs, script } = example;
  if (mode !== "run")
    return [standIn(`__test(${stringify(name)}, { skip: "it is marked ${mode}" }, () => {});\n`, chunk.header)];
  const output = expectedOutput(outputs, script);
  return [
    standIn(`__test(${stringify(name)}, () => `, chunk.header),
    `__run({ file: ${stringify(file)}, advice: ${stringify(adviceOnUndefined(example))}, `,
    `load: () => import(${specifierOf(example)}), needs: [`,
    ...needsOf(scopeOf(example)),
    output.length > 0 ? "], output: " : "]",
    ...output,
    " }));\n",
  ];
}

/** The module that declares some examples to a framework. */
export function examplesSuite(examples: readonly Example[], framework: Framework): ModuleText {
  const prelude = `${PRELUDES[framework]}\nimport { runExample as __run } from "${HARNESS}";\n`;
  return { expansion: concatenate([prelude, ...examples.flatMap(testOf)]), errors: [] };
}
