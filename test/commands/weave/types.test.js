import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { ownCompiler } from "../../../build/src/typescript/release.js";
import { TypeService } from "../../../build/src/typescript/service.js";
import { Workspace } from "../../../build/src/workspace/workspace.js";
import { fence, folder } from "../../helpers/support.js";

// As in the bundle, "typescript" must be the service's own copy. Two copies would give the same ids to different symbols.
const require = createRequire(import.meta.url);
require.cache[require.resolve("typescript")] = { exports: ownCompiler().ts, loaded: true };
const { readTypes } = await import("../../../build/src/commands/weave/code/types.js");

const tsconfig = (strict) => JSON.stringify({ compilerOptions: { strict, lib: ["es5"], types: [] } });

function documentOf(modules) {
  return Object.entries(modules)
    .map(([name, code]) => fence(`ts file=${name}.ts`, code))
    .join("");
}

function read(project, bases = new Map()) {
  const workspace = new Workspace({ root: fs.realpathSync(project.at(".")), named: [] });
  return readTypes(new TypeService(workspace, { readsDocumentation: true }), bases, () => {});
}

test("an edit has only the modules that it can affect typed again, and the result is that of typing them all", () => {
  const modules = {
    // What the checker meets here must not change how it spells a union, or an array's member, in the later modules.
    a: 'export const first: "y" | "x" = "y", n = [""].length;',
    b: "export const base = 1;",
    c: 'export { base } from "./b";',
    d: 'import { base } from "./c";\nexport const d = [base, "x" as const, "y" as const], m = [1].length, g = glob;',
    e: 'import { plain } from "./plain";\nexport const e = plain > 0 ? "x" : "y", k = [e].length;',
    f: "export {};\ndeclare global { var glob: number }",
  };
  const project = folder({
    "tsconfig.json": tsconfig(true),
    "plain.ts": "export const plain = 1;",
    "book.md": documentOf(modules),
  });
  let known = read(project);
  const typedAfter = (edits, files = {}) => {
    project.write({ "book.md": documentOf(Object.assign(modules, edits)), ...files });
    const [found, cold] = [read(project, known.bases), read(project)];
    const merged = Array.from(found.modules, ([file, facts]) => [file, facts ?? known.modules.get(file)]);
    known = { ...found, modules: new Map(merged) };
    assert.deepEqual(known, cold);
    return [...found.modules].flatMap(([file, facts]) => (facts ? path.parse(file).name : [])).join("");
  };
  assert.equal(typedAfter({ b: '\nexport const base = "s";' }), "bcd");
  assert.equal(typedAfter({}, { "plain.ts": "\nexport const plain = 2;" }), "e");
  assert.equal(typedAfter({ g: 'export { late } from "./late";' }), "g");
  assert.equal(typedAfter({}, { "late.ts": "export const late = 1;" }), "g");
  assert.equal(typedAfter({ f: "export {};" }), "abcdefg");
  assert.equal(typedAfter({}, { "tsconfig.json": tsconfig(false) }), "abcdefg");
});

test("each overload, accessor, narrowing and expected property has its own hover", () => {
  const code = `export function f(x: string): string;
export function f(x: number): number;
export function f(x: string | number) { return typeof x === "string" ? x : x; }
namespace N { export class C<T> { get v(): T { return null!; } set v(to: T) {} } export const c = new C<string>(); }
export const o: {\n/** Wide. */ width?: number } = { width: f(1) };`;
  const [{ text, names, strings }] = read(
    folder({ "tsconfig.json": tsconfig(true), "book.md": documentOf({ a: code }) }),
  ).modules.values();
  const hoversOf = (name) =>
    [...names.keys()]
      .filter((row) => row % 4 === 0 && text.slice(names[row], names[row] + names[row + 1]) === name)
      .map((row) => strings[names[row + 2]].replace(/<[^>]*>/g, "").replace(/&lt;(.*?)&gt;/g, "<$1>"));
  const [ofString, ofNumber] = ["string", "number"].map((type) => `function f(x: ${type}): ${type} (+1 overload)`);
  assert.deepEqual(hoversOf("f"), [ofString, ofNumber, ofString, ofNumber]);
  assert.deepEqual(hoversOf("x").slice(-2), ["(parameter) x: string", "(parameter) x: number"]);
  assert.deepEqual(hoversOf("v"), ["(getter) N.C<T>.v: T", "(setter) N.C<T>.v: T"]);
  assert.deepEqual(hoversOf("c"), ["const N.c: C<string>"]);
  assert.equal(hoversOf("width")[1], "(property) width?: number | undefinedWide.");
});
