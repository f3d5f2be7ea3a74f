import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fence, listen, until, where } from "../helpers/support.js";
import { windowsFolder } from "../helpers/windows.js";

const DOCUMENT = "my docs\\sum.md";
const TEXT = [
  "# Sums\n\nSee [the program](../main.md).\n",
  fence("ts file=src/sum.ts", "export function sum(a: number, b: number): number {", "  <<add>>", "}"),
  fence("ts name=add", 'if (a < 0) throw new RangeError("negative");', "return a + b;"),
  fence('ts test="adds"', 'import { sum } from "../src/sum.js";', "sum(2, 3); // => 5"),
]
  .join("\n")
  .replaceAll("\n", "\r\n");
const MAIN = fence("ts file=src/main.ts", 'import { sum } from "./sum.js";', "console.log(sum(+process.argv[2], 1));");

const sample = (more) =>
  windowsFolder({
    "litmap.json": '{ "documents": ["**/*.md"] }',
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "rootDir": "src", "types": ["node"] } }',
    [DOCUMENT]: TEXT,
    "main.md": MAIN,
    ...more,
  });

function assertHas(text, part) {
  assert.ok(text.includes(part), `${part} is not in:\n${text}`);
}

/** Node names a module by its path or by its URL. */
function assertFailsInDocument({ stderr }) {
  const frame = /^ +at sum \((.*)\)/m.exec(stderr)?.[1] ?? stderr;
  assertHas(decodeURI(frame).replaceAll("/", "\\"), `\\${DOCUMENT}:${where(TEXT, "new RangeError")}`);
}

test("init makes a project that runs and passes its test", () => {
  const project = windowsFolder();
  assertHas(project.prints("init"), "wrote .vscode\\launch.json\n");
  assert.equal(project.prints("run", "hello.md"), "Hello, world!\n");
  assert.match(project.prints("test"), /1 passed, 0 failed/);
  assert.doesNotMatch(project.prints("init"), /wrote|added/);
});

test("tangle writes forward slashes, and stitch keeps CRLF", () => {
  const project = sample();
  assertHas(project.prints("tangle"), "wrote src\\sum.ts\n");
  assert.deepEqual(JSON.parse(project.read("src/sum.ts.map")).sources, ["../my%20docs/sum.md"]);
  assertHas(project.read("src/sum.ts"), '"../my docs/sum.md"');
  project.edit("src/sum.ts", "return a + b;", "const total = a + b;\n  return total;");
  assertHas(project.prints("stitch", "src\\sum.ts"), `stitched ${DOCUMENT}\n`);
  assert.equal(project.read(DOCUMENT), TEXT.replace("return a + b;", "const total = a + b;\r\nreturn total;"));
  project.edit("main.md", "src/main.ts", "other.ts").prints("tangle");
  assert.equal(project.has("src/main.ts"), false);
});

/** Tangles an edit while this process has the output open, and does something with that before closing it. */
async function tangleWhileOpen(meanwhile) {
  const project = sample();
  project.prints("tangle");
  const descriptor = fs.openSync(project.at("src/sum.ts"), "a");
  const child = project.edit(DOCUMENT, "a + b", "b + a").start(["tangle"]);
  const [heard, closed] = [listen(child), once(child, "close")];
  await until(() => child.exitCode !== null || fs.readdirSync(project.at("src")).some((name) => name.endsWith(".tmp")));
  await setTimeout(300);
  meanwhile(descriptor);
  fs.closeSync(descriptor);
  const [status] = await closed;
  return { status, stderr: heard.stderr, output: project.read("src/sum.ts") };
}

test("tangle waits for a program that has the output open", async () => {
  const { status, stderr, output } = await tangleWhileOpen(() => {});
  assert.deepEqual([status, stderr], [0, ""]);
  assertHas(output, "b + a");
});

test("what that program saves meanwhile is kept", async () => {
  const { status, output } = await tangleWhileOpen((descriptor) => fs.writeSync(descriptor, "mine();\n"));
  assert.equal(status, 1);
  assertHas(output, "mine();");
});

test("an output with a read-only mode is written again", () => {
  const project = windowsFolder({ "a.md": fence("py file=a.py mode=444", "x = 1") });
  project.prints("tangle");
  project.edit("a.md", "x = 1", "x = 2").prints("tangle");
  assert.equal(project.read("a.py"), "x = 2\n");
  assert.equal(fs.statSync(project.at("a.py")).mode & 0o200, 0);
});

test("an output whose name Windows does not allow is an error in the document", () => {
  for (const name of [
    "notes.txt:more",
    "what?.py",
    "src/nul.py",
    "git./config",
    "a /b.py",
    `${"n".repeat(256)}/b.py`,
  ]) {
    const project = windowsFolder({ "a.md": fence(`py file="${name}"`, "x = 1") });
    assert.match(
      project.litmap(["tangle"]).stderr,
      /^a\.md:1:\d+: error: output .* a name that Windows does not allow/,
    );
    assert.deepEqual(Object.keys(project.snapshot()), ["a.md", "package.json"]);
  }
});

test("run, and Node with the loader, fail at the document's line", () => {
  const project = sample();
  for (const target of ["main.md", "src\\main.ts", project.at("main.md")])
    assert.equal(project.prints("run", target, "--", "2"), "3\n");
  assertFailsInDocument(project.litmap(["run", "main.md", "--", "-1"]));
  assertFailsInDocument(project.node(["main.md", "-1"]));
});

test("a document may be named in another letter case", () => {
  const project = sample();
  assert.equal(project.prints("run", "Main.md", "--", "2"), "3\n");
  assert.match(project.prints("test", "MY DOCS\\Sum.md"), /^my docs\\sum\.md\n[\s\S]*1 passed/);
  project.remove("litmap.json");
  project.prints("tangle", "my docs\\SUM.md");
  assertHas(project.read("src/sum.ts"), '"../my docs/sum.md"');
});

for (const type of ["module", "commonjs"])
  test(`no module is evaluated twice, as ${type}, whichever drive letter leads to it`, () => {
    const project = windowsFolder({
      "package.json": JSON.stringify({ type }),
      "a.md": fence("ts file=output.ts", 'import "./plain.js";', 'console.log("output");'),
      "plain.ts": 'export {};\nconsole.log("plain");',
      "other.ts": 'import "./output.js";\nimport "./plain.js";',
      "start.ts": `import "./plain.js"; import "./output.js"; import "./a.md"; import "./other.js";
        import { fileURLToPath } from "node:url";
        console.log(process.argv[1] === ${type === "module" ? "fileURLToPath(import.meta.url)" : "__filename"});`,
    });
    assert.equal(project.prints("run", "start.ts"), "plain\noutput\ntrue\n");
    assert.equal(project.node(["start.ts"]).stdout, "plain\noutput\ntrue\n");
  });

test("test reports failures and coverage by the document's lines", () => {
  const project = sample();
  assert.match(project.prints("test", "--coverage"), /^my docs\\sum\.md +3\/3 +100%/m);
  const { status, stdout } = project.edit(DOCUMENT, "a + b", "a * b").litmap(["test"]);
  assert.equal(status, 1);
  assertHas(stdout, `at ${DOCUMENT}:${where(TEXT, "sum(2, 3)")}`);
  project.litmap(["test", "--update"]);
  assertHas(project.read(DOCUMENT), "// => 6\r\n");
});

test("a test that never yields is ended", () => {
  const { status, stdout } = windowsFolder({ "a.md": fence("ts test=spins", "for (;;);") }).litmap([
    "test",
    "--timeout=200",
  ]);
  assert.equal(status, 1);
  assertHas(stdout, "✖ spins (a.md:1:1)");
});

test("check names the document, and so does the program that build makes", () => {
  const project = sample();
  project.prints("build");
  assert.deepEqual(JSON.parse(project.read("dist/sum.js.map")).sources, ["../my%20docs/sum.md"]);
  assertFailsInDocument(project.exec(process.execPath, ["--enable-source-maps", "dist\\main.js", "-1"]));
  const { status, stderr } = project.edit(DOCUMENT, "a + b", "a + c").litmap(["check"]);
  assert.equal(status, 1);
  assert.deepEqual(stderr.match(/^.*error: TS\d+/gm), [`${DOCUMENT}:${where(TEXT, "b;\r")}: error: TS2304`]);
});

test("weave makes a site with types, whose links all lead to its files", () => {
  const project = sample();
  project.prints("weave");
  const pages = Object.entries(project.snapshot()).filter(([name]) => name.endsWith(".html"));
  assertHas(project.read("site/my docs/sum.html"), 'href="../main.html"');
  assertHas(project.read("site/litmap/types.js"), "number");
  for (const [name, html] of pages)
    for (const [, link] of html.matchAll(/ (?:href|src)="(?!data:)([^"#]+)/g)) {
      assert.doesNotMatch(link, /\\|%5C|:/i);
      assert.ok(project.has(`${name}/../${decodeURIComponent(link)}`), `${name} links to ${link}`);
    }
  assert.match(project.prints("weave"), /up to date/);
});
