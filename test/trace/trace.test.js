import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { folder, frames, listen, ROOT, spell, until, where } from "../helpers/support.js";

const DOC = spell("md", {
  "the failure": 'const n: number = "text";\nthrow new Error(n);',
  "my src/é.ts": "export function f(): void {\n  <<the failure>>\n}\nf();",
}).replace('name="my', 'file="my');

function tangled(...flags) {
  const project = folder({ "a doc.md": DOC, "package.json": '{ "type": "module" }' });
  project.litmap(["tangle", ...flags]);
  return project;
}

function traced(project, input, options) {
  const { status, stdout, stderr } = project.litmap(["trace"], { input, ...options });
  assert.deepEqual({ status, stderr: String(stderr) }, { status: 0, stderr: "" });
  return stdout;
}

for (const flags of [[], ["--map", "none"], ["--map", "none", "--no-markers"]]) {
  test(`each form of position is rewritten in its own manner, after tangle ${flags.join(" ")}`, () => {
    const project = tangled(...flags);
    const forms = (name, [line, column]) =>
      [
        `    at f (${project.at(name)}:${line}:${column})`,
        `    at async ${pathToFileURL(project.at(name))}:${line}:${column}`,
        `warning: ${name}:${line}:${column}: twice, ${name}:${line}`,
        `${name}(${line},${column}): error TS1`,
        `\x1b[96m${name}\x1b[0m:\x1b[93m${line}\x1b[0m:\x1b[93m${column}\x1b[0m - error\r`,
      ].join("\n");
    const before = forms("my src/é.ts", where(project.read("my src/é.ts"), "new Error").split(":"));
    assert.equal(traced(project, before), forms("a doc.md", where(DOC, "new Error").split(":")));
  });
}

test("every other byte is left alone", () => {
  const project = tangled();
  project.write({ "plain.ts": "x;\n" });
  const text =
    "12:30:45 http://localhost:80 plain.ts:1:1 absent.ts:2:3 a doc.md:4:1 my src/é.ts:1:1 my src/é.ts:999:1 my src/é.ts:0\r\n\n";
  const input = Buffer.concat([
    Buffer.from(text),
    Buffer.from([0xff, 0, 0xc3, 58, 49, 10]),
    Buffer.from("x:1 ".repeat(600_000)),
  ]);
  assert.ok(traced(project, input, { encoding: "buffer" }).equals(input));
});

test("tsc's own errors come back in the document", () => {
  const project = tangled();
  const { stdout } = project.exec(process.execPath, [
    `${ROOT}node_modules/typescript/bin/tsc`,
    "--noEmit",
    "my src/é.ts",
  ]);
  assert.ok(traced(project, stdout).startsWith(`a doc.md(${where(DOC, "n: number").replace(":", ",")}): error TS2322`));
});

test("a chain of maps is followed from a minified bundle, through the tangled file, to the document", () => {
  const project = tangled("--map", "none");
  buildSync({
    entryPoints: [project.at("my src/é.ts")],
    outfile: project.at("out/bundle.cjs"),
    bundle: true,
    minify: true,
    sourcemap: true,
  });
  project.write({ log: project.exec(process.execPath, ["out/bundle.cjs"]).stderr });
  assert.match(project.read("log"), /bundle\.cjs:1:\d+/);
  assert.deepEqual(frames(project.litmap(["trace", "log"]).stdout, project.dir).slice(0, 2), [
    `a doc.md:${where(DOC, "new Error")}`,
    `a doc.md:${where(DOC, "f();")}`,
  ]);
});

test("a Python traceback gets its document's lines, by the project or by markers", () => {
  const text = spell("nw", { "the body": "return 1 / 0", "foo.py": "def f():\n    <<the body>>\nf()" });
  const project = folder({ "foo.nw": text, "marked.py": '#line 4 "foo.nw"\nreturn 1 / 0\n' });
  project.litmap(["tangle"]);
  const log = (...places) => places.map(([name, line]) => `  File "${name}", line ${line}, in f\n`).join("");
  assert.equal(
    traced(project, log([project.at("foo.py"), 3], ["foo.py", 2], ["marked.py", 2])),
    log([project.at("foo.nw"), 11], ["foo.nw", 4], ["foo.nw", 4]),
  );
});

test("an output without an extension is known too", () => {
  const project = folder({ "a.nw": spell("nw", { Makefile: "all:\n\tfalse" }) });
  assert.equal(traced(project, "make: *** [Makefile:2: all] Error 1"), "make: *** [a.nw:5: all] Error 1");
});

test("a stale output is warned of once, and no wrong place is given", () => {
  const project = tangled();
  const input = `my src/é.ts:${where(project.read("my src/é.ts"), "new Error")}\n`.repeat(2);
  const { status, stdout, stderr } = project
    .edit("a doc.md", "Some prose.", "More\nprose.")
    .litmap(["trace"], { input });
  assert.deepEqual({ status, stdout }, { status: 0, stdout: input });
  assert.match(stderr, /^litmap: warning: my src\/é\.ts is stale[^\n]*\n$/);
});

test("a line comes out before the input ends, and after a pause the files are read again", async (t) => {
  const project = tangled();
  const child = project.start(["trace"]);
  t.after(() => child.kill());
  const heard = listen(child);
  child.stdin.write("my src/é.ts:");
  child.stdin.write("2:1\nmore");
  await until(
    () => heard.stdout === `a doc.md:${where(DOC, "export")}\n`,
    () => heard.stdout,
  );
  project.edit("a doc.md", "Some prose.", "More\nprose.").litmap(["tangle"]);
  await new Promise((resolve) => setTimeout(resolve, 600));
  child.stdin.write(" my src/é.ts:2:1\n");
  const moved = `more a doc.md:${where(project.read("a doc.md"), "export")}\n`;
  await until(
    () => heard.stdout.endsWith(moved),
    () => heard.stdout,
  );
});

test("rustc's position and numbered lines become the document's", () => {
  const project = folder({
    "a.nw": `${"\n".repeat(8)}${spell("nw", { "m.rs": 'fn main() {\n    let x: i32 = "a";\n}' })}`,
  });
  project.litmap(["tangle"]);
  assert.equal(
    traced(
      project,
      'error[E0308]: mismatched types\n --> m.rs:2:18\n  |\n2 |     let x: i32 = "a";\n  |                  ^^^\n\nerror: 2 | 3\n',
    ),
    'error[E0308]: mismatched types\n --> a.nw:13:18\n   |\n13 |     let x: i32 = "a";\n   |                  ^^^\n\nerror: 2 | 3\n',
  );
});

test("a list of outputs with no positions under them stays as it is", () => {
  assert.equal(traced(tangled(), "my src/é.ts\nmy src/é.ts\n"), "my src/é.ts\nmy src/é.ts\n");
});

test("a map that names a document that is gone is warned of", () => {
  const project = tangled();
  project.remove("a doc.md");
  const { stdout, stderr } = project.litmap(["trace"], { input: "my src/é.ts:2:1\n" });
  assert.deepEqual(
    [stdout, stderr],
    ["my src/é.ts:2:1\n", "litmap: warning: my src/é.ts was generated from a doc.md, which no longer exists\n"],
  );
});
