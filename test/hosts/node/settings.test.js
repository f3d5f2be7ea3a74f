import assert from "node:assert/strict";
import { test } from "node:test";
import { refuses, succeeds } from "../../helpers/outcomes.js";
import { folder, spell, where } from "../../helpers/support.js";

test("the tsconfig decides on JSX, paths, old decorators and class fields", () => {
  const project = folder({
    "package.json": '{ "type": "module", "imports": { "#own": "./lib/own.js" } }',
    "base.json":
      '{ "compilerOptions": { "jsx": "react", "jsxFactory": "h", "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
    "tsconfig.json":
      '{ "extends": "./base.json", /* ok */ "compilerOptions": { "target": "es2020", "paths": { "@/*": ["./lib/*"] } } }',
    "doc.md": spell("md", {
      "main.tsx": 'import { h } from "@/h";\nimport { seen } from "#own";\nconsole.log(<b>{seen.join()}</b>);',
      "lib/h.ts": "export const h = (tag: string, _: unknown, text: string) => `${tag}:${text}`;",
      "lib/own.ts": [
        "export const seen: string[] = [];",
        "Object.assign(Reflect, { metadata: (_: string, type: Function) => () => { seen.push(type.name); } });",
        "class A { @((_: object, key: string) => { seen.push(key); }) size: number; }",
        "seen.push(String(Object.keys(new A()).length));",
      ].join("\n"),
    }),
  });
  succeeds(project.litmap(["run", "doc.md"]), "b:Number,size,0\n");
});

for (const [disk, stale] of [
  ["are not on disk", {}],
  ["are stale on disk", { "package.json": '{ "type": "module" }', "tsconfig.json": "{}", "base.json": "{}" }],
]) {
  test(`settings that a document defines count, when they ${disk}`, () => {
    const project = folder({
      ...stale,
      "lib/plain.tsx": 'const h = (tag: string) => tag;\nexport const plain = [<i />, typeof require].join(" ");',
      "doc.md": spell("md", {
        "package.json": '{ "type": "commonjs" }',
        "tsconfig.json": '{ "extends": "./base.json", "compilerOptions": { <<the paths>> } }',
        "the paths": '"paths": { "@/*": ["./lib/*"] }',
        "base.json": '{ "compilerOptions": { "jsx": "react", "jsxFactory": "h" } }',
        "main.tsx": 'import { plain } from "@/plain";\nconst h = String;\nconsole.log(<b />, typeof require, plain);',
      }),
    });
    succeeds(project.litmap(["run", "doc.md"]), "b function i function\n");
    succeeds(project.node(["main.tsx"]), "b function i function\n");
  });
}

test("a file goes with the referenced tsconfig that includes it, as it does in check", () => {
  const leadingTo = (target, more) =>
    JSON.stringify({ ...more, compilerOptions: { types: [], paths: { where: [target] } } });
  const project = folder({
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./app.json" }, { "path": "./tools" }] }',
    "app.json": leadingTo("./app/name.ts", { include: ["app"] }),
    "tools/tsconfig.json": leadingTo("./name.ts", { include: [".", "../extra"] }),
    "doc.md": spell("md", {
      "app/name.ts": 'export const name = "app";',
      "tools/name.ts": 'export const name = "tools";',
      "app/a.ts": 'import { name } from "where";\nexport const a: "app" = name;',
      "extra/b.ts": 'import { name } from "where";\nexport const b: "tools" = name;',
      "main.ts": [
        'import { name } from "where";',
        'import { a } from "./app/a.js";',
        'console.log(a, name satisfies "app");',
      ].join("\n"),
    }),
  });
  succeeds(project.litmap(["run", "doc.md"]), "app app\n");
  succeeds(project.node(["-e", 'import("./extra/b.ts").then(({ b }) => console.log(b))']), "tools\n");
  assert.match(project.litmap(["check"]).stdout, /^no errors/);
});

test("an error in settings that a document defines is reported in the document", () => {
  for (const [settings, needle, message] of [
    [{ "package.json": "{ type }" }, "<<package.json", /invalid JSON/],
    [{ "tsconfig.json": '{ "extends": "./absent.json" }' }, "<<tsconfig.json", /absent\.json' not found/],
    [{ "tsconfig.json": '{ "extends": "./b.json" }', "b.json": "<<no such>>" }, "<<no such", /is not defined/],
  ]) {
    const text = spell("nw", { ...settings, "main.ts": "export {};" });
    refuses(folder({ "doc.nw": text }).node(["main.ts"]), `doc.nw:${where(text, needle)}`, message);
  }
});

test("a path that ends in a slash or a dot is a folder, and a folder's package.json names its main file", () => {
  const who = (name) => `export const who = "${name}";`;
  for (const type of ["module", "commonjs"]) {
    const project = folder({
      "package.json": JSON.stringify({ type }),
      "boxed/package.json": '{ "main": "lib/start.js" }',
      "plain.ts": who("plain file"),
      "doc.md": spell("md", {
        "main.ts": ["./shapes", "./shapes/", "./shapes/.", "./shapes/up", "./boxed", "./plain"]
          .map((from, index) => `import { who as w${index} } from "${from}";\nconsole.log(w${index});`)
          .join("\n"),
        "shapes.ts": who("file"),
        "shapes/index.ts": who("folder"),
        "shapes/up.ts": 'export { who } from ".";',
        "boxed/lib/start.ts": who("main"),
        "plain/index.ts": who("output folder"),
      }),
    });
    succeeds(project.litmap(["run", "doc.md"]), "file\nfolder\nfolder\nfolder\nmain\nplain file\n");
  }
});

test("paths lead to code, so neither JSON nor a declaration file hides a package", () => {
  const project = folder({
    "tsconfig.json": '{ "compilerOptions": { "paths": { "*": ["./*"], "typed": ["./typed.d.ts"] } } }',
    "config.json": '"local"',
    "only.json": '"only"',
    "typed.d.ts": "export default 1;",
    "node_modules/config/index.js": 'module.exports = "package";',
    "node_modules/typed/index.js": 'module.exports = "typed";',
    "main.ts": ["config", "config.json", "typed", "only"]
      .map((from, index) => `import v${index} from "${from}";\nconsole.log(v${index});`)
      .join("\n"),
  });
  succeeds(project.node(["main.ts"]), "package\nlocal\ntyped\nonly\n");
});

test("JSON is one object with or without an attribute, and without one it has named exports", () => {
  const project = folder({
    "plain.json": '{ "port": 80, "two words": 1 }',
    "doc.md": spell("md", {
      "main.mts": [
        'import bare, { port } from "./plain.json";',
        'import marked from "./marked.mjs";',
        'import list from "./list.json";',
        "console.log(bare === marked, port, list);",
      ].join("\n"),
      "marked.mts": 'export { default } from "./plain.json" with { type: "json" };',
      "list.json": "[1]",
    }),
  });
  succeeds(project.litmap(["run", "doc.md"]), "true 80 [ 1 ]\n");
});

test("the defaults are those of the project's TypeScript", () => {
  for (const [version, printed] of [
    ["5.9.3", "function function\n"],
    ["6.0.3", "undefined object\n"],
  ]) {
    const project = folder({
      "package.json": "{}",
      "tsconfig.json": '{ "compilerOptions": { "baseUrl": "." } }',
      "node_modules/typescript/package.json": JSON.stringify({ version }),
      "node_modules/callable/index.js": "module.exports = () => {};",
      "main.ts": 'import * as callable from "callable";\nconsole.log(typeof require, typeof callable);',
    });
    succeeds(project.node(["main.ts"]), printed);
  }
});

test("a package's JavaScript wins over its sources, which run if there is nothing else", () => {
  const project = folder({
    "node_modules/both/package.json": '{ "type": "module", "main": "start.js" }',
    "node_modules/both/start.ts": 'export { which } from "./inner";',
    "node_modules/both/inner/index.js": 'export { which } from "./deep";',
    "node_modules/both/inner/deep.js": 'export const which = "built";',
    "node_modules/both/inner/deep.ts": 'export const which = "source";',
    "main.mts": 'import * as a from "both";\nimport * as b from "both/inner/deep";\nconsole.log(a.which, b.which);',
  });
  succeeds(project.node(["main.mts"]), "built built\n");
});
