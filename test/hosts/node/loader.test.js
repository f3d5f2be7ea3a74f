import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { FORMATS, fence, folder, frames, spell, where, withStaleOutput } from "../../helpers/support.js";

const PACKAGES = {
  "an ES package": { "package.json": '{ "type": "module" }' },
  "a CommonJS package": { "package.json": '{ "type": "commonjs" }' },
  "a package without a type": { "package.json": "{}" },
};

function succeeds(result, stdout) {
  assert.deepEqual(
    { status: result.status, stdout: result.stdout, stderr: result.stderr },
    { status: 0, stdout, stderr: "" },
  );
}

/** The run fails with nothing but a diagnostic, at `place`. */
function refuses(result, place, message) {
  assert.equal(result.status, 1, result.stderr);
  assert.ok(result.stderr.startsWith(`${place}: error: `), `expected ${place}, got:\n${result.stderr}`);
  assert.match(result.stderr.split("\n")[0], message);
  assert.doesNotMatch(result.stderr, /^\s+at /m);
}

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
  const entry = Object.keys(project.snapshot()).find((name) => /litmap-cache.*\.json$/.test(name));
  project.edit(entry, '"code":"', '"code":"console.log(0);');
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

test("a fault in settings that a document defines is reported in the document", () => {
  for (const [settings, needle, message] of [
    [{ "package.json": "{ type }" }, "<<package.json", /invalid JSON/],
    [{ "tsconfig.json": '{ "extends": "./absent.json" }' }, "<<tsconfig.json", /absent\.json' not found/],
    [{ "tsconfig.json": '{ "extends": "./b.json" }', "b.json": "<<no such>>" }, "<<no such", /is not defined/],
  ]) {
    const text = spell("nw", { ...settings, "main.ts": "export {};" });
    refuses(folder({ "doc.nw": text }).node(["main.ts"]), `doc.nw:${where(text, needle)}`, message);
  }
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

test("a fault in an imported document is its diagnostic, and can be caught", () => {
  const text = spell("md", { "lib.ts": "<<missing>>" });
  const project = folder({
    "lib.md": text,
    "main.mjs": 'import "./lib.md";',
    "careful.mjs": 'await import("./lib.md").catch((thrown) => console.log(thrown.name));',
  });
  refuses(project.node(["main.mjs"]), `lib.md:${where(text, "<<missing")}`, /not defined/);
  succeeds(project.node(["careful.mjs"]), "SyntaxError\n");
});

test("an imported document is read alone, as run reads it, unless it needs its neighbours", () => {
  const own = (name) => spell("md", { "*": "export default <<the value>>;", "the value": `"${name}"` });
  const project = folder({
    "a.md": own("a"),
    "b.md": own("b"),
    "c.md": spell("md", { "c.ts": "export default\n<<from elsewhere>>" }),
    "d.md": spell("md", { "from elsewhere": '"d"' }),
    "main.mjs": 'import a from "./a.md";\nimport b from "./b.md";\nimport c from "./c.md";\nconsole.log(a, b, c);',
  });
  succeeds(project.node(["main.mjs"]), "a b d\n");
});

test("a document without a script can be resolved, but not loaded", () => {
  const project = folder({
    "README.md": "Words.\n",
    "find.cjs": 'console.log(require("node:path").basename(require.resolve("./README.md")));',
    "load.cjs": 'require("./README.md");',
    "load.mjs": 'import "./README.md";',
  });
  succeeds(project.node(["find.cjs"]), "README.md\n");
  for (const name of ["load.cjs", "load.mjs"]) refuses(project.node([name]), "README.md:1:1", /no script to run/);
});

test("two imported documents cannot share an output's path", () => {
  const text = spell("md", { "index.ts": "export {};" });
  const project = folder({
    "a.md": text,
    "b.md": text,
    "main.mjs": 'await import("./a.md");\nawait import("./b.md");',
  });
  refuses(project.node(["main.mjs"]), "b.md:3:1", /claimed by two documents/);
});

test("a document runs from outside the root, and from inside a package", () => {
  const text = spell("nw", { "*": "console.log(1 as number);" });
  const project = folder({ "docs/a.nw": text, "third/node_modules/p/a.nw": text });
  for (const name of ["../docs/a.nw", "node_modules/p/a.nw"])
    succeeds(project.litmap(["run", name], { cwd: "third" }), "1\n");
});

test("a fault in a document that the program does not use stops nothing", () => {
  const project = folder({
    "good.md": spell("md", { "main.ts": "console.log(1);" }),
    "bad.md": spell("md", { "x.ts": "<<missing>>" }),
  });
  succeeds(project.node(["main.ts"]), "1\n");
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

describe("files that are no outputs", () => {
  const story = 'Prose.\n\n    const s = "//# sourceMappingURL=x.map";\n    if (s) throw new Error("here");\n';
  const body = 'const s = "//# sourceMappingURL=x.map";\nif (s) throw new Error("here");\n';

  for (const file of ["hand.ts", "hand.js", "hand.mjs", "hand.cts"]) {
    for (const marker of ["//#line", "#line"]) {
      test(`${marker} markers in ${file} are honoured, with columns`, () => {
        const project = folder({
          "story.txt": story,
          [`src/${file}`]: `const t = \`\n//#line 90 "no.txt"\n\`;\n${marker} 3 "../story.txt"\n${body}`,
        });
        assert.deepEqual(frames(project.node([`src/${file}`]).stderr, project.dir), [
          `story.txt:${where(story, "new Error")}`,
        ]);
      });
    }
  }

  test("a marker whose document is missing still gives its line", () => {
    const project = folder({ "hand.ts": `//#line 40 "gone.md"\n${body}` });
    assert.deepEqual(frames(project.node(["hand.ts"]).stderr, project.dir), ["gone.md:41:1"]);
  });

  test("a tangled file's own map is composed with the transpiler's", () => {
    const text = spell("md", {
      "main.ts": "enum E { A }\nconst f = (): void => { <<fail>> };\nf();",
      fail: 'throw new Error("x");',
    });
    const project = folder({ "doc.md": text });
    project.litmap(["tangle", "--out-dir", "out", "--no-markers"]);
    assert.equal(frames(project.node(["out/main.ts"]).stderr, project.dir)[0], `doc.md:${where(text, "new Error")}`);
  });

  test("a plain TypeScript file maps to itself", () => {
    const text = 'type T = number;\n\nconst n: T = 1; throw new Error("x");\n';
    const project = folder({ "plain.ts": text });
    assert.deepEqual(frames(project.node(["plain.ts"]).stderr, project.dir), [`plain.ts:${where(text, "new Error")}`]);
  });
});
