import assert from "node:assert/strict";
import { describe, test } from "node:test";
import {
  FORMATS,
  fence,
  folder,
  linkPackages,
  listen,
  spell,
  until,
  where,
  withStaleOutput,
} from "../helpers/support.js";
import { withTests } from "../helpers/testing.js";
import { TYPESCRIPT, tsconfig } from "../helpers/typescript.js";

/** `found` has `code path:line:column text`, where the text is all that is underlined. */
function checked(project, ...args) {
  const { status, stdout, stderr } = project.litmap(["check", "--format", "json", ...args]);
  assert.equal(stderr, "");
  const show = ({ path, line, column, endLine, endColumn }) =>
    `${path}:${line}:${column} ${project
      .read(path)
      .split("\n")
      [line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined)}`;
  const all = JSON.parse(stdout);
  const found = all.map((one) => `${one.code ?? one.severity} ${show(one)}`);
  return { status, all, found, notes: (index) => all[index].related.map((note) => `${show(note)}: ${note.message}`) };
}

for (const format of FORMATS) {
  test(`errors in outputs, tests and plain files stand at their words, beside those of the .${format} itself`, () => {
    const text = withTests(format, {
      "lib.ts":
        'export function twice(n: number) {\n  <<the body>>\n}\nconst é = "🧵"; export const size: boolean = <<a size>> + 1;\ntwice(<<the wrong one>>);\n<<missing>>',
      "the body": "return n.toFixt() + é;",
      "a size": "4",
      "the wrong one": '"2"',
      "test setup": "const shared: string = 1;",
      "test: one": 'import { twice, thrice } from "./lib.js";\ntwice(); // => nowhere\nif (shared) return;',
      "test: two": 'import { twice } from "./lib.js";\nawait twice(t ? 1 : 2);',
    });
    const name = `a.${format}`;
    const project = folder({
      [name]: text,
      "tsconfig.json": tsconfig(),
      "plain.ts": `import { twice } from "./${name}";\r\ntwice(null);\r\n`,
    });
    const at = (code, word, needle = word) => `${code} ${name}:${where(text, needle)} ${word}`;
    const { status, found, notes } = checked(project);
    assert.deepEqual(found, [
      at("TS2322", "size", "size: b"),
      at("error", "<<missing>>"),
      at("TS2339", "toFixt"),
      at("TS2345", '"2"'),
      at("TS2322", "shared", "shared:"),
      at("TS2305", "thrice"),
      at("TS2554", "twice", "twice();"),
      at("TS2304", "nowhere"),
      "TS2345 plain.ts:2:7 null",
    ]);
    assert.equal(status, 1);
    assert.deepEqual(notes(6), [
      `${name}:${where(text, "n: number")} n: number: An argument for 'n' was not provided.`,
    ]);
    assert.deepEqual(Object.keys(project.snapshot()), [name, "plain.ts", "tsconfig.json"]);
  });
}

test("an error in a chunk that is used twice is reported once, with its chain if only one use has it", () => {
  const text = spell("nw", {
    "a.ts": "export function f(x: string) {\n  <<use x>>\n}\nexport function g(x: number) {\n  <<wrap it>>\n}",
    "wrap it": "{ <<use x>> }",
    "use x": "x.trim(); always;",
  });
  const project = folder({ "a.nw": text, "tsconfig.json": tsconfig() });
  const { found, notes } = checked(project);
  assert.deepEqual(found, [`TS2339 a.nw:${where(text, "trim")} trim`, `TS2304 a.nw:${where(text, "always")} always`]);
  assert.deepEqual(notes(0), [
    `a.nw:${where(text, "<<use x>> }")} <<use x>>: this happens only where the chunk is used here`,
    `a.nw:${where(text, "<<wrap it>>\n")} <<wrap it>>: which is included from here`,
  ]);
  assert.deepEqual(notes(1), []);

  const head = `a.nw:${where(text, "trim")}: error: TS2339: Property 'trim' does not exist on type 'number'.\n`;
  const pretty = project.litmap(["check"]);
  assert.ok(
    pretty.stderr.startsWith(
      `${head}\n  19 | x.trim(); always;\n     |   ^^^^\n\n  a.nw:14:3: this happens only where the chunk is used here\n`,
    ),
    pretty.stderr,
  );
  assert.equal(pretty.stdout, `2 errors; checked the types of 1 file with TypeScript ${TYPESCRIPT}\n`);
  assert.equal(
    project.litmap(["check", "--format=short"]).stderr,
    `${head}a.nw:19:11: error: TS2304: Cannot find name 'always'.\n`,
  );
});

test("a bracket without a partner is reported where it stands", () => {
  const outer = (inner) => `export function f(x: number) {\n  <<${inner}>>\n  return x;\n}\nexport const later = 1;`;
  const text = withTests("md", {
    "a.ts": outer("open"),
    open: "for (;;) {\n  if (x) { // here\n    x--;\n  x++;\n}",
    "b.ts": outer("closed"),
    closed: "x++;\n} // stray",
    "c.ts": "<<begin>>\n<<end>>\nconst sum = f(1, (2;",
    begin: "if (1) {",
    end: "}",
    "test: open": "while (true) { // forever",
  });
  const { all } = checked(folder({ "a.md": text, "tsconfig.json": tsconfig() }));
  assert.deepEqual(
    all.map(({ line, column, message }) => `${line}:${column} ${message}`),
    [
      `${where(text, "{ // here")} this { is never closed`,
      `${where(text, "} // stray")} this } has no matching opening bracket`,
      `${where(text, "(1, ")} this ( is never closed`,
      `${where(text, "{ // forever")} this { is never closed`,
    ],
  );
});

describe("settings", () => {
  test("with no tsconfig it is strict, and takes what the loader takes", () => {
    const code =
      'import { b } from "./b";\nimport "./c.ts";\nimport data from "./d.json";\nawait b(data.n);\nexport const f = (x) => x;';
    const project = folder({
      "a.md": withTests("md", {
        "a.ts": code,
        "b.js": "export const b = (n) => n;",
        "d.json": '{ "n": 1 }',
        "test: t": "assert.ok(t.name);",
      }),
      "c.ts": "const one: number = undefined;",
    });
    assert.deepEqual(checked(project).found, ["TS7006 a.md:8:19 x", "TS2322 c.ts:1:7 one"]);
  });

  test("extends, paths, types, JSX and exclude count, and a stale file on disk does not", () => {
    const text = withTests("md", {
      "src/view.tsx":
        'import { n } from "@lib/n";\nexport const view = <b title={n} />;\nprocess.exit("1n" as never as object);',
      "lib/n.ts": "export const n = 1;",
      "src/jsx.d.ts": "declare namespace JSX { interface IntrinsicElements { b: { title: string } } }",
      "drafts/x.ts": "nonsense;",
      "test setup": "const spare = 1;\nconst used = 2;",
      "test: typed": "t.nothing(used);\nassert.nope();",
      "test: other": "",
    });
    const project = linkPackages(
      folder({
        "a.md": text,
        "base.json": tsconfig({
          jsx: "preserve",
          types: ["node"],
          noUnusedLocals: true,
          noUnusedParameters: true,
          paths: { "@lib/*": ["./lib/*"] },
        }),
        "tsconfig.json": '{ "extends": "./base.json", "include": ["src"], "exclude": ["drafts"] }',
      }),
      "@types",
    );
    withStaleOutput(project, "lib/n.ts", 'export const n = "stale";');
    const words = checked(project).found.map((one) => one.replace(/ \S+/, ""));
    assert.deepEqual(words, [
      "TS2322 title",
      'TS2345 "1n" as never as object',
      "TS6133 spare",
      "TS2339 nothing",
      "TS2339 nope",
    ]);
  });

  test("each output goes with the tsconfig that includes it, also one that a document defines", () => {
    const loose = "export const f = (x) => x;";
    const project = folder({
      "a.md": spell("md", {
        "app/a.ts": loose,
        "tools/b.ts": loose,
        "other/c.ts": `${loose} // c`,
        "other/tsconfig.json": tsconfig({ stritc: true }),
      }),
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./app.json" }, { "path": "./tools.json" }] }',
      "app.json": tsconfig({ strict: false, composite: true }, { include: ["app"] }),
      "tools.json": tsconfig({ strict: true }, { include: ["tools"] }),
    });
    assert.deepEqual(checked(project).found, [
      "TS7006 a.md:10:19 x",
      "TS7006 a.md:16:19 x",
      'TS5025 a.md:22:58 "stritc"',
    ]);
  });
});

test("a warning of ours about a chunk that is used twice is given once", () => {
  const text = spell("md", { "a.ts": "<<twice>>\n<<twice>>", twice: "void Shade.Dark;" });
  const globals = "declare const enum Shade { Dark }";
  const project = folder({ "a.md": text, "globals.d.ts": globals, "tsconfig.json": tsconfig({ lib: ["es5"] }) });
  const { stderr } = project.litmap(["check", "--format", "short"]);
  assert.deepEqual(stderr.match(/^.*(?=: warning)/gm), [`a.md:${where(text, "Shade")}`]);
});

test("a test may import its own assert and call it", () => {
  const own = "export default function (value: unknown): asserts value {}";
  const project = folder({
    "a.md": spell("md", { "own.ts": own }) + fence('ts test="a"', 'import assert from "./own.js";', "assert(true);"),
    "tsconfig.json": tsconfig({}),
  });
  assert.match(project.litmap(["check"]).stdout, /^no errors/);
});

test("a TypeScript that is too old is named, and litmap's own stands in", () => {
  const { status, stdout, stderr } = folder({
    "a.md": fence("ts file=a.ts", "export {};"),
    "tsconfig.json": tsconfig(),
    "node_modules/typescript/package.json": '{ "version": "5.3.3" }',
  }).litmap(["check"]);
  assert.deepEqual([status, stdout], [0, `no errors; checked the types of 1 file with TypeScript ${TYPESCRIPT}\n`]);
  assert.match(stderr, /^litmap: warning: cannot use the project's TypeScript 5\.3\.3 \(litmap needs 5\.4/);
});

test("a named document is checked with what it imports, and no more", () => {
  const project = folder({
    "a.md": fence("ts file=a.ts", 'import "./b.js";'),
    "b.md": fence("ts file=b.ts", "export const b: string = 1;"),
    "c.md": fence("ts file=c.ts", "export const c: string = 1;"),
    "tsconfig.json": tsconfig(),
  });
  assert.deepEqual(checked(project, "a.md").found, ["TS2322 b.md:2:14 b"]);
});

test("--watch checks again only what an edit can affect, and follows prose, new files and settings", async (t) => {
  const project = folder({
    "a.md": spell("md", {
      "a.ts": "export function f(): number { return 1; }",
      "b.ts": 'import { f } from "./a.js";\nexport const n: number = f();',
      "c.ts": "export const c = (x) => x;",
    }),
    "tsconfig.json": tsconfig({ strict: false }),
  });
  const child = project.start(["check", "--watch", "--format=short"]);
  t.after(() => child.kill());
  const heard = listen(child);
  async function after(change, summary, errors) {
    Object.assign(heard, { stdout: "", stderr: "" });
    change();
    await until(
      () => summary.test(heard.stdout) && errors.test(heard.stderr),
      () => JSON.stringify(heard),
    );
  }
  await after(() => {}, /^no errors; checked the types of 3 files with TypeScript [\d.]+; watching/, /^$/);
  await after(
    () => project.edit("a.md", "number = f()", "string = f()"),
    /^1 error; checked the types of 1 file /,
    /^a\.md:11:14: error: TS2322/,
  );
  await after(
    () => project.edit("a.md", "Some", "More.\n\nSome"),
    /^1 error; checked the types of 0 files /,
    /^a\.md:13:14: /,
  );
  await after(
    () => project.edit("a.md", "number { return 1", 'string { return ""'),
    /^no errors; checked the types of 2 files /,
    /^$/,
  );
  await after(() => project.edit("a.md", "./a.js", "./new.js"), /^1 error/, /TS2307/);
  await after(() => project.write({ "new.ts": 'export const f = () => "";' }), /^no errors/, /^$/);
  await after(() => project.edit("tsconfig.json", "false", "true"), /^1 error/, /TS7006/);
});
