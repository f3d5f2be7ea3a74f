import assert from "node:assert/strict";
import { test } from "node:test";
import { succeeds } from "../../helpers/outcomes.js";
import { fence, folder, frames, REGISTER, ROOT, spell, where } from "../../helpers/support.js";

const program = (chunks, files) => folder({ "package.json": "{}", ...files, "doc.md": spell("md", chunks) });
const run = (project) => project.litmap(["run", "doc.md"]);
const COMMONJS = { "tsconfig.json": '{ "compilerOptions": { "module": "commonjs" } }' };

test("only a real use of a CommonJS name makes a file CommonJS", () => {
  const formats = {
    "// all that we require.\nconst text = 'module.exports = require(x)';": "module",
    "const f = (require: Function, { __dirname }: any) => require(__dirname);": "module",
    "const o = { module: 1, exports: 2 }; o.module; type T = typeof __filename;": "module",
    "const isOld = typeof require === 'function';": "module",
    "declare const __dirname: string;\nconst at = __dirname;": "commonjs",
    "const isMain = require.main === module;": "commonjs",
    'import os = require("node:os");\nos.EOL;': "commonjs",
  };
  const files = Object.keys(formats).map((code, index) => [
    `m${index}.ts`,
    `${code}\nexport default this === undefined ? "module" : "commonjs";`,
  ]);
  const main = files.map(([name], index) => `import f${index} from "./${name}";\nconsole.log(f${index});`).join("\n");
  succeeds(run(program([["main.ts", main], ...files])), `${Object.values(formats).join("\n")}\n`);
});

test("a module is evaluated once, and its variables stay live, whichever format reaches it first", () => {
  const [byImport, byRequire] = ['import { count, add } from "./state.js";', 'import { note } from "./note.js";'];
  const use = "note();\nadd();\nconsole.log(count, note());";
  const shared = {
    "note.ts": 'import { add, count } from "./state.js";\nexport const note = () => (__filename && add(), count);',
    "state.ts":
      'console.log("evaluated", import.meta.url.endsWith("/state.ts"));\nexport let count = 0;\nexport const add = () => count++;',
  };
  for (const main of [
    `${byImport}\n${byRequire}\n${use}`,
    `${byRequire}\n${byImport}\n${use}`,
    `${byRequire}\nconst state = await import("./state.js");\nnote();\nstate.add();\nconsole.log(state.count, note());`,
  ])
    succeeds(run(program({ "main.ts": main, ...shared })), "evaluated true\n2 3\n");
});

test("a file that the tsconfig makes CommonJS stays a module if it imports what require cannot load", () => {
  const packages = {
    "node_modules/waits/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/waits/index.js": 'export { value } from "./inner.js";',
    "node_modules/waits/inner.js": "export const value = await 1;",
    "node_modules/strict/package.json": '{ "exports": { "import": "./index.mjs" } }',
    "node_modules/strict/index.mjs": "export const value = 1;",
  };
  for (const from of ["waits", "strict", "./own.js"]) {
    const project = program(
      {
        "main.ts":
          'import { value } from "./middle.js";\nimport twice, { calls } from "./twice.js";\nconsole.log(twice(value), calls);',
        "middle.ts": `export { value } from "${from}";`,
        "own.ts": "export const value = await 1;",
        "twice.ts": "export let calls = 0;\nexport default (n: number) => (calls++, n * 2);",
        "lazy.ts": `import("${from}").then(({ value }) => console.log(value));\nexport {};`,
      },
      { ...COMMONJS, ...packages },
    );
    succeeds(run(project), "2 1\n");
    succeeds(project.litmap(["run", "lazy.ts"]), "1\n");
  }
});

test("plain JavaScript may use imports in CommonJS, and a required module may import an output", () => {
  const project = program(
    { "lib.ts": "export const n: number = 1;" },
    {
      "main.js": 'import { n } from "./lib.js";\nconsole.log(n, require("./plain.mjs").m);',
      "plain.mjs": 'import { n } from "./lib.js";\nexport const m = n + 1;',
    },
  );
  succeeds(project.node(["main.js"]), "1 2\n");
});

test("a CommonJS package that is imported has the real require, and is evaluated once", () => {
  const project = program(
    {
      "main.mts":
        'import "first";\nimport all, { kinds, passed } from "old";\nconsole.log(kinds, passed, all.kinds === kinds);',
    },
    {
      "node_modules/first/index.js": 'require("old");',
      "node_modules/old/index.js": '#!/usr/bin/env node\nconsole.log("once");\nmodule.exports = require("./all");',
      "node_modules/old/all.js": 'exports.kinds = require("./kinds");\nexports.passed = true;',
      "node_modules/old/kinds.js":
        "module.exports = [require.cache, require.extensions, require.resolve.paths].map((one) => typeof one).join();",
    },
  );
  succeeds(run(project), "once\nobject,object,function true true\n");
});

test("a program may register hooks of its own, written in a document", () => {
  const project = program(
    {
      "main.mts": [
        'import { register } from "node:module";',
        'register("./hooks.mts", import.meta.url);',
        'console.log((await import("./after.mjs")).default);',
      ].join("\n"),
      "after.mts":
        'import text from "./note.txt";\nimport made from "virtual:made";\nimport old from "old";\nexport default [text, made, old].join();',
      "hooks.mts": [
        'const exporting = (text: string) => ({ format: "module", source: `export default "${text}"`, shortCircuit: true });',
        'export const resolve = (name: string, context: object, next: Function) => name.startsWith("virtual:") ? { url: name, shortCircuit: true } : next(name, context);',
        "export const load = (url: string, context: object, next: Function) => /^virtual:|txt$/.test(url) ? exporting(url.slice(-4)) : next(url, context);",
      ].join("\n"),
    },
    { "note.txt": "", "node_modules/old/index.js": "module.exports = typeof require.cache;" },
  );
  succeeds(project.litmap(["run", "--no-deprecation", "doc.md"]), ".txt,made,object\n");
});

test("a failure in a required ES module has its place in the document", () => {
  const project = program({
    "main.cts": 'require("./lib.mjs");',
    "lib.mts": 'import { fail } from "./fail.mjs";\nexport const n = 1 + fail(2);',
    "fail.mts": 'export function fail(n: number) { throw new Error("no"); }',
  });
  const places = ["new Error", "fail(2)"].map((one) => `doc.md:${where(project.read("doc.md"), one)}`);
  assert.deepEqual(frames(run(project).stderr, project.dir).slice(0, 2), places);
});

test("a failure to link or load names the line in the document", () => {
  for (const [main, needle] of [
    [{ "main.mts": 'import { absent } from "old";\nabsent();' }, "absent }"],
    [{ "main.mts": 'import absent from "./lib.mjs";\nabsent();' }, "absent from"],
    [{ "main.mts": 'export { absent } from "./lib.mjs";' }, "absent }"],
    [{ "main.mts": 'import "./look.css";' }, '"./look.css"'],
    [{ "main.mts": 'import "./broken.json";' }, '"./broken.json"'],
    [{ "main.mts": 'import "node:absent";' }, '"node:absent"'],
    [{ "main.cts": 'import "./waits.mjs";' }, 'import "./waits'],
    [{ "main.cts": 'import "sealed/inner";' }, '"sealed/inner"'],
    [{ "main.cts": 'import "./lib.mjs";\nimport "./gone.mjs";', "gone.mts": 'import "./nowhere.js";' }, '"./nowhere'],
  ]) {
    const project = program(
      { ...main, "lib.mts": "export const x = 1;", "waits.mts": "export const x = await 1;" },
      {
        "look.css": "p {}",
        "broken.json": "{",
        "node_modules/old/index.js": "",
        "node_modules/sealed/package.json": '{ "exports": {} }',
      },
    );
    const { status, stderr } = run(project);
    assert.equal(status, 1, needle);
    assert.match(stderr, new RegExp(`doc\\.md:${where(project.read("doc.md"), needle).split(":")[0]}\\b`));
  }
});

test("a document runs its tests only for the test runner itself", () => {
  const project = folder({
    "doc.md": spell("md", { "main.ts": 'console.log("program");' }) + fence('ts test="adds"', "1 + 1; //=> 2"),
    "spawns.test.mjs": [
      'import { execFileSync } from "node:child_process";',
      `process.exitCode = execFileSync(process.execPath, ["--import", "${REGISTER}", "doc.md"]).toString() === "program\\n" ? 0 : 1;`,
    ].join("\n"),
  });
  assert.equal(project.exec(process.execPath, ["--test", "spawns.test.mjs"]).status, 0);
  const isolation = ["--test-isolation", "--experimental-test-isolation"].find(
    (flag) => project.exec(process.execPath, [`${flag}=none`, "-e", "0"]).status === 0,
  );
  for (const flags of [[], ...(isolation ? [[`${isolation}=none`]] : [])]) {
    const { stdout } = project.node(["--test", "--test-reporter=tap", ...flags, "doc.md"]);
    assert.match(stdout, /^ok 1 - adds$/m);
    assert.doesNotMatch(stdout, /program/);
  }
});

test("the loader may be given with --require", () => {
  const project = program({ "main.ts": "console.log(1 as number);" });
  succeeds(project.exec(process.execPath, ["--require", `${ROOT}dist/register.cjs`, "main.ts"]), "1\n");
});

test("in CommonJS, an import is found wherever an exported pattern uses it", () => {
  const main = `import { PORT, KEY } from "./defaults.js";
export const { port = PORT, [KEY]: [first = PORT] } = { k: [] } as any;
console.log(port, first);`;
  succeeds(run(program({ "main.ts": main, "defaults.ts": 'export const PORT = 80, KEY = "k";' }, COMMONJS)), "80 80\n");
});

test("a const enum in a plain file can be imported and passed on, in either kind of module", () => {
  const files = { "color.ts": "export const enum Color { Red = 1, Green }", "all.ts": 'export * from "./color.js";' };
  for (const settings of [{}, COMMONJS])
    for (const from of ["color", "all"]) {
      const main = `import { Color } from "./${from}.js";\nconsole.log(Color.Green);`;
      succeeds(run(program({ "main.ts": main }, { ...files, ...settings })), "2\n");
    }
});
