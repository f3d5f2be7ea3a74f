import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder } from "../helpers/support.js";

const ANNOTATED =
  "# ~/~ begin <<a.md#a.py>>[init]\ndef f():\n    # ~/~ begin <<b.md#body>>[init]\n    x = 1\n    \n    return x\n    # ~/~ end\n# ~/~ end\n";

function committed(output) {
  const project = folder({
    "entangled.toml": "",
    "a.md": fence("{.python file=a.py}", "def f():", "    <<body>>"),
    "b.md": fence("{.python #body}", "x = 1", "", "return x"),
    "a.py": output,
  });
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["-c", "user.name=t", "-c", "user.email=t@example.com", "commit", "-qm", "t"],
  ])
    project.exec("git", args);
  return project.edit("a.py", "return x", "return x + 1");
}

test("in a fresh clone, an edit to a committed output with Entangled's annotations is stitched", () => {
  const project = committed(ANNOTATED);
  assert.equal(project.litmap(["stitch"]).stdout, "stitched b.md\nwrote a.py\n");
  assert.equal(project.read("b.md"), fence("{.python #body}", "x = 1", "", "return x + 1"));
});

test("a committed output that is out of date shows nothing of what was last written", () => {
  assert.match(
    committed(ANNOTATED.replace("x = 1", "x = 0")).litmap(["stitch"]).stderr,
    /no record that litmap wrote it.*stitch --force.*tangle --force/s,
  );
});
