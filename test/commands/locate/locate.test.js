import assert from "node:assert/strict";
import { SourceMap } from "node:module";
import { describe, test } from "node:test";
import { tangle } from "litmap";
import { fence, folder, spell, where } from "../../helpers/support.js";

const DOC = spell("md", {
  "src/a.ts": "if (a) {\n  <<the call>>\n}\nconst x = <<the call>>",
  "b.py": "<<the call>>",
  "the call": "call(🧵, word);",
});

function located(project, ...args) {
  const { stdout, stderr, status } = project.litmap(["locate", ...args]);
  assert.deepEqual({ stderr, status }, { stderr: "", status: 0 });
  return stdout.trimEnd().split("\n");
}

/** Where `word` stands in each line of a file. */
function placesOfWord(project, name) {
  return project
    .read(name)
    .split("\n")
    .flatMap((line, index) => (line.includes("word") ? `${name}:${index + 1}:${line.indexOf("word") + 1}` : []));
}

describe("locate", () => {
  for (const flags of [[], ["--no-markers", "--map", "none"], ["--map", "inline"]]) {
    test(`goes both ways after tangle ${flags.join(" ")}`, () => {
      const project = folder({ "doc.md": DOC });
      project.litmap(["tangle", ...flags]);
      const copies = [...placesOfWord(project, "src/a.ts"), ...placesOfWord(project, "b.py")];
      const origin = `doc.md:${where(DOC, "word")}`;
      assert.equal(copies.length, 3);
      assert.deepEqual(located(project, origin), copies);
      for (const copy of copies) assert.deepEqual(located(project, copy), [origin]);
    });
  }

  test("needs no tangle, and takes a line's first code when there is no column", () => {
    const project = folder({ "doc.md": DOC });
    assert.deepEqual(located(project, "src/a.ts:4"), [`doc.md:${where(DOC, "call(")}`]);
    assert.deepEqual(located(project, "doc.md:4"), ["src/a.ts:2:1"]);
  });

  test("serves an output of --out-dir, and one of a document that was tangled alone", () => {
    const project = folder({ "doc.md": DOC, "clash.md": fence('ts name="the call"', "other();") });
    project.litmap(["tangle", "doc.md"]);
    project.litmap(["tangle", "doc.md", "--out-dir", "out"]);
    const origin = `doc.md:${where(DOC, "word")}`;
    for (const name of ["src/a.ts", "b.py", "out/src/a.ts"])
      assert.deepEqual(located(project, placesOfWord(project, name).at(-1)), [origin]);
    assert.equal(located(project, "--out-dir", "out", origin)[0], placesOfWord(project, "out/src/a.ts")[0]);
  });

  test("gives no place where there is none, or where it would be wrong", () => {
    const project = folder({ "doc.md": DOC });
    project.litmap(["tangle"]);
    project.litmap(["tangle", "--out-dir", "out"]);
    const refuses = (place, message) => {
      const { stdout, stderr, status } = project.litmap(["locate", place]);
      assert.deepEqual({ stdout, status }, { stdout: "", status: 1 });
      assert.match(stderr, message);
    };
    refuses("doc.md:1", /not in any generated file/);
    refuses("src/a.ts:1", /did not come from a document/);
    refuses("src/a.ts:99", /there is no line 99/);
    project.edit("doc.md", "if (a)", "before();\nif (a)");
    refuses("src/a.ts:2", /src\/a\.ts is out of date/);
    refuses("doc.md:4", /src\/a\.ts is out of date/);
    refuses("out/src/a.ts:2", /out\/src\/a\.ts is out of date/);
  });
});

describe("map", () => {
  const STORY = "Prose\n\n>   x = f(<<x>>, x) @<< y;\n\tlast(x);\n";

  /** For each needle in a generated file, where the map that `litmap map` writes says that it came from. */
  function origins(name, text, needles, files = { "story.txt": STORY }) {
    const project = folder({ ...files, [name]: text });
    const { status } = project.litmap(["map", name]);
    assert.deepEqual([status, project.read(name)], [0, text]);
    const map = new SourceMap(JSON.parse(project.read(`${name}.map`)));
    return needles.map((needle) => {
      const [line, column] = where(text, needle).split(":");
      const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
      return originalSource && `${originalSource}:${originalLine + 1}:${originalColumn + 1}`;
    });
  }

  const at = (needle, path = "story.txt") => `${path}:${where(STORY, needle)}`;

  test("recovers columns around an expanded reference, an escape and a tab", () => {
    const text = 'before();\n//#line 3 "../story.txt"\nx = f(42, x) << y;\n        last(x);\n';
    const expected = ["f(", "<<x", "x) @", "y;", "last"].map((needle) => at(needle, "../story.txt"));
    assert.deepEqual(origins("out/a.ts", text, ["before", "f(", "42", "x) <", "y;", "last"]), [undefined, ...expected]);
  });

  test("takes C's #line, one without a file, and a line that notangle has split", () => {
    const text = '#line 3 "story.txt"\nx = f(\n# line 1\nProse\n#line 3\n     , x) << y;\n';
    assert.deepEqual(origins("a.c", text, ["x =", "Prose", "x) <"]), [at("x ="), at("Prose"), at("x) @")]);
  });

  test("gives lines alone, with a warning, when the document is missing", () => {
    const text = '//#line 7 "a b.md"\none();\n  two();\n';
    assert.deepEqual(origins("a.js", text, ["one", "two"], {}), ["a%20b.md:7:1", "a%20b.md:8:1"]);
    assert.match(folder({ "a.js": text }).litmap(["map", "a.js"]).stderr, /^a\.js:1:1: warning: cannot read a b\.md/);
  });

  test("refuses a file without markers, and keeps a map that is not ours", () => {
    const project = folder({ "plain.js": 'x = `\n//#line 1 "a"\n`;', "a.js": "//#line 1\nx\n", "a.js.map": "mine" });
    assert.match(project.litmap(["map", "plain.js"]).stderr, /has no \/\/#line or #line marker/);
    assert.deepEqual([project.litmap(["map", "a.js"]).status, project.read("a.js.map")], [1, "mine"]);
    assert.equal(project.litmap(["map", "--force", "a.js"]).stdout, "wrote a.js.map\n");
  });

  test("does not make an edited output pass for litmap's own", () => {
    const project = folder({ "doc.md": DOC });
    project.litmap(["tangle"]);
    project.edit("src/a.ts", "if (a)", "if (mine)").litmap(["map", "src/a.ts"]);
    assert.equal(project.litmap(["tangle"]).status, 1);
  });
});

test("the API looks up both ways, and has the command's map", () => {
  const result = tangle([{ path: "doc.md", text: DOC }]);
  const [line, column] = where(DOC, "word").split(":").map(Number);
  const copies = result.toOutputs({ path: "doc.md", line, column });
  const project = folder({ "doc.md": DOC });
  project.litmap(["tangle"]);
  assert.deepEqual(
    copies.map((copy) => `${copy.path}:${copy.line}:${copy.column}`),
    ["src/a.ts", "b.py"].flatMap((name) => placesOfWord(project, name)),
  );
  for (const copy of copies) assert.deepEqual(result.toDocument(copy), { path: "doc.md", line, column });
  assert.equal(result.toDocument({ path: "src/a.ts", line: 1, column: 1 }), undefined);
  assert.deepEqual(result.toOutputs({ path: "doc.md", line: 1, column: 1 }), []);
  const { x_litmap, ...written } = JSON.parse(project.read("src/a.ts.map"));
  assert.deepEqual(
    result.outputs.map((output) => output.map && JSON.parse(output.map)),
    [written, undefined],
  );
});
