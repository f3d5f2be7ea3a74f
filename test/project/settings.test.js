import assert from "node:assert/strict";
import { test } from "node:test";
import { FORMATS, fence, folder, spell } from "../helpers/support.js";

const withSettings = (settings, files) => folder({ "litmap.json": JSON.stringify(settings), ...files });

test("markers and map say how outputs are written, and flags override them", () => {
  const project = withSettings({ markers: false, map: "none" }, { "a.md": fence("ts file=a.ts", "f();") });
  assert.equal(project.litmap(["locate", "a.md:2"]).stdout, "a.ts:1:1\n");
  project.litmap(["tangle"]);
  assert.deepEqual([project.read("a.ts"), project.has("a.ts.map")], ["f();\n", false]);
  project.litmap(["tangle", "--markers", "--map", "file"]);
  assert.equal(project.read("a.ts"), '//#line 2 "a.md"\nf();\n//# sourceMappingURL=a.ts.map\n');
});

test("a wrong value is an error at that value", () => {
  const { status, stderr } = withSettings({ map: true }).litmap(["tangle"]);
  assert.deepEqual(
    [status, stderr.split("\n")[0]],
    [1, 'litmap.json:1:8: error: "map" must be "file", "inline" or "none"'],
  );
});

for (const format of FORMATS) {
  for (const scope of ["project", "document"]) {
    test(`with outputBase, files of one name in two folders stay apart, in .${format} with scope ${scope}`, () => {
      const project = withSettings(
        { outputBase: "document", scope, markers: false, map: "none" },
        {
          [`one/a.${format}`]: spell(format, { "index.ts": "export const n = 1;", "../top.txt": "top" }),
          [`two/a.${format}`]: spell(format, { "index.ts": 'import { n } from "../one/index.js";\nconsole.log(n);' }),
        },
      );
      assert.equal(project.litmap(["run", `two/a.${format}`]).stdout, "1\n");
      assert.equal(project.litmap(["tangle"]).stderr, "");
      assert.deepEqual([project.read("one/index.ts"), project.read("top.txt")], ["export const n = 1;\n", "top\n"]);
    });
  }
}

test("with outputBase, documents of one folder still add to one file, and no path leaves the root", () => {
  const project = withSettings(
    { outputBase: "document" },
    { "d/a.md": fence("py file=x.py", "1"), "d/b.nw": spell("nw", { "x.py": "2" }) },
  );
  project.litmap(["tangle"]);
  assert.equal(project.read("d/x.py"), "1\n2\n");
  assert.match(project.edit("d/a.md", "x.py", "../../x.py").litmap(["tangle"]).stderr, /outside the project root/);
});

test("a nested .gitignore takes a folder back, and the outer rules go on within it", () => {
  const documents = ["pkg/build/a", "pkg/build/deep/b", "pkg/build/draft", "build/c", "pkg/build/build/d"];
  const project = folder({
    ".gitignore": "build/\ndraft.md\n",
    "pkg/.gitignore": "!/build/\n",
    ...Object.fromEntries(documents.map((name) => [`${name}.md`, fence(`txt file=${name}.txt`, "")])),
  });
  for (const args of [[], ["pkg/build"]])
    assert.equal(project.litmap(["roots", ...args]).stdout, "pkg/build/a.txt\npkg/build/deep/b.txt\n");
});

test("a wrong list or weave setting is reported at its place", () => {
  const first = (settings) => withSettings(settings, {}).litmap(["tangle"]).stderr.split("\n")[0];
  assert.equal(first({ examples: "a" }), 'litmap.json:1:13: error: "examples" must be a list of paths or globs');
  assert.equal(first({ weave: [] }), 'litmap.json:1:10: error: "weave" must be an object');
  assert.equal(first({ weave: { order: [1] } }), 'litmap.json:1:20: error: "order" must be a list of paths');
  assert.equal(first({ weave: { title: 1 } }), 'litmap.json:1:19: error: "title" must be a string');
  assert.equal(first({ weave: { titel: "" } }), 'litmap.json:1:11: warning: unknown setting "titel" is ignored');
});
