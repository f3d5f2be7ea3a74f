import assert from "node:assert/strict";
import { test } from "node:test";
import { folder, spell } from "../helpers/support.js";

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
