import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { fence, folder, listen, ROOT, spell, until, where } from "../../helpers/support.js";

/** A project with our own development tools as its commands. */
function projectOf(files) {
  const project = folder({ ...files, "node_modules/.keep": "" });
  fs.symlinkSync(`${ROOT}node_modules/.bin`, project.at("node_modules/.bin"));
  return project;
}

const script = (code, ...flags) => ["exec", ...flags, "--", process.execPath, "-e", code];
const EDIT = 'fs.writeFileSync("a.py", "two\\n")';
const SIMPLE = { "a.md": fence("py file=a.py", "one") };

test("input, bytes, arguments and the exit status pass through, and no shell reads them", () => {
  const code = "process.stdout.write(fs.readFileSync(0)); console.error(process.argv[1]); process.exitCode = 7";
  const input = Buffer.from([0xff, 0, 10, 65]);
  const { status, stdout, stderr } = folder(SIMPLE).litmap([...script(code), "$HOME; *"], {
    input,
    encoding: "buffer",
  });
  assert.deepEqual([status, stdout, String(stderr)], [7, input, "$HOME; *\n"]);
  assert.equal(folder(SIMPLE).litmap(["exec", "no-such-tool", "--flag"]).status, 127);
});

test("a prompt shows before its line ends, and a signal reaches the command, whose edits are then left in the file", async () => {
  const project = folder(SIMPLE);
  const child = project.start(script(`${EDIT}; process.stdout.write("Name? "); setInterval(() => {}, 1000)`));
  const heard = listen(child);
  await until(() => heard.stdout === "Name? ");
  child.kill("SIGTERM");
  assert.deepEqual(await once(child, "close"), [null, "SIGTERM"]);
  assert.deepEqual([project.read("a.md"), project.read("a.py")], [SIMPLE["a.md"], "two\n"]);
  assert.match(heard.stderr, /interrupted/);
});

test("a process that the command leaves running does not hold it up", () => {
  const code =
    'const child = child_process.spawn("sleep", ["600"], { stdio: "inherit" }); console.log(child.pid); child.unref()';
  const { status, stdout } = folder(SIMPLE).litmap(script(code));
  process.kill(Number(stdout));
  assert.equal(status, 0);
});

test("edits are stitched, unless --no-stitch is given, and a conflict is status 1", () => {
  const project = folder(SIMPLE);
  assert.deepEqual([project.litmap(script(EDIT, "--no-stitch")).status, project.read("a.md")], [0, SIMPLE["a.md"]]);
  assert.match(project.litmap(script("")).stderr, /a\.py has changed.*litmap stitch/s);
  project.remove("a.py");
  const { stdout, stderr } = project.litmap(script(EDIT));
  assert.deepEqual(
    [stdout, stderr, project.read("a.md")],
    ["", "litmap: stitched a.md\n", fence("py file=a.py", "two")],
  );
  const both =
    'for (const name of ["a.py", "a.md"]) fs.writeFileSync(name, fs.readFileSync(name, "utf8").replace("two", name))';
  assert.equal(project.litmap(script(both)).status, 1);
});

const LINTED = {
  "eslint.config.mjs":
    'export default [{ rules: { "no-undef": "error", "prefer-const": "error", "no-multiple-empty-lines": ["error", { max: 0 }] } }];',
  "a.md": spell("md", { "src/a.js": "export function f() {\n  <<body>>\n}\nfirst();" }),
  "b.nw": spell("nw", { body: "\n\nlet n = 1;\ndebugger;\nreturn n + second;" }),
};

for (const env of [{}, { FORCE_COLOR: "1" }]) {
  test(`ESLint's report is by document, at the lines that its fixes leave, ${env.FORCE_COLOR ? "in" : "without"} color`, () => {
    const project = projectOf(LINTED);
    const { status, stdout } = project.litmap(["exec", "--", "eslint", "--fix", "src"], { env });
    assert.equal(project.read("b.nw"), spell("nw", { body: "const n = 1;\ndebugger;\nreturn n + second;" }));
    assert.deepEqual(
      [status, ...stripVTControlCharacters(stdout).match(/^\/.*|\d+:\d+/gm)],
      [
        1,
        project.at("b.nw"),
        where(project.read("b.nw"), "second"),
        project.at("a.md"),
        where(project.read("a.md"), "first"),
      ],
    );
  });
}

for (const args of [
  ["biome", "lint", "src"],
  ["biome", "lint", "--colors=force", "src"],
  ["oxlint", "--format=default", "src"],
]) {
  test(`the position and the numbered lines of ${args.join(" ")} are the document's`, () => {
    const project = projectOf({ ...LINTED, "b.nw": "\n".repeat(120) + LINTED["b.nw"] });
    const { stdout, stderr } = project.litmap(["exec", "--", ...args]);
    const report = stripVTControlCharacters(stdout + stderr);
    const place = where(project.read("b.nw"), "debugger");
    assert.ok(report.includes(`b.nw:${place}`) && !report.includes("a.js"), report);
    const [numbered, below] = new RegExp(`^.* ${place.split(":")[0]} [│|] +debugger;\n.*`, "m")
      .exec(report)[0]
      .split("\n");
    assert.equal(below.search(/[│:·]/), numbered.search(/[│|]/));
  });
}

test("biome check --write is carried back", () => {
  const project = projectOf({
    "a.md": spell("md", {
      "a.ts": "export function f( a:number ){\n    <<body>>\n}",
      body: "let s='x'\nreturn <<sum>>",
      sum: "s+a",
    }),
  });
  assert.equal(project.litmap(["exec", "--", "biome", "check", "--write", "a.ts"]).status, 0);
  assert.equal(
    project.read("a.md"),
    spell("md", {
      "a.ts": "export function f(a: number) {\n\t<<body>>\n}",
      body: 'const s = "x";\nreturn <<sum>>;',
      sum: "s + a",
    }),
  );
});
