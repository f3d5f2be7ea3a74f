import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { refuses, succeeds } from "../../helpers/outcomes.js";
import { FORMATS, fence, folder, frames, spell, where, withStaleOutput } from "../../helpers/support.js";

const PACKAGES = {
  "an ES package": { "package.json": '{ "type": "module" }' },
  "a CommonJS package": { "package.json": '{ "type": "commonjs" }' },
  "a package without a type": { "package.json": "{}" },
};

for (const [kind, files] of Object.entries(PACKAGES)) {
  describe(`in ${kind}`, () => {
    for (const format of FORMATS) {
      test(`an error thrown at import has every frame in the .${format} document`, () => {
        const text = spell(format, {
          "src/main.ts": 'import { ready } from "./lib/setup.js";\nconsole.log(ready);',
          "the check": "if (size > 2) {\n\t<<the failure>>\n}",
          "src/lib/setup.ts":
            "function check(size: number): boolean {\n  <<the check>>\n  return true;\n}\nexport const ready: boolean = check(3);",
          "the failure": 'const label: string = "🧵 é"; throw new RangeError(label);',
        });
        const project = folder({ ...files, [`doc.${format}`]: text });
        const { status, stderr } = project.litmap(["run", `doc.${format}`]);
        assert.equal(status, 1);
        assert.deepEqual(frames(stderr, project.dir).slice(0, 2), [
          `doc.${format}:${where(text, "new RangeError")}`,
          `doc.${format}:${where(text, "check(3)")}`,
        ]);
        assert.match(stderr, /const label: string = "🧵 é"/);
        assert.deepEqual(
          frames(stderr, project.dir).filter((frame) => !frame.startsWith("doc.")),
          [],
        );
        assert.equal(project.has("src"), false);
      });
    }

    test("plain files, outputs and documents import each other", () => {
      const project = folder({
        ...files,
        "main.ts":
          'import { a } from "./a.md";\nimport { b } from "./gen/b.js";\nimport { c } from "./gen/c";\nconsole.log(a as number, b, c);',
        "a.md": spell("md", {
          "gen/a.ts": 'import { plain } from "../plain.js";\nexport const a: number = plain + 1;',
        }),
        "b.nw": spell("nw", {
          "gen/b.ts": 'export * from "./deep.ts";',
          "gen/deep.ts": "export const b = 20;",
          "gen/c/index.ts": "export const c = 30;",
        }),
        "plain.ts": "export const plain: number = 9;",
      });
      succeeds(project.node(["main.ts"]), "10 20 30\n");
    });

    test("enums, parameter properties, namespaces, decorators and using all run", () => {
      const project = folder({
        ...files,
        "doc.md": spell("md", {
          "main.ts":
            'import { Point, Colour } from "./simple.js";\nimport { Greeter, Shapes } from "./fancy.js";\nimport "./using.js";\nconsole.log(new Point(2).x, Colour[1], new Greeter().greet(), Shapes.count);',
          "simple.ts":
            "export enum Colour { Red, Green }\nexport class Point { constructor(public readonly x: number) {} }",
          "using.ts":
            'Object.assign(Symbol, Symbol.dispose ? {} : { dispose: Symbol() });\n{ using _ = { [Symbol.dispose]() { console.log("disposed"); } }; }\nexport {};',
          "fancy.ts":
            'const loud = (method: () => string) => () => method().toUpperCase();\nexport class Greeter {\n  accessor seen = 0;\n  @loud greet() { return "hi"; }\n}\nexport namespace Shapes { export let count = 1; count++; }',
        }),
      });
      succeeds(project.litmap(["run", "doc.md"]), "disposed\n2 Green HI 2\n");
    });

    test("workers, forks and spawned Node processes map too", () => {
      const text = spell("md", {
        "main.ts": [
          'import { fork, spawnSync } from "node:child_process";',
          'import path from "node:path";',
          'import { Worker } from "node:worker_threads";',
          'const other = path.join(path.dirname(process.argv[1]), "other.ts");',
          'spawnSync(process.execPath, [other], { stdio: "inherit", cwd: "/" });',
          'fork(other).on("exit", () => new Worker(other).on("error", (thrown) => console.error(thrown.stack)));',
        ].join("\n"),
        "other.ts": 'export const n: number = 1;\n  throw new Error("elsewhere");',
      });
      const project = folder({ ...files, "doc.md": text });
      for (const { stderr } of [project.litmap(["run", "doc.md"]), project.node(["main.ts"])]) {
        assert.deepEqual(frames(stderr, project.dir), Array(3).fill(`doc.md:${where(text, "new Error")}`), stderr);
      }
    });

    test("a missing import is reported at its specifier", () => {
      const text = spell("md", { "main.ts": 'import { x } from "./nowhere.js";\nconsole.log(x);' });
      refuses(
        folder({ ...files, "doc.md": text }).litmap(["run", "doc.md"]),
        `doc.md:${where(text, '"./nowhere')}`,
        /cannot find module/,
      );
    });

    test("top-level await and import.meta work", () => {
      const project = folder({
        ...files,
        "doc.md": spell("md", {
          "main.ts": 'console.log(await Promise.resolve(import.meta.url.endsWith("/main.ts")));',
        }),
      });
      succeeds(project.litmap(["run", "doc.md"]), "true\n");
    });

    for (const [what, file, code, needle] of [
      ["TypeScript", "main.ts", 'const é = "🧵"; const x: number = * 2;', "* 2"],
      ["TypeScript with a decorator", "main.ts", "class A { @log m() {} }\nconst x: number = * 2;", "* 2"],
      ["JavaScript", "main.js", "const x = * 2;", "* 2"],
      ["a regular expression", "main.ts", "const x: RegExp = /(/;", "/(/"],
      ["a second declaration", "main.ts", "let x: number = 1;\nlet x = 2;", "x = 2"],
      [
        "a second declaration beside a decorator",
        "main.ts",
        "class A { @log m() {} }\nlet x: number = 1;\nlet x = 2;",
        "x = 2",
      ],
    ]) {
      test(`a syntax error in ${what} is reported in the document`, () => {
        const text = spell("md", { [file]: "function f() {\n  <<inner>>\n}", inner: code });
        refuses(folder({ ...files, "doc.md": text }).litmap(["run", "doc.md"]), `doc.md:${where(text, needle)}`, /./);
      });
    }
  });
}

test("CommonJS has its whole require, its main module, and outputs of every kind", () => {
  const project = folder({
    "package.json": "{}",
    "doc.md": spell("md", {
      "main.ts": [
        'import path from "node:path";',
        'import legacy = require("./legacy");',
        'console.log(require.main === module, path.basename(__filename), typeof require.cache, require("./data.json").n, legacy(), require("./plain.js").n, require("./esm.mjs").n, require("./other.nw").n);',
      ].join("\n"),
      "legacy.ts": "export = () => 2;",
      "data.json": '{ "n": 1 }',
      "plain.js": "exports.n = 3;",
      "esm.mts": 'export { n } from "./deeper.mjs";',
      "deeper.mts": "export const n: number = 4;",
    }),
    "other.nw": spell("nw", { "*": "export const n: number = 5;" }),
  });
  succeeds(project.litmap(["run", "doc.md"]), "true main.ts object 1 2 3 4 5\n");
});

test("a transpiled result is reused only for the same code, and only from a private folder", () => {
  const project = folder({
    "doc.md": spell("md", { "main.cts": 'export {};\nconsole.log("first");' }),
    "tmp/keep": "",
  });
  const run = () => project.litmap(["run", "doc.md"], { env: { TMPDIR: project.at("tmp") } });
  succeeds(run(), "first\n");
  const [entry] = Object.entries(project.snapshot()).find(
    ([name, text]) => name.startsWith("tmp/") && /^.*\n\{.*"code":".*__esModule/.test(text),
  );
  project.edit(entry, '\n{"code":"', '\n{"code":"console.log(0);');
  succeeds(run(), "0\nfirst\n");
  fs.chmodSync(project.at(`${entry}/..`), 0o777);
  succeeds(run(), "first\n");
  fs.chmodSync(project.at(`${entry}/..`), 0o700);
  project.edit("doc.md", "first", "other");
  succeeds(run(), "other\n");
});

test("an ES module imports names from CommonJS outputs, and JSON outputs", () => {
  const project = folder({
    "doc.md": spell("md", {
      "main.mts":
        'import { a, b, c } from "./a.cjs";\nimport data from "./data.json" with { type: "json" };\nimport os = require("node:os");\nconsole.log(a, b, c, data.n, typeof os.EOL);',
      "a.cts": 'export const a: number = 1;\nexport * from "./b.cjs";\nexport * from "pkg";',
      "b.cts": "export const b: number = 2;",
      "data.json": '{ "n": 4 }',
    }),
    "node_modules/pkg/index.js": "exports.c = 3;",
  });
  succeeds(project.litmap(["run", "doc.md"]), "1 2 3 4 string\n");
});

test("JSX uses the automatic runtime by default, in either kind of package", () => {
  for (const files of Object.values(PACKAGES)) {
    const project = folder({
      ...files,
      "node_modules/react/package.json": '{ "exports": { "./jsx-runtime": "./runtime.js" } }',
      "node_modules/react/runtime.js": "exports.jsx = (tag) => tag;",
      "doc.md": fence('tsx name="*"', "console.log(<hr />);"),
    });
    succeeds(project.litmap(["run", "doc.md"]), "hr\n");
  }
});

test("the document wins over a stale output and a stale build", () => {
  const project = folder({
    "doc.md": spell("md", { "lib.ts": 'export const v = "document";' }),
    "lib.js": 'export const v = "built";',
    "main.mjs": 'import { v } from "./lib.js";\nconsole.log(v);',
  });
  withStaleOutput(project, "lib.ts", 'export const v = "stale";');
  succeeds(project.node(["main.mjs"]), "document\n");
});

test("an import of a name that is not exported is reported in the document", () => {
  const text = spell("md", {
    "main.mts": "type T = 1;\n\n<<imports>>\nconsole.log(absent);",
    imports: 'import { absent } from "./lib.mjs";',
    "lib.mts": "export const x = 1;",
  });
  const { stderr } = folder({ "doc.md": text }).litmap(["run", "doc.md"]);
  assert.match(
    stderr,
    new RegExp(`doc\\.md:${where(text, "absent }").split(":")[0]}\\nimport \\{ absent \\}.*\\n {9}\\^`),
  );
});

test("a call chain over several lines has each call at its own word", () => {
  const text = spell("md", {
    "main.ts": "const total = [1, 2]\n  .map((n: number) => n + 1)\n  <<the filter>>\n  .length;",
    "the filter": '.filter((n): boolean => {\n  throw new Error("no");\n})',
  });
  const project = folder({ "doc.md": text });
  assert.deepEqual(frames(project.litmap(["run", "doc.md"]).stderr, project.dir), [
    `doc.md:${where(text, "new Error")}`,
    `doc.md:${where(text, "filter((")}`,
  ]);
});

test("a path with spaces, quotes, # and accents maps, from a third folder, in memory and on disk", () => {
  const name = `docs/it's "the" #1 café 100%.md`;
  const text = fence(`js file="out dir/é #2's.mjs"`, "<<fail>>") + fence("js #fail", '  throw new Error("x");');
  const project = folder({ "litmap.json": "{}", [name]: text, "third/keep": "" });
  const expected = [`${name}:${where(text, "new Error")}`];
  assert.deepEqual(frames(project.litmap(["run", `../${name}`], { cwd: "third" }).stderr, project.dir), expected);
  for (const map of ["file", "inline"]) {
    assert.equal(project.litmap(["tangle", `../${name}`, "--map", map], { cwd: "third" }).status, 0);
    const { stderr } = project.exec(process.execPath, ["--enable-source-maps", "../out dir/é #2's.mjs"], {
      cwd: "third",
    });
    assert.deepEqual(frames(stderr, project.dir), expected);
  }
});

test("a project reached through a link runs", () => {
  const project = folder({ "real/litmap.json": "{}", "real/doc.md": spell("md", { "main.ts": "console.log(1);" }) });
  fs.symlinkSync("real", project.at("link"));
  succeeds(project.litmap(["run", "link/doc.md"]), "1\n");
  succeeds(project.node(["link/main.ts"]), "1\n");
});

test("a document in UTF-16 has its failing line quoted", () => {
  const text = spell("md", { "main.ts": 'throw new Error("é");' });
  const project = folder({ "doc.md": Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le") });
  const { stderr } = project.litmap(["run", "doc.md"]);
  assert.deepEqual(frames(stderr, project.dir), [`doc.md:${where(text, "new Error")}`]);
  assert.match(stderr, /^throw new Error\("é"\);$/m);
});
