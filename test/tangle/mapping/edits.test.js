import assert from "node:assert/strict";
import { test } from "node:test";
import { Alignment } from "../../../build/tangle/diff/alignment.js";
import { mergeTexts } from "../../../build/tangle/diff/merge.js";
import { Document } from "../../../build/tangle/document.js";
import { expand } from "../../../build/tangle/expand.js";
import { editsToDocuments } from "../../../build/tangle/mapping/edits.js";
import { buildProgram, readDocument } from "../../../build/tangle/program.js";
import { FORMATS, fence, spell } from "../../helpers/support.js";

/** The document after its first output is edited, or the first conflict's message. */
function carried(name, text, edit, dialect) {
  const program = buildProgram([readDocument(new Document(name, text), dialect)], { dialect });
  const { chunk: root } = program.outputs[0];
  const old = expand(root).text;
  const result = editsToDocuments(program, [{ root, edits: [{ start: 0, end: old.length, text: edit(old) }] }]);
  return result.conflicts ? result.conflicts[0].message : result.program.readings[0].document.text;
}

const BODY = { "a.ts": "function f() {\n  <<body>>\n}", body: "one();\ntwo();" };
const DOCUMENTED = {
  "a.ts": "<<first>>\n<<second>>",
  first: "/**\n * One.\n */\nf();",
  second: "/**\n * Two.\n */\ng();",
};

/** Each has chunks, a replacement in their output, and the chunks that change. */
const CASES = {
  "a change beside a mid-line reference keeps the reference": [
    { "a.ts": "f(<<x>>);", x: "n" },
    "f(n)",
    "g(2 * n + 1)",
    { "a.ts": "g(2 * <<x>> + 1);" },
  ],
  "a change to all of a mid-line chunk is that chunk's": [
    { "a.ts": "f(<<x>>, 1);", x: "3.14" },
    "3.14",
    "Math.PI",
    { x: "Math.PI" },
  ],
  "a word that is made of two chunks is split where it was": [
    { "a.ts": "get<<x>>();", x: "Name" },
    "getName()",
    "setName(1)",
    { "a.ts": "set<<x>>(1);" },
  ],
  "a line inserted before a chunk joins it if the indentation fits": [
    BODY,
    "  one",
    "  zero();\n  one",
    { body: "zero();\none();\ntwo();" },
  ],
  "a line inserted after a chunk joins it if the indentation fits": [
    BODY,
    "}",
    "  three();\n}",
    { body: "one();\ntwo();\nthree();" },
  ],
  "a line that does not fit goes to the chunk around": [
    BODY,
    "}",
    "// End.\n}",
    { "a.ts": "function f() {\n  <<body>>\n// End.\n}" },
  ],
  "a line that fits both joins the earlier": [
    { "a.ts": "<<p>>\n<<q>>", p: "one();", q: "two();" },
    "two",
    "mid();\ntwo",
    { p: "one();\nmid();" },
  ],
  "a line between two parts joins the earlier": [
    [
      ["a.ts", "one();"],
      ["a.ts", "two();"],
    ],
    "two",
    "mid();\ntwo",
    [
      ["a.ts", "one();\nmid();"],
      ["a.ts", "two();"],
    ],
  ],
  "a re-indented expansion moves its reference": [BODY, /^ {2}/gm, "\t", { "a.ts": "function f() {\n\t<<body>>\n}" }],
  "a wrapped expansion keeps its own closing brace": [
    { "a.ts": "function f() {\n  <<body>>\n}", body: "if (a) {\n  b();\n}" },
    / {2}if.*?\n {2}\}\n/s,
    "  try {\n    if (a) {\n      b();\n    }\n  }\n",
    { "a.ts": "function f() {\n  try {\n    <<body>>\n  }\n}" },
  ],
  "one re-indented line is the chunk's change": [BODY, "  two", "    two", { body: "one();\n  two();" }],
  "a deleted expansion loses its reference, and its chunk stays": [
    BODY,
    "  one();\n  two();\n",
    "",
    { "a.ts": "function f() {\n}" },
  ],
  "a deleted expansion that starts like the next takes nothing of it": [
    DOCUMENTED,
    "/**\n * One.\n */\nf();\n",
    "",
    { "a.ts": "<<second>>" },
  ],
  "a deleted expansion is not mistaken for the edited line after it": [
    { "a.ts": "<<x>>\nconst y = 2;", x: "const x = 1;" },
    /.*/s,
    "const y = 3;\n",
    { "a.ts": "const y = 3;" },
  ],
  "a deleted mid-line chunk loses its reference": [{ "a.ts": "f(a, <<x>>);", x: "b" }, ", b", "", { "a.ts": "f(a);" }],
  "an edit across an edge is split there": [
    BODY,
    "f() {\n  one",
    "g() {\n  uno",
    { "a.ts": "function g() {\n  <<body>>\n}", body: "uno();\ntwo();" },
  ],
  "joined lines keep their reference": [{ "a.ts": "f(\n  <<x>>\n);", x: "a, b" }, /\n */g, "", { "a.ts": "f(<<x>>);" }],
  "a line that is broken puts its reference alone": [
    { "a.ts": "f(<<x>>);", x: "a, b" },
    "a, b",
    "\n  a,\n  b\n",
    { "a.ts": "f(\n  <<x>>\n);", x: "a,\nb" },
  ],
  "words that are wrapped anew move the edge": [
    { "a.ts": "// one two\n<<x>>", x: "// three four\n// five" },
    "two\n// three four",
    "two three\n// four",
    { "a.ts": "// one two three\n<<x>>", x: "// four\n// five" },
  ],
  "a shift and a reference in new code are told apart": [
    BODY,
    "two()",
    "f(<<body>>, '@<<')",
    { body: "one();\nf(@<<body>>, '@@<<');" },
  ],
};

for (const [title, [chunks, from, to, changed]] of Object.entries(CASES)) {
  test(title, () => {
    for (const format of FORMATS) {
      const wanted = spell(format, Array.isArray(changed) ? changed : { ...chunks, ...changed });
      assert.equal(
        carried(`a.${format}`, spell(format, chunks), (text) => text.replace(from, () => to)),
        wanted,
      );
    }
  });
}

test("code on the blank line of an empty chunk fills that chunk", () => {
  const document = (...lines) => fence("ts file=a.ts", "a;", "<<todo>>", "b;") + fence("ts", "//| id: todo", ...lines);
  assert.equal(
    carried("a.md", document(), (text) => text.replace("\n\n", "\nnew();\n")),
    document("new();"),
  );
});

test("new lines get the prefix of their quote or list, and a fence that they would close gets longer", () => {
  assert.equal(
    carried("a.md", "1. > ~~~t file=a\n   >one\n   > ~~~\n", (text) => `${text}\n  ~~~~\n`),
    "1. > ~~~~~t file=a\n   >one\n   >\n   >   ~~~~\n   > ~~~~~\n",
  );
});

test("a noweb line that starts with @ is escaped only where it must be", () => {
  assert.equal(
    carried("a.nw", "<<a>>=\n@\n", () => "@\n@ x\n@dec\n@@\n"),
    "<<a>>=\n@@\n@@ x\n@dec\n@@@\n@\n",
  );
});

test("what no document can say is a conflict", () => {
  const aligned = spell("md", { "a.ts": "f(<<x>>);", x: "a,\nb" });
  assert.match(
    carried("a.md", aligned, (text) => text.replace("f(", "longer(")),
    /lines must stay aligned/,
  );
  assert.match(
    carried("a.md", fence("ts file=a.ts", "a;"), (text) => `//| id: b\n${text}`),
    /cannot be copied into <<a\.ts>>/,
  );
  assert.match(
    carried("a.md", fence("{.py file=a.py}", "a"), (text) => `${text}<<b>>\n`, "entangled"),
    /cannot be copied/,
  );
});

test("in Entangled, a reference to an empty chunk stays, and takes no indentation with it", () => {
  const document = (code) =>
    fence("{.py file=a.py}", "if a:", "  <<in>>") + fence("{.py #in}", "one", "<<none>>", code) + fence("{.py #none}");
  assert.equal(
    carried("a.md", document("two"), (text) => text.replace("\n  two", "\n  three"), "entangled"),
    document("three"),
  );
});

test("a precise edit is not mistaken for another with the same result", () => {
  const chunks = { "a.ts": "<<p>>\n<<q>>", p: "p;\nsame;", q: "same;\nq;" };
  const program = buildProgram([readDocument(new Document("a.md", spell("md", chunks)))]);
  for (const [start, changed] of [
    [3, { p: "p;" }],
    [9, { q: "q;" }],
  ]) {
    const result = editsToDocuments(program, [
      { root: program.outputs[0].chunk, edits: [{ start, end: start + 6, text: "" }] },
    ]);
    assert.equal(result.program.readings[0].document.text, spell("md", { ...chunks, ...changed }));
  }
});

test("text that repeats itself and differs throughout is still aligned", () => {
  const older = "a = b ;\n".repeat(3000);
  assert.equal(Alignment.between(older, older.replaceAll(";", "z")).offsetOf(older.length - 4), older.length - 4);
});

test("a merge does not put an edit on a line's twin in a function that has taken its place", () => {
  const functions = (...all) =>
    all.map(([name, value]) => `function ${name}() {\n  a();\n  f(${value});\n  b();\n}\n`).join("");
  const base = functions(["load", 2], ["save", 0]);
  assert.notDeepEqual(
    mergeTexts(base, functions(["load", 0], ["save", 0]), functions(["save", 0], ["load", 2])).clashes,
    [],
  );
  const { clashes } = mergeTexts(base, functions(["load", 2], ["save", 3]), functions(["save", 5], ["load", 0]));
  assert.deepEqual(
    clashes.map(({ ours }) => ours),
    ["  f(3);\n"],
  );
});

test("a merge takes both sides' changes, by words within a line, and gives up only where they meet", () => {
  assert.deepEqual(mergeTexts("a\nf(1)\nz\n", "A\nf(2)\nz\n", "a\ng(1)\nZ\n"), { text: "A\ng(2)\nZ\n", clashes: [] });
  assert.deepEqual(mergeTexts("a\n", "a\nb\n", "a\nb\nc\n"), { text: "a\nb\nc\n", clashes: [] });
  assert.deepEqual(mergeTexts("a\nf(1)\n", "a\nf(2)\n", "0\na\nf(3)\n").clashes, [
    { ourLine: 1, theirLine: 2, ours: "f(2)\n", theirs: "f(3)\n" },
  ]);
  for (const [ours, theirs] of [
    ["a\nb\nz\n", "a\nc\nz\n"],
    ["z\n", "A\nz\n"],
  ])
    assert.equal(mergeTexts("a\nz\n", ours, theirs).clashes.length, 1);
});
