import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { folder, frames, spell, where } from "../../helpers/support.js";

describe("files that are no outputs", () => {
  const story = 'Prose.\n\n    const s = "//# sourceMappingURL=x.map";\n    if (s) throw new Error("here");\n';
  const body = 'const s = "//# sourceMappingURL=x.map";\nif (s) throw new Error("here");\n';

  for (const file of ["hand.ts", "hand.js", "hand.mjs", "hand.cts"]) {
    for (const marker of ["//#line", "#line"]) {
      test(`${marker} markers in ${file} are honoured, with columns`, () => {
        const project = folder({
          "story.txt": story,
          [`src/${file}`]: `const t = \`\n//#line 90 "no.txt"\n\`;\n${marker} 3 "../story.txt"\n${body}`,
        });
        assert.deepEqual(frames(project.node([`src/${file}`]).stderr, project.dir), [
          `story.txt:${where(story, "new Error")}`,
        ]);
      });
    }
  }

  test("a marker whose document is missing still gives its line", () => {
    const project = folder({ "hand.ts": `//#line 40 "gone.md"\n${body}` });
    assert.deepEqual(frames(project.node(["hand.ts"]).stderr, project.dir), ["gone.md:41:1"]);
  });

  test("a tangled file's own map is composed with the transpiler's", () => {
    const text = spell("md", {
      "main.ts": "enum E { A }\nconst f = (): void => { <<fail>> };\nf();",
      fail: 'throw new Error("x");',
    });
    const project = folder({ "doc.md": text });
    project.litmap(["tangle", "--out-dir", "out", "--no-markers"]);
    assert.equal(frames(project.node(["out/main.ts"]).stderr, project.dir)[0], `doc.md:${where(text, "new Error")}`);
  });

  test("a plain TypeScript file maps to itself", () => {
    const text = 'type T = number;\n\nconst n: T = 1; throw new Error("x");\n';
    const project = folder({ "plain.ts": text });
    assert.deepEqual(frames(project.node(["plain.ts"]).stderr, project.dir), [`plain.ts:${where(text, "new Error")}`]);
  });
});
