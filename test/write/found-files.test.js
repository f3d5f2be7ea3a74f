import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder } from "../helpers/support.js";

const OTHER = { "other.md": fence("txt file=other.txt", "other") };

test("a file that happened to match an output stays when its document goes, as it was", () => {
  const mine = { "x.py": "x = 1\n", "x.ts": "f();\n" };
  const project = folder({
    ...OTHER,
    ...mine,
    "try.md": fence("py file=x.py", "x = 1") + fence("ts file=x.ts", "f();") + fence("ts file=new.ts", ""),
  });
  for (const _ of [1, 2]) assert.equal(project.litmap(["tangle"]).status, 0);
  project.remove("try.md");
  project.litmap(["tangle"]);
  assert.deepEqual(project.snapshot(), { ...OTHER, ...mine, "other.txt": "other\n" });
  assert.equal(project.litmap(["tangle"]).stderr, "");
});

test("such a file is litmap's once litmap has had to make it again", () => {
  const project = folder({ ...OTHER, "x.py": "x = 1\n", "try.md": fence("py file=x.py", "x = 1") });
  project.litmap(["tangle"]);
  project.remove("x.py");
  project.litmap(["tangle"]);
  project.remove("try.md");
  assert.equal(project.litmap(["tangle"]).stdout, "removed x.py\n");
});

test("a picture that happened to match the site's copy stays when no page shows it", () => {
  const project = folder({ "a.md": "![one](one.svg) ![two](two.svg)\n", "one.svg": "<svg/>", "two.svg": "<svg/>" });
  project.litmap(["weave", "--no-types"]);
  const [one, two] = ["one", "two"].map((name) =>
    Object.keys(project.snapshot()).find((file) => file.startsWith("site/") && file.endsWith(`${name}.svg`)),
  );
  project.remove(".litmap");
  project.remove(two);
  project.litmap(["weave", "--no-types"]);
  project.write({ "a.md": "None.\n" }).litmap(["weave", "--no-types"]);
  assert.deepEqual([project.has(one), project.has(two)], [true, false]);
});
