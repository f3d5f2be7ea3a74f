import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { FORMATS, fence, folder, spell } from "../helpers/support.js";
import { outputsOf } from "../helpers/tangled.js";

/** The output with each marker shortened to `#`. */
function marked(name, code, more) {
  return outputsOf(spell("md", { [name]: code, ...more }), { markers: true })[name].replace(
    /^\/\/#line \d+ "a\.md"$/gm,
    "#",
  );
}

test("a marker stands wherever the count breaks, with the path from the output", () => {
  const text = fence("ts file=src/a.ts", "one {", "  <<x>>", "", "}") + fence("ts #x", "two", "", "three");
  const marker = (line) => `//#line ${line} "../docs/\\"é\\".md"\n`;
  assert.deepEqual(outputsOf({ 'docs/"é".md': text }, { markers: true }), {
    "src/a.ts": `${marker(2)}one {\n${marker(8)}  two\n\n  three\n\n${marker(5)}}\n`,
  });
});

test("a marker waits for the next safe line", () => {
  const x = { x: "1\n2" };
  assert.equal(
    marked("a.ts", "`\n<<x>>\n${\n<<x>>\n}`\nend", x),
    "#\n`\n1\n2\n${\n1\n2\n}`\nend\n".replace("end", "#\nend"),
  );
  assert.equal(marked("a.ts", "/*\n<<x>>\n*/\nend", x), "#\n/*\n1\n2\n*/\n#\nend\n");
  assert.equal(marked("a.ts", "'a\\\n<<x>>';\nend", { x: "b" }), "#\n'a\\\nb';\nend\n");
  assert.equal(marked("a.tsx", "<p>\n<<x>>\n</p>;\nend", x), "#\n<p>\n1\n2\n</p>;\n#\nend\n");
  assert.equal(marked("a.js", "/** @jest-environment jsdom */\nend"), "/** @jest-environment jsdom */\n#\nend\n");
});

test("a marker never parts a directive from its line", () => {
  for (const directive of [
    "// @ts-expect-error",
    "/* eslint-disable-next-line no-x */",
    "// biome-ignore lint: why",
    "// @ts-ignore\n",
  ]) {
    assert.equal(marked("a.ts", `${directive}\n<<x>>`, { x: "1\n2" }), `#\n${directive}\n1\n#\n2\n`);
  }
});

test("a marker that the author wrote is followed by a true one", () => {
  assert.equal(marked("a.ts", '//#line 70 "other"\nx'), '#\n//#line 70 "other"\n#\nx\n');
});

for (const format of FORMATS) {
  describe(`a .${format} document's output`, () => {
    /** What the program prints from memory, which must be what plain Node prints from the tangled file. */
    function printed(chunks) {
      const project = folder({ [`a.${format}`]: spell(format, chunks) });
      const { stdout } = project.litmap(["run", `a.${format}`]);
      assert.equal(project.litmap(["tangle"]).status, 0);
      const onDisk = project.exec(process.execPath, ["--enable-source-maps", "main.mjs"]);
      assert.deepEqual([onDisk.stdout, onDisk.stderr], [stdout, ""]);
      return { project, stdout };
    }

    test("keeps a shebang from a nested chunk on its first line", () => {
      const { project, stdout } = printed({
        "main.mjs": "<<the top>>\nconsole.log(1);",
        "the top": "<<the shebang>>",
        "the shebang": "#!/usr/bin/env node",
      });
      assert.equal(stdout, "1\n");
      assert.match(project.read("main.mjs"), /^#!\/usr\/bin\/env node\n\/\/#line 5 /);
    });

    test("is valid JSON where it is JSON, and has no map", () => {
      const { project } = printed({ "main.mjs": "", "data.json": "{\n  <<a field>>\n}", "a field": '"n": 1' });
      assert.deepEqual(JSON.parse(project.read("data.json")), { n: 1 });
      assert.equal(project.has("data.json.map"), false);
    });

    test("has only the chunk's text in a template literal", () => {
      assert.equal(
        printed({ "main.mjs": "console.log(`a\n<<some text>>\nd`);", "some text": "b\nc" }).stdout,
        "a\nb\nc\nd\n",
      );
    });

    test("keeps a marker or a map comment that is inside a string", () => {
      const inside = '\n//#line 9 "x.md"\n//# sourceMappingURL=main.mjs.map\n';
      const { project, stdout } = printed({ "main.mjs": `console.log(\`${inside}\`);` });
      assert.equal(stdout, `${inside}\n`);
      assert.equal(project.litmap(["tangle", "--check"]).status, 0);
      assert.equal(project.litmap(["locate", "main.mjs:5:2"]).stdout, `a.${format}:7:2\n`);
    });

    test("returns the value of `return <<value>>;`", () => {
      assert.equal(
        printed({ "main.mjs": "function f() {\n  return <<the value>>;\n}\nconsole.log(f());", "the value": "40 +\n2" })
          .stdout,
        "42\n",
      );
    });

    test("keeps a call chain over several chunks whole", () => {
      assert.equal(
        printed({
          "main.mjs": "console.log([1, 2]\n  <<the steps>>\n  .join());",
          "the steps": ".map((n) => n * 2)\n.reverse()",
        }).stdout,
        "4,2\n",
      );
    });
  });
}
