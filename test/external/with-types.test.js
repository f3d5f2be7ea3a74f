// What only the type checker knows must come out as it does from tsc.
import assert from "node:assert/strict";
import { test } from "node:test";
import { succeeds } from "../helpers/outcomes.js";
import { plainAndLiterate } from "../helpers/plain-and-literate.js";
import { fence, folder, frames, spell, where } from "../helpers/support.js";

const KINDS = [
  'export enum Role { Admin = "admin" }',
  "export type Id = number;",
  "export interface Shape { size: number }",
  "export class Service {}",
  "export const enum Level { Low = 1, High }",
  'console.log("kinds");',
].join("\n");

const USER = [
  'import { Id, Role, Service, Shape } from "./kinds.js";',
  "(Reflect as any).metadata = (key: string, value: any) => () => console.log(key, [value].flat().map((one: any) => one?.name));",
  "const mark = (..._: unknown[]): any => {};",
  "@mark export class User {",
  "  @mark role!: Role;",
  "  @mark id: Id | undefined;",
  "  constructor(service: Service, shape: Shape, when: Date) {}",
  "}",
].join("\n");

const SOURCES = {
  "main.ts":
    'import "./face.js";\nimport "./user.js";\nimport * as all from "./barrel.js";\nconsole.log(Object.keys(all));',
  "kinds.ts": KINDS,
  "user.ts": USER,
  "face.ts": [
    'import { Level } from "./kinds.js";',
    "declare const enum Local { Only = 7 }",
    'console.log("before kinds", Level.High, Local.Only);',
  ].join("\n"),
  "barrel.ts": [
    'import { Role } from "./kinds.js";',
    'export { Options, value } from "typed";',
    "export enum Face { Smile = Role.Admin }",
    "console.log(Face);",
  ].join("\n"),
};
const PACKAGE = {
  "node_modules/typed/package.json": '{ "main": "index.js" }',
  "node_modules/typed/index.js": "exports.value = 1;",
  "node_modules/typed/index.d.ts":
    "export interface Options {}\nexport const value: 1;\nexport const enum Code { Ok = 200 }",
};
const OPTIONS = { module: "nodenext", experimentalDecorators: true, emitDecoratorMetadata: true };

for (const type of ["commonjs", "module"]) {
  test(`decorator metadata, enums and re-exports are as tsc makes them, with "type" ${type}`, () => {
    const { plain, literate } = plainAndLiterate(SOURCES, OPTIONS, {
      ...PACKAGE,
      "package.json": JSON.stringify({ type }),
    });
    const { stdout, stderr } = plain.exec(process.execPath, ["out/main.js"]);
    assert.match(stdout, /^before kinds 2 7\nkinds\ndesign:type \[ 'String' \]/, stderr);
    succeeds(literate.litmap(["run", "doc.md"]), stdout);
    if (type === "module") return;
    literate.edit("doc.md", "Id = number", "Id = boolean").edit("doc.md", "Id | undefined", "Id");
    assert.match(literate.litmap(["run", "doc.md"]).stdout, /Boolean/);
    literate.edit("doc.md", "Id = boolean", "Id = symbol");
    assert.match(literate.litmap(["run", "doc.md"]).stdout, /Symbol/);
  });
}

test("a test chunk gets types too, and a failure in such a file has its place", () => {
  const text =
    spell("md", {
      "level.ts":
        "declare global { const enum Level { Low = 1 } }\nexport function fail() { throw new Error(`${Level.Low}`); }",
    }) +
    fence('ts test="inlines"', 'import { fail } from "./level.js";', "Level.Low; //=> 1", "fail(); // throws Error: 1");
  const project = folder({ "doc.md": text, "main.ts": 'import { fail } from "./level.js";\nfail();' });
  const { status, stdout } = project.litmap(["test"]);
  assert.equal(status, 0, stdout);
  assert.equal(frames(project.node(["main.ts"]).stderr, project.dir)[0], `doc.md:${where(text, "new Error")}`);
});

test("check warns at each line that run and the built program cannot both do", () => {
  const text = spell("md", {
    "main.ts": [
      'import { Code as Status, value } from "typed";',
      'import * as typed from "typed";',
      'import "waits";',
      "console.log(Status.Ok, typed.Code.Ok, Shade.Dark, value, ((Shade: { Dark: 1 }) => Shade.Dark) === undefined);",
    ].join("\n"),
  });
  const project = folder({
    ...PACKAGE,
    "package.json": "{}",
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }',
    "globals.d.ts": "declare const enum Shade { Dark }",
    "node_modules/waits/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/waits/index.js": "await 0;",
    "doc.md": text,
  });
  const { status, stderr } = project.litmap(["check", "--format", "short"]);
  assert.equal(status, 0, stderr);
  assert.deepEqual(
    stderr.match(/^.*(?=: warning)/gm),
    ['"waits"', "Status.Ok", "typed.Code", "Shade.Dark, value"].map((one) => `doc.md:${where(text, one)}`),
  );
  project.write({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": '{ "compilerOptions": { "module": "commonjs" } }',
  });
  assert.match(project.litmap(["check", "--format", "short"]).stderr, /^doc\.md:4:1: warning: .* built as CommonJS/);
});

test("the built program finds and means by each import what run does", () => {
  const chunks = {
    "src/main.ts": [
      'import where, { named } from "./where";',
      'import { n } from "@/lib";',
      'import * as all from "./where.js";',
      'import("./where").then((late) => console.log(where(), named, n, typeof all.default, typeof late.default));',
    ].join("\n"),
    "src/where.ts":
      'import { n } from "./lib";\ndeclare const __filename: string;\nexport const named = n;\nexport default () => typeof __filename.trim();',
    "src/lib/index.ts": "export const n = 1;",
  };
  for (const manifest of ["{}", '{ "type": "commonjs" }']) {
    const project = folder({
      "package.json": manifest,
      "tsconfig.json":
        '{ "compilerOptions": { "module": "esnext", "rootDir": "src", "paths": { "@/*": ["./src/*"] } } }',
      "doc.md": spell("md", chunks),
    });
    const { stdout } = project.litmap(["run"]);
    assert.match(stdout, /^string 1 1 function/);
    assert.equal(project.litmap(["build"]).status, 0);
    succeeds(project.exec(process.execPath, ["--no-warnings", "dist/main.js"]), stdout);
  }
});
