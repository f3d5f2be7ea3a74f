import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { fence, folder, spell, where } from "../helpers/support.js";

const DOC = spell("md", { "src/a.ts": "one();\n<<more>>\nfour();", more: "two();\nthree();", "b.py": "print(1)" });

function tangles(project, ...args) {
  const result = project.litmap(["tangle", ...args]);
  assert.deepEqual({ status: result.status, stderr: result.stderr }, { status: 0, stderr: "" });
  return result.stdout;
}

function tangled(files = { "doc.md": DOC }, ...args) {
  const project = folder(files);
  tangles(project, ...args);
  return project;
}

/** The tangle fails with this message, and changes no file. */
function refuses(project, message, ...args) {
  const before = project.snapshot();
  const { status, stderr } = project.litmap(["tangle", ...args]);
  assert.match(stderr, message);
  assert.equal(status, 1);
  assert.deepEqual(project.snapshot(), before);
  return stderr;
}

const modeOf = (project, name) => fs.statSync(project.at(name)).mode & 0o777;

test("outputs and maps are written once, and are the same bytes in any folder", () => {
  const project = folder({ "doc.md": DOC });
  assert.equal(tangles(project), "wrote src/a.ts\nwrote src/a.ts.map\nwrote b.py\n");
  const { ino } = fs.statSync(project.at("src/a.ts"));
  assert.equal(tangles(project), "");
  assert.equal(fs.statSync(project.at("src/a.ts")).ino, ino);
  assert.deepEqual(project.snapshot(), tangled().snapshot());
  const { sources, sourcesContent, file } = JSON.parse(project.read("src/a.ts.map"));
  assert.deepEqual(
    { sources, sourcesContent, file },
    { sources: ["../doc.md"], sourcesContent: undefined, file: "a.ts" },
  );
});

test("--map and --no-markers change the form, and leave no map behind", () => {
  const project = tangled();
  tangles(project, "--map", "inline");
  assert.match(project.read("src/a.ts"), /\n\/\/# sourceMappingURL=data:application\/json;.*\n$/);
  assert.equal(project.has("src/a.ts.map"), false);
  tangles(project, "--map", "none", "--no-markers");
  assert.equal(project.read("src/a.ts"), "one();\ntwo();\nthree();\nfour();\n");
});

test("an error in any document stops all writing", () => {
  refuses(folder({ "doc.md": DOC, "bad.md": fence("ts file=c.ts", "<<absent>>") }), /^bad\.md:2:1: error/);
});

test("a file keeps its mode, unless mode= sets one", () => {
  const project = tangled({ "doc.md": DOC + fence("sh file=run.sh mode=755", "true") });
  assert.equal(modeOf(project, "run.sh"), 0o755);
  fs.chmodSync(project.at("b.py"), 0o640);
  fs.chmodSync(project.at("run.sh"), 0o644);
  tangles(project.edit("doc.md", "print(1)", "print(2)"));
  assert.deepEqual([modeOf(project, "b.py"), modeOf(project, "run.sh")], [0o640, 0o755]);
});

test("--check writes nothing, and fails only when something is stale", () => {
  const project = folder({ "doc.md": DOC });
  refuses(project, /src\/a\.ts is missing/, "--check");
  assert.equal(project.has(".litmap"), false);
  tangles(project);
  tangles(project, "--check");
  refuses(project.edit("doc.md", "print(1)", "print(2)"), /b\.py is out of date/, "--check");
  refuses(project.edit("doc.md", "b.py", "c.py"), /b\.py is left over/, "--check");
});

describe("a hand edit", () => {
  test("is shown at its line in the document, apart from the document's own changes", () => {
    const project = tangled().edit("src/a.ts", "three();", "THREE();").edit("doc.md", "one();", "zero();\none();");
    const stderr = refuses(project, /src\/a\.ts has changed since litmap wrote it/);
    assert.ok(
      stderr.includes(
        `doc.md:${where(project.read("doc.md"), "three")}: this edit belongs at this line:\n\n    - three();\n    + THREE();`,
      ),
      stderr,
    );
    assert.doesNotMatch(stderr, /zero/);
    tangles(project, "--force");
    assert.match(project.read("src/a.ts"), /zero[\s\S]*three/);
  });

  test("at the end of the file is shown without the map's comment", () => {
    const project = tangled();
    project.write({ "src/a.ts": `${project.read("src/a.ts")}mine();\n` });
    assert.deepEqual(project.litmap(["tangle"]).stderr.match(/^ +[-+] .*/gm), ["    + mine();"]);
  });

  test("is kept when it follows the map's comment, or when the state is gone", () => {
    for (const map of ["file", "inline"]) {
      const project = tangled(undefined, "--map", map);
      project.write({ "src/a.ts": `${project.read("src/a.ts")}five();\n` });
      refuses(project, /\+ five\(\);/, "--map", map);
      project.remove(".litmap");
      refuses(project, /\+ five\(\);/, "--map", map);
    }
  });

  test("is kept in a map", () => {
    refuses(
      tangled().edit("src/a.ts.map", '"names":[]', '"names":["x"]'),
      /a\.ts\.map already exists, and was edited or was not written by litmap/,
    );
  });

  test("is no conflict once the document has it too", () => {
    const project = tangled().edit("src/a.ts", "two();", "two();\nmore();").edit("doc.md", "two();", "two();\nmore();");
    tangles(project);
    assert.deepEqual(project.snapshot(), tangled({ "doc.md": project.read("doc.md") }).snapshot());
  });
});

test("a file that litmap did not write is kept, and the refusal says why", () => {
  const project = folder({ "doc.md": DOC, "b.py": "mine\n" });
  refuses(project, /b\.py already exists, and there is no record that litmap wrote it[\s\S]*\+ mine/);
  tangles(project, "--force");
  assert.equal(project.read("b.py"), "print(1)\n");
});

describe("no false conflict arises", () => {
  test("in a fresh clone, with either kind of map", () => {
    for (const map of ["file", "inline"]) {
      const clone = folder(tangled(undefined, "--map", map).snapshot());
      tangles(clone.edit("doc.md", "two", "TWO"), "--map", map);
      assert.match(clone.read("src/a.ts"), /TWO/);
    }
  });

  test("after a pull", () => {
    const project = tangled().write(tangled({ "doc.md": DOC.replace("two", "pulled") }).snapshot());
    tangles(project.edit("doc.md", "three", "mine"));
    assert.match(project.read("src/a.ts"), /pulled\(\);\nmine/);
  });

  test("after an output and its map were both restored", () => {
    const project = tangled();
    const earlier = project.snapshot();
    tangles(project.edit("doc.md", "two", "newer"));
    tangles(project.write(earlier).edit("doc.md", "two", "newest"));
    assert.match(project.read("src/a.ts"), /newest/);
  });

  test("when git has changed the line ends", () => {
    const files = Object.entries(tangled().snapshot()).map(([name, text]) => [name, text.replaceAll("\n", "\r\n")]);
    const clone = folder(Object.fromEntries(files));
    tangles(clone, "--check");
    tangles(clone.edit("doc.md", "two", "TWO"));
  });

  test("when the state is damaged", () => {
    for (const state of ["{", "null", '{"version":1,"outputs":{"b.py":{"hashes":3}}}', '{"version":99}']) {
      tangles(tangled().write({ ".litmap/state.json": state }).edit("doc.md", "two", "TWO"));
    }
  });

  test("over an output that is itself Markdown", () => {
    const project = tangled({ "doc.md": fence("md file=NOTES.md", "one") });
    tangles(project.edit("doc.md", "one", "two"));
    assert.equal(project.read("NOTES.md"), "two\n");
  });
});

describe("an output that no document names any more", () => {
  test("is removed, with its map and its empty folder", () => {
    const project = tangled().edit("doc.md", "src/a.ts", "a.ts");
    assert.match(tangles(project), /^removed src\/a\.ts\nremoved src\/a\.ts\.map\n/);
    assert.equal(project.has("src"), false);
  });

  test("is kept if it was edited", () => {
    const project = tangled().edit("b.py", "1", "mine").edit("doc.md", "b.py", "c.py");
    refuses(
      project,
      /^b\.py:1:1: error: no document generates this file any more, but it was edited[\s\S]*\+ print\(mine\)/,
    );
    tangles(project, "--force");
    assert.equal(project.has("b.py"), false);
  });

  test("is kept by a tangle of another document, or into another folder", () => {
    const project = tangled({ "doc.md": DOC, "other.md": fence("ts file=other.ts", "1") });
    project.remove("other.md");
    tangles(project, "doc.md");
    tangles(project, "--out-dir", "elsewhere");
    assert.ok(project.has("other.ts") && project.has("elsewhere/src/a.ts"));
    tangles(project);
    assert.ok(!project.has("other.ts") && project.has("elsewhere/src/a.ts"));
  });

  test("is not removed from outside the root, whatever the state says", () => {
    const project = folder({ "inner/doc.md": fence("py file=b.py", "1"), "b.py": "1\n" });
    project.litmap(["tangle"], { cwd: "inner" });
    project.edit("inner/.litmap/state.json", '"b.py"', '"../b.py"');
    assert.equal(project.litmap(["tangle", "--force"], { cwd: "inner" }).status, 0);
    assert.ok(project.has("b.py"));
  });
});

describe("even with --force, there is no writing", () => {
  const claims = (...paths) => paths.map((file, index) => fence(`ts #c${index} file=${file}`, "1")).join("");
  const cases = {
    "above the root": [claims("a/../../x.ts"), /is outside the project root/],
    "to an absolute path": [claims("/x.ts", "C:\\x.ts"), /absolute path[\s\S]*absolute path/],
    "in .git": [claims("sub/.GIT/hooks/x"), /is in \.GIT/],
    "in .litmap": [claims(".litmap/state.json"), /is in \.litmap/],
    "over its own document": [claims("doc.md"), /would overwrite a document/],
    "over a document of prose": [claims("prose.md"), /would overwrite a document/],
    "over the configuration": [claims("litmap.json"), /would overwrite the project's configuration/],
    "of one file by two chunks": [claims("x.ts", "./x.ts"), /defined by two chunks/],
    "of names that differ in case": [claims("x.ts", "X.ts"), /only in letter case/],
    "over another output's map": [claims("x.ts", "x.ts.map"), /would be written twice/],
    "below another output": [claims("x", "x/y"), /needs x to be a folder, but that is also a generated file/],
    "below a file": [claims("prose.md/x"), /needs prose\.md to be a folder, but that is a file/],
    "over a folder": [claims("sub"), /is not a file/],
    "through a link to a folder outside": [
      claims("away/x.ts"),
      /is outside the project root once symbolic links are followed/,
    ],
    "through a link to a missing file outside": [claims("dangling"), /once symbolic links are followed/],
    "through a link into .git": [claims("hooks/x"), /is in \.git/],
    "of one file by two names": [claims("sub/x", "alias/x"), /would be written twice/],
  };
  for (const [name, [text, message]] of Object.entries(cases)) {
    test(name, () => {
      const outside = folder();
      const project = folder({ "doc.md": text, "prose.md": "Words.\n", "sub/keep": "", ".git/hooks/keep": "" });
      const links = { away: outside.dir, dangling: outside.at("new"), hooks: ".git/hooks", alias: "sub" };
      for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, project.at(link));
      assert.match(refuses(project, message, "--force"), /^doc\.md:\d+:\d+: error: /);
      assert.deepEqual(outside.snapshot(), {});
    });
  }
});

test("a write that fails changes no output, and leaves nothing behind", () => {
  const project = tangled()
    .edit("doc.md", "two", "TWO")
    .edit("doc.md", "b.py", `${"n".repeat(300)}/b.py`);
  refuses(project, /^doc\.md:\d+:\d+: error: cannot (?:read|write) n+\/b\.py: name too long/);
});
