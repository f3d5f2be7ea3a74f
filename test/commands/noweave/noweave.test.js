import assert from "node:assert/strict";
import { test } from "node:test";
import { folder } from "../../helpers/support.js";

const TEXT =
  "\\documentclass{article} %1\n@ [[a_b]] %2\n<<*>>=\nint a_b; {%4\n\t<<more>> %5\n@ %def a_b\n<<more>>=\na_b %8\n@ %9\n";
const project = folder({
  "a.nw": TEXT,
  "shout.cjs": 'process.stdout.write(require("fs").readFileSync(0, "utf8").replace(/(?<=^@text )int/m, "INT"));',
  "move.cjs":
    'process.stdout.write(require("fs").readFileSync(0, "utf8").replace("@text a_b %8", "@file b.y\\n@line 40\\n$&"));',
});
const node = (script) => `"${process.execPath}" ${script}`;

test("each line keeps its number, whatever the options", () => {
  for (const flags of [[], ["-n", "-x"], ["-delay", "-index"], ["-latex", "-t4"]]) {
    const lines = project.litmap(["noweave", ...flags, "a.nw"]).stdout.split("\n");
    const marked = lines.flatMap((line, index) => (line.includes(`%${index + 1}`) ? index + 1 : []));
    assert.deepEqual(marked, [1, 2, 4, 5, 8, 9], flags.join(" "));
  }
});

test("any other flag is refused, and so is prose that noweb rejects", () => {
  const { stdout, stderr, status } = project.litmap(["noweave", "-autodefs", "c", "a.nw"]);
  assert.deepEqual({ stdout, status }, { stdout: "", status: 2 });
  assert.match(stderr, /-autodefs is not supported/);
  assert.match(folder({ "b.nw": "a << b\n" }).litmap(["noweave", "b.nw"]).stderr, /^b\.nw:1:3: error: unescaped <</);
});

test("filters run in order, in both commands, and may say where a line came from", () => {
  assert.match(project.litmap(["noweave", "-filter", node("shout.cjs"), "a.nw"]).stdout, /^INT a_b; \\\{/m);
  const { stdout } = project.litmap([
    "notangle",
    "-L",
    "-filter",
    node("shout.cjs"),
    "-filter",
    node("move.cjs"),
    "a.nw",
  ]);
  assert.match(stdout, /^#line 4 "a\.nw"\nINT a_b;.*#line 40 "b\.y"\na_b/s);
});

test("a filter that fails, or prints no pipeline, fails the command", () => {
  for (const [command, script, reason] of [
    ["notangle", "process.exit(3)", /exited with 3/],
    ["noweave", "console.log(1)", /no keyword: 1/],
  ]) {
    const { stdout, stderr, status } = project.litmap([command, "-filter", node(`-e "${script}"`), "a.nw"]);
    assert.deepEqual({ stdout, status }, { stdout: "", status: 1 });
    assert.match(stderr, reason);
  }
});

test("an error after a filter is located in the document", () => {
  const broken = folder({ "a.nw": "Prose.\n<<*>>=\n\tx <<lost>>\n" });
  const { stderr, status } = broken.litmap([
    "notangle",
    "-filter",
    node('-e "process.stdin.pipe(process.stdout)"'),
    "a.nw",
  ]);
  assert.equal(status, 2);
  assert.match(stderr, /^a\.nw:3:4: error: chunk <<lost>> is not defined/);
});
