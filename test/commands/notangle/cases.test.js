import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { CLI, folder } from "../../helpers/support.js";

/** Invented inputs, with what noweb 2.12's notangle printed for them. */
const cases = JSON.parse(fs.readFileSync(new URL("../../fixtures/notangle-cases.json", import.meta.url), "utf8"));

for (const { id, files, runs } of cases) {
  test(`notangle's recorded run: ${id}`, () => {
    const project = folder(files);
    for (const { cmd, stdout, exit } of runs) {
      const env = { NODE: process.execPath, CLI };
      const result = project.exec("sh", ["-c", `"$NODE" "$CLI" ${cmd}`], { env });
      assert.deepEqual({ stdout: result.stdout, exit: result.status }, { stdout, exit }, cmd);
      if (exit === 0) assert.equal(result.stderr, "");
      else if (!cmd.includes("2>")) assert.match(result.stderr, /^(?:\S+:\d+:\d+: (?:error|warning)|litmap): /);
    }
  });
}

test("an error is located in characters of the file as it is written", () => {
  const { stderr, status } = folder({ "a.nw": "<<*>>=\n\té = <<naïve>>;\n<<naive>>=\n" }).litmap(["notangle", "a.nw"]);
  assert.equal(status, 2);
  assert.match(stderr, /^a\.nw:2:6: error: chunk <<naïve>> is not defined\n/);
  assert.match(stderr, /did you mean <<naive>>, defined at a\.nw:3:1\?/);
});

test("-markup is refused", () => {
  const { stderr, stdout, status } = folder({ "a.nw": "<<*>>=\nx\n" }).litmap(["notangle", "-markup", "cat", "a.nw"]);
  assert.deepEqual({ stdout, status }, { stdout: "", status: 2 });
  assert.match(stderr, /-markup is not supported/);
});

test("a root may have an apostrophe, which notangle's shell script cannot pass on", () => {
  assert.equal(folder({ "a.nw": "<<it's>>=\nx\n" }).litmap(["notangle", "-Rit's", "a.nw"]).stdout, "x\n");
});
