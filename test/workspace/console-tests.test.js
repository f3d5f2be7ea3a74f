import assert from "node:assert/strict";
import { test } from "node:test";
import { BOOK } from "../helpers/book.js";
import { fence, folder, isAlive, linkPackages, ROOT, where } from "../helpers/support.js";
import { passes, tested } from "../helpers/testing.js";

const transcript = (name, ...lines) => fence(`console test="${name}"`, ...lines);

test("blocks share a copy of the project, each in one shell, and the project is not changed", () => {
  const project = folder({
    ".gitignore": "*.log\nnode_modules\n",
    "old.log": "",
    "node_modules/kept/index.js": "",
    "a.md": [
      fence("js file=hello.js", 'console.error("hello", process.env.NODE_OPTIONS);'),
      transcript("one", "$ ls", "a.md", "hello.js", "...", "node_modules", "$ node hello.js", "hello undefined", ""),
      transcript(
        "two",
        "$ mkdir sub; cd sub; name=x",
        "$ cat <<EOF >> made.txt",
        "> <<$name>>",
        "> EOF",
        "$ cat; pwd",
        "/project/sub",
      ),
      transcript(
        "three",
        "$ cat sub/made.txt",
        "<<x>>",
        "$ rm -r a.md node_modules/*; (exit 3)",
        "[3]",
        "$ echo $?",
        "3",
      ),
    ].join("\n"),
  });
  const before = project.snapshot();
  passes(tested(project), "one", "two", "three");
  passes(tested(project, "--name", "three"), "three");
  assert.deepEqual(project.snapshot(), before);
});

test("each wrong command fails at the line that differs, and --update rewrites only those", () => {
  const text = (last, status, ...more) =>
    transcript(
      "t",
      "$ seq 1 9",
      "1",
      "...",
      last,
      "",
      "$ echo right",
      "...",
      "$ echo 'it''s'; false",
      "its",
      ...status,
      "$ printf '$ a\\n[2]'",
      ...more,
    )
      .replace(/^(?=.)/gm, "> ")
      .replace(/^\n/m, ">\n");
  const wrong = text("ten", []);
  const project = folder({ "a.md": wrong });
  const [{ frames, message }] = tested(project).failures;
  assert.deepEqual(
    frames,
    ["ten", "$ echo 'it", "$ printf"].map((needle) => `a.md:${where(wrong, needle)}`),
  );
  assert.match(message, /^- ten\n\+ 9$[\s\S]*exited with status 1/m);
  assert.doesNotMatch(message, /__console/);
  passes({ ...tested(project, "--update"), stderr: "" }, "t");
  assert.equal(project.read("a.md"), text("9", ["[1]"], "...", "[2]", "[0]"));
});

test("a command that hangs or prints without end is stopped with its children, and the next block runs", () => {
  const project = folder();
  const text = [
    transcript("hangs", `$ sleep 99 & echo $! > ${project.at("pid")}`, "$ sleep 98", "$ echo never"),
    transcript("floods", "$ yes"),
    transcript("exits", "$ exit 2", "[2]", "$ echo late"),
    transcript("passes", "$ echo 'unclosed", "...", "[2]", "$ echo on", "on"),
  ].join("\n");
  const { tests } = tested(project.write({ "a.md": text }), "--timeout", "2000");
  assert.deepEqual(
    tests.map(({ frames, message }) => [frames, message?.split(/[\n;,]/)[0]]),
    [
      [[`a.md:${where(text, "$ sleep 98")}`], "Error: the command did not end within 2000ms"],
      [[`a.md:${where(text, "$ yes")}`], "Error: the command prints too much"],
      [[`a.md:${where(text, "$ echo late")}`], "Error: the shell ended before this command"],
      [[], undefined],
    ],
  );
  assert.equal(isAlive(Number(project.read("pid"))), false);
});

test("each chapter's commands see its own stage, and do not run the console tests again", () => {
  const project = folder({
    ...BOOK,
    "ch1.md":
      BOOK["ch1.md"] +
      transcript(
        "first",
        "$ ls *.ts",
        "main.ts",
        "old.ts",
        "price.ts",
        "$ litmap run main.ts",
        "20",
        "$ litmap test",
        "...",
        "1 passed, 0 failed, 1 skipped",
      ),
    "ch2.md": BOOK["ch2.md"] + transcript("second", "$ grep 'rate =' price.ts", 'export const rate = "3";'),
  });
  passes(tested(project, "--name", "first|second"), "first", "second");
  passes(tested(project, "ch2.md", "--name", "second"), "second");
});

test("without a shell the tests are skipped with the reason, and a block without a command is an error", () => {
  const project = folder({ "a.md": transcript("t", "$ false") });
  assert.match(project.litmap(["test"], { env: { PATH: "" } }).stdout, /- t \(skipped: there is no POSIX shell/);
  const { status, stdout } = project.write({ "a.md": transcript("t", "echo one", "$ true") }).litmap(["test"]);
  assert.equal(status, 1);
  assert.match(stdout, /a\.md:2:1: error: a console test must start with a command/);
});

test("Vitest, Jest and Mocha run console tests too", () => {
  const project = folder({
    "a.md": transcript("right", "$ echo one", "one") + transcript("wrong", "$ echo one", "two"),
    "litmap.json": '{ "sync": true }',
    "vitest.config.mjs": 'import litmap from "litmap/vite";\nexport default { plugins: [litmap()] };',
    "jest.config.json": '{ "preset": "litmap" }',
  });
  linkPackages(project, "litmap", "vitest", "jest", "mocha");
  for (const [args, totals] of [
    [["node_modules/vitest/vitest.mjs", "run"], /1 failed \| 1 passed/],
    [["node_modules/jest/bin/jest.js"], /1 failed, 1 passed/],
    [["node_modules/mocha/bin/mocha.js", "--require", `${ROOT}dist/register.js`, "a.md"], /1 passing.*\n.*1 failing/],
  ]) {
    const { stdout, stderr } = project.exec(process.execPath, args, { env: { NO_COLOR: "1" } });
    assert.match(stdout + stderr, totals);
    assert.match(stdout + stderr, /a\.md:7:1/);
  }
});
