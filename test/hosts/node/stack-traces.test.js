import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { runs } from "../../helpers/seeds.js";
import { FORMATS, folder, linkPackages, where } from "../../helpers/support.js";
import { tested, withTests } from "../../helpers/testing.js";

const CHUNKS = 12;
const STATEMENTS = [
  "total += 1;",
  'const _ = ["é🧵", total] as unknown as string[];',
  "total = `a\n${total}`.length;",
  "[total]\n  .map((n: number) => n)\n  .at(0);",
  "enum E { A }",
];
const piece = fc.record({
  statement: fc.constantFrom(...STATEMENTS),
  indent: fc.constantFrom("", "  ", "\t", "      "),
  plant: fc.constantFrom("none", "own line", "same line", "in mid-line"),
});
const shape = fc.record({
  chunks: fc.array(fc.array(piece, { minLength: 1, maxLength: 4 }), { minLength: CHUNKS, maxLength: CHUNKS }),
  parents: fc.array(fc.nat(), { minLength: CHUNKS, maxLength: CHUNKS }),
  order: fc.array(fc.nat(), { minLength: 100, maxLength: 100 }),
});

/** A tree of chunks, shuffled, in which `run(n)` throws at the n-th planted statement. */
function plant({ chunks, parents, order }) {
  const parts = {};
  let count = 0;
  for (const [index, pieces] of chunks.entries()) {
    const lines = pieces.map(({ statement, indent, plant: how }) => {
      if (how === "none") return `${indent}{ ${statement} }`;
      const thrown = `new Error("planted ${++count}.")`;
      if (how === "in mid-line") parts[`error ${count}`] = thrown;
      const guard = `if (at === ${count}) throw ${how === "in mid-line" ? `<<error ${count}>>` : thrown};`;
      return `${indent}{ ${statement} }${how === "own line" ? `\n${indent}` : " "}${guard}`;
    });
    const children = parents.flatMap((parent, child) =>
      child > 0 && parent % child === index ? `if (total) {\n${pieces[0].indent}  <<step ${child}>>\n}` : [],
    );
    parts[`step ${index}`] = [lines[0], ...children, ...lines.slice(1)].join("\n");
  }
  parts["src/lib.ts"] = "export function run(at: number): void {\n  let total = 1;\n  <<step 0>>\n}";
  for (let n = 1; n <= count; n++) parts[`test: ${n}`] = `import { run } from "./src/lib.js";\nrun(${n});`;
  const shuffled = Object.entries(parts)
    .map((entry, index) => [order[index % order.length], entry])
    .sort((a, b) => a[0] - b[0]);
  return { parts: Object.fromEntries(shuffled.map(([, entry]) => entry)), count };
}

const SETUPS = {
  alone: {},
  "with source-map-support": { "test setup": 'import "source-map-support/register.js";' },
};

for (const [name, setup] of Object.entries(SETUPS)) {
  test(`each throw that is planted in a reordered document is reported exactly, ${name}`, () => {
    for (const [index, given] of fc.sample(shape, runs(4)).entries()) {
      const { parts, count } = plant(given);
      const file = `doc.${FORMATS[index % 2]}`;
      const text = withTests(FORMATS[index % 2], { ...parts, ...setup });
      const project = folder({
        [file]: text,
        "package.json": JSON.stringify({ type: index % 4 < 2 ? "module" : "commonjs" }),
      });
      linkPackages(project, "source-map-support");
      // A tangled file's map on disk fits other code than what runs, and must not be used.
      if (index % 3 === 0) project.litmap(["tangle"]);
      const { failures, stdout } = tested(project);
      assert.ok(count > 5 && failures.length === count, stdout);
      for (const { name: n, frames } of failures) {
        assert.deepEqual(
          frames,
          [`new Error("planted ${n}.")`, `run(${n});`].map((needle) => `${file}:${where(text, needle)}`),
        );
      }
    }
  });
}

test("another hook on stack traces still sees where a module is", () => {
  const code =
    "const before = Error.prepareStackTrace;\nError.prepareStackTrace = (_, sites) => sites[0].getFileName();\nconst { stack } = new Error();\nError.prepareStackTrace = before;\nconsole.log(stack, new Error().stack.split('\\n')[1]);";
  assert.match(
    folder({ "doc.md": withTests("md", { "main.ts": code }) }).litmap(["run", "doc.md"]).stdout,
    /main\.ts +at .*doc\.md:8:20/,
  );
});

for (const type of ["module", "commonjs"]) {
  test(`a line separator in a string moves no position, with type ${type}`, () => {
    const code = 'import os = require("node:os");\nexport const text = "a\u2028b" + os.EOL;\nthrow new Error(text);';
    const text = withTests("md", { "main.ts": code });
    const { stderr } = folder({ "doc.md": text, "package.json": JSON.stringify({ type }) }).litmap(["run", "doc.md"]);
    assert.match(stderr, new RegExp(`at .*doc\\.md:${where(text, "new Error")}\\b`));
  });
}
