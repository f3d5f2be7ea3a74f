import assert from "node:assert/strict";
import { test } from "node:test";
import { FORMATS, folder, where } from "../../helpers/support.js";
import { withTests } from "../../helpers/testing.js";

/** Chunks in the opposite order to the program's. */
const partsFor = (script) => ({
  "the rare case": "rare(1);\n// A comment.\nrare(2);",
  "the shared step": "shared();",
  "test: runs":
    'import { f } from "./lib.js";\nimport { Worker } from "node:worker_threads";\nf(1);\nf(2);\nnew Worker("./worker.ts");',
  "the usual case": "usual(`🧵`);\n<<the shared step>>",
  [script]: [
    "const rare = () => {}, usual = rare, shared = rare;",
    "export function f(n) {",
    "  if (n < 0) {",
    "    <<the rare case>>",
    "    <<the shared step>>",
    "  } else {",
    "    <<the usual case>>",
    "  }",
    "  return n;",
    "}",
  ].join("\n"),
  "worker.ts": "interface Erased {\n  a: 1;\n}\nvoid [inWorker];\nvar inWorker;",
  "unloaded.ts": "export const never = 1;",
});

for (const [format, type, script] of [
  [FORMATS[0], "module", "lib.ts"],
  [FORMATS[1], "commonjs", "lib.ts"],
  [FORMATS[0], "module", "lib.js"],
]) {
  test(`coverage of ${script} is by the lines of a reordered .${format} document, in a ${type} package`, () => {
    const text = withTests(format, partsFor(script));
    const project = folder({
      [`docs/doc.${format}`]: text.replace('"./lib', '"../lib'),
      "package.json": JSON.stringify({ type }),
    });
    const { status, stdout, stderr } = project.litmap(["test", "--coverage"]);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" }, stdout);
    const lcov = project.read("coverage/lcov.info");
    const lineOf = (needle) => Number(where(text, needle).split(":")[0]);
    const counts = new Map(
      Array.from(lcov.matchAll(/^DA:(\d+),(\d+)$/gm), ([, line, count]) => [Number(line), Number(count)]),
    );
    const expected = {
      "rare(1)": 0,
      "rare(2)": 0,
      "shared();": 2,
      "usual(`": 2,
      "const rare": 1,
      "if (n <": 2,
      "return n": 2,
      "void [": 1,
      "var inW": 1,
      "const never": 0,
    };
    for (const [needle, count] of Object.entries(expected)) assert.equal(counts.get(lineOf(needle)), count, needle);
    // Whether these two count depends on the transpiler. Nothing else may: no prose, comment, type, brace or test.
    const known = new Set([...Object.keys(expected), "function f", "} else"].map(lineOf));
    assert.deepEqual(
      [...counts.keys()].filter((line) => !known.has(line)),
      [],
    );
    assert.match(
      lcov,
      new RegExp(
        `^SF:docs/doc\\.${format}\\n[\\s\\S]*^LF:${counts.size}\\nLH:${counts.size - 3}\\nend_of_record\\n$`,
        "m",
      ),
    );
    assert.match(
      stdout,
      new RegExp(
        `^docs/doc\\.${format} +${counts.size - 3}/${counts.size} +[\\d.]+%  ${["rare(1)", "rare(2)", "const never"].map(lineOf).join(", ")}$`,
        "m",
      ),
    );
  });
}

test("the table keeps out of a report that a machine reads", () => {
  const { stdout, stderr } = folder({
    "a.md": withTests("md", { "test: t": "<<a b>>", "a b": "void 0, Math.abs(1);" }),
  }).litmap(["test", "--coverage", "--reporter", "junit"]);
  assert.match(stdout, /<\/testsuites>\n$/);
  assert.match(stderr, /^a\.md +1\/1 +100%$/m);
});
