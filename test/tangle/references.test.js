import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { tangle } from "litmap";
import { FORMATS, fence, spell } from "../helpers/support.js";
import { diagnosticsOf, outputsOf } from "../helpers/tangled.js";

for (const format of FORMATS) {
  const documentOf = (chunks) => ({ [`a.${format}`]: spell(format, chunks) });
  const expanded = (code, more) => outputsOf(documentOf({ "a.ts": code, ...more }))["a.ts"];

  describe(`in .${format}`, () => {
    test("a lone reference's indentation goes before each line that is not empty, tabs as tabs", () => {
      assert.equal(
        expanded("\t<<a b>>  \nend", { "a b": "\n1\n\n  <<c d>>", "c d": "2\n\t3" }),
        "\n\t1\n\n\t  2\n\t  \t3\nend\n",
      );
    });

    test("a mid-line reference aligns its lines, counting characters", () => {
      assert.equal(expanded("\té🧵(<<a b>>);", { "a b": "1,\n2" }), "\té🧵(1,\n\t   2);\n");
    });

    test("shifts stay code, and @<< is always literal", () => {
      assert.equal(
        expanded("a << 2 | b >> 1\nx << 1 @<< 2\n@<<a.ts>> << 3 @<<b>>"),
        "a << 2 | b >> 1\nx << 1 << 2\n<<a.ts>> << 3 <<b>>\n",
      );
    });

    test("the defined name is found among other brackets", () => {
      assert.equal(expanded("Array<<<n>>> x << <<n>> @<< <<n>> >> 1", { n: "3" }), "Array<3> x << 3 << 3 >> 1\n");
    });

    test("a name has no length limit", () => {
      const name = "long ".repeat(100).trim();
      assert.equal(expanded(`<<${name}>>`, { [name]: "1" }), "1\n");
    });

    test("all errors are collected and sorted", () => {
      assert.deepEqual(
        diagnosticsOf(
          documentOf({ "a.ts": "<<p q>>\n  <<absent>>", "p q": "<<r s>>", "r s": "<<p q>>", "no use": "1" }),
        ),
        [
          `a.${format}:5:3: error: chunk <<absent>> is not defined`,
          `a.${format}:${format === "md" ? 17 : 15}:1: error: chunk <<p q>> contains itself: <<p q>> -> <<r s>> -> <<p q>>`,
          `a.${format}:${format === "md" ? 22 : 19}:1: warning: chunk <<no use>> is not used by any generated file or test`,
        ],
      );
    });
  });
}

test("an undefined name in mid-line is an error in noweb, and stays code in Markdown", () => {
  assert.deepEqual(diagnosticsOf({ "a.nw": "<<a.ts>>=\nx << <<n>>;\n" }), [
    "a.nw:2:6: error: chunk <<n>> is not defined",
  ]);
  const { outputs, diagnostics } = tangle([{ path: "a.md", text: fence("ts file=a.ts", "a<<2|b>>1") }], {
    markers: false,
  });
  assert.equal(outputs[0].text, "a<<2|b>>1\n");
  assert.deepEqual(
    diagnostics.map(({ severity, line, column }) => [severity, line, column]),
    [["warning", 2, 2]],
  );
});

test("a Markdown name may end in >", () => {
  assert.deepEqual(outputsOf(fence("ts file=a.ts", "<<Map<K>>>") + fence('ts name="Map<K>"', "1")), { "a.ts": "1\n" });
});

test("noweb's prose never stops a tangle, and its roots without white space are files", () => {
  const text = "a << b [[ open\n<<[id].ts>>=\n@@ @x\n@ %def x\n<<d/y.c*>>=\n2\n<<*>>=\n3\n";
  assert.deepEqual(outputsOf({ "a.nw": text }), { "[id].ts": "@ @x\n", "d/y.c": "2\n" });
});

test("names are shared across documents and formats, in order, unless the scope is the document", () => {
  const documents = {
    "b.nw": "<<b.ts>>=\n<<x>>\n<<x>>=\nb\n",
    "a.md": fence("ts file=a.ts", "<<x>>") + fence("ts #x", "a"),
  };
  assert.deepEqual(outputsOf(documents), { "b.ts": "b\na\n", "a.ts": "b\na\n" });
  assert.deepEqual(outputsOf(documents, { scope: "document" }), { "b.ts": "b\n", "a.ts": "a\n" });
});

test("a diagnostic has its place, the underlined source and the likely fix", () => {
  const text = fence("ts file=a.ts", "  <<the plus methd>>") + fence('ts name="the plus method"');
  const expected = [
    "docs/adder.md:2:3: error: chunk <<the plus methd>> is not defined",
    "  2 |   <<the plus methd>>\n    |   ^^^^^^^^^^^^^^^^^^",
    "  did you mean <<the plus method>>, defined at docs/adder.md:4:1?",
  ];
  assert.equal(tangle([{ path: "docs/adder.md", text }]).diagnostics[0].formatted, expected.join("\n\n"));
});

test("a document's control characters do not reach the terminal", () => {
  const { formatted } = tangle([{ path: "a.md", text: fence("ts file=a.ts", "<<\x1b[2J>>") }]).diagnostics[0];
  assert.ok(!formatted.includes("\x1b") && formatted.includes("<<␛[2J>>"));
});
