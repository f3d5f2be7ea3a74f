import assert from "node:assert/strict";
import { test } from "node:test";
import { CLI, folder, spell, where } from "../helpers/support.js";

test("a real Python traceback gets the lines of its noweb document", () => {
  const project = folder({
    "foo.nw": spell("nw", { "the body": "return 1 / 0", "foo.py": "def f():\n    <<the body>>\nf()" }),
  });
  project.litmap(["tangle"]);
  const { error, stderr } = project.exec("python3", ["foo.py"]);
  assert.ifError(error);
  const { stdout } = project.litmap(["trace"], { input: stderr });
  assert.deepEqual(stdout.match(/foo\.\w+", line \d+/g), ['foo.nw", line 11', 'foo.nw", line 4']);
});

test("exec carries Black's work back, and reports pytest's failure at the document's line", () => {
  const chunks = {
    "test_a.py": "def test_sum( ):\n  <<the check>>\ndef other(): pass",
    "the check": "total=<<the sum>>\nassert total==3, 'wrong'",
    "the sum": "1+1",
  };
  const project = folder({ "a.nw": spell("nw", chunks) });
  assert.equal(project.litmap(["exec", "--", "black", "-q", "test_a.py"]).status, 0);
  assert.equal(
    project.read("a.nw"),
    spell("nw", {
      "test_a.py": "def test_sum():\n    <<the check>>\n\n\ndef other():\n    pass",
      "the check": 'total = <<the sum>>\nassert total == 3, "wrong"',
      "the sum": "1 + 1",
    }),
  );
  const { status, stdout } = project.litmap(["exec", "--", "pytest-3", "-p", "no:cacheprovider"]);
  assert.equal(status, 1);
  assert.match(
    stdout,
    new RegExp(`^a\\.nw:${where(project.read("a.nw"), "assert").split(":")[0]}: AssertionError$`, "m"),
  );
});

test("in a terminal, the command of exec is told to use colors", () => {
  const script = `import os, pty, sys; pty.spawn([sys.argv[1], sys.argv[2], "exec", "--", sys.argv[1], "-p", "[1]"])`;
  const { stdout } = folder({ "a.nw": spell("nw", { "a.py": "1" }) }).exec(
    "python3",
    ["-c", script, process.execPath, CLI],
    { env: { TERM: "xterm" }, input: "" },
  );
  assert.ok(stdout.includes("\x1b[33m1"), stdout);
});
