import assert from "node:assert/strict";
import { test } from "node:test";
import { tangle } from "litmap";
import { fence, folder } from "../helpers/support.js";
import { diagnosticsOf, outputsOf } from "../helpers/tangled.js";

const FIRST = fence("py file=a.py", "1");
const TWO_LINES = fence("ts name=x", "one();", "two();");

const CLEAR = {
  "+= in the info string": [fence("py <<a.py>>=", "1") + fence("py <<a.py>>+=", "2"), { "a.py": "1\n2\n" }],
  "+= on the first line": [fence("py", "<<a.py>>=", "1") + fence("py", "<<a.py>>+=", "2"), { "a.py": "1\n2\n" }],
  "a non-breaking space between attributes": [fence("py\u00a0file=a.py", "1"), { "a.py": "1\n" }],
  "curly quotes": [fence("py file=“a b.py”", "1") + fence("py file=‘c.py’", "2"), { "a b.py": "1\n", "c.py": "2\n" }],
  commas: [
    fence("{.py, #x, file=a.py, mode=644}", "1") + fence("py,file=b,c.py,mode=644", "2"),
    { "a.py": "1\n", "b,c.py": "2\n" },
  ],
  "a name in noweb's code font": [{ "a.nw": "<<[[a.py]]>>=\n1\n" }, { "a.py": "1\n" }],
  "names in two normal forms": [
    fence("py file=é.py", "<<caf\u00e9>>") +
      fence("py file=e\u0301.py", "x << <<cafe\u0301>>") +
      fence("py name=cafe\u0301", "1"),
    { "é.py": "1\nx << 1\n" },
  ],
};
for (const [name, [documents, outputs]] of Object.entries(CLEAR))
  test(`${name}: read as it was meant`, () => assert.deepEqual(outputsOf(documents), outputs));

const WARNED = {
  "a stray fence": [`${FIRST}\`\`\`\n\n${FIRST}`, /^a.md:6:1: warning: .*inside the block that starts at line 4/],
  "a stray fence before a comment header": [
    `\`\`\`\n\n${fence("py", "#| file: a.py")}`,
    /^a.md:3:1: warning: .*line 1/,
  ],
  "a stray fence before a bare chunk": [`\`\`\`\n\n${fence("", "<<a.py>>=", "1")}`, /^a.md:3:1: warning: .*line 1/],
  "a longer stray fence": [`\`\`\`\`\n\n${FIRST}`, /^a.md:3:1: warning: .*line 1/],
  "a missing closing fence": [`\`\`\`py file=b.py\n1\n\n${FIRST}`, /^a.md:4:1: warning: .*line 1/],
  "a non-breaking space before a fence": [`\u00a0${FIRST}`, /^a.md:1:1: warning: .*non-breaking/],
  "a space before =": [fence("py <<a.py>> =", "1"), /^a.md:1:7: warning: this is not a chunk header/],
  "an indented header": [fence("py", "  <<a.py>>=", "1"), /^a.md:2:1: warning: .*indented/],
  "a second header in a block": [
    fence("py <<a.py>>=", "1", "<<b>>=") + fence("py name=b", "2"),
    /^a.md:3:1: warning: .*first line/,
  ],
  "+= in noweb": [{ "a.nw": "<<a.py>>=\n1\n@\n<<a.py>>+=\n2\n@\n" }, /^a.nw:4:1: warning: .*"\+="/],
  "an indented header in noweb": [{ "a.nw": "Prose.\n <<a.py>>= \n2\n@\n" }, /^a.nw:2:1: warning: .*indented/],
  "a non-breaking space in noweb": [{ "a.nw": "<<a.py>>=\u00a0\n2\n@\n" }, /^a.nw:1:1: warning: .*non-breaking/],
  "filename=": [fence("py filename=a.py", "1"), /^a.md:1:7: warning: .*filename=/],
  "path=": [fence("py path=a.py", "1"), /^a.md:1:7: warning: .*path=/],
  "file:x": [fence("py file:a.py", "1"), /^a.md:1:7: warning: .*file:/],
  "ts:src/x.ts": [fence("ts:src/x.ts", "1"), /^a.md:1:1: warning: .*ts:src\/x.ts/],
  "a space in a file's name": [fence("py file=my notes.py", "1"), /^a.md:1:7: warning: .*read as "my notes.py"/],
  "a space in a test's name": [fence("ts test=adds up", "1"), /^a.md:1:7: warning: .*read as "adds"/],
  "a home folder": [fence("sh file=~/.rc", "1"), /^a.md:1:7: error: .*home folder/],
  "a reference after //": [
    fence("ts file=a.ts", 'f("//"); // <<x>>') + TWO_LINES,
    /^a.md:2:13: warning: only the first line/,
  ],
  "a reference after #": [{ "a.nw": "<<a.py>>=\n# <<x>>\n<<x>>=\n1\n2\n" }, /^a.nw:2:3: warning: only the first line/],
  "a reference in a template": [fence("ts file=a.ts", "f(`<<x>>`);") + TWO_LINES, /^a.md:2:4: warning: .*adds spaces/],
  "lmt's syntax": [fence("go main.go", "<<<body>>>") + fence('go "body" +=', "1"), /^a.md:1:1: warning: .*lmt/],
};
for (const [name, [documents, expected]] of Object.entries(WARNED)) {
  test(`${name}: one located message`, () => {
    const messages = diagnosticsOf(documents);
    assert.equal(messages.length, 1, messages.join("\n"));
    assert.match(messages[0], expected);
  });
}

const QUIET = {
  "a fence in a longer one": `\`\`\`\`markdown\n${FIRST}\`\`\`\`\n`,
  "a fence in one of tildes": `~~~\n${FIRST}~~~\n`,
  "a flag after a file's name": fence("make file=Makefile showLineNumbers", "1"),
  "a title": fence('ts title="a.ts"', "1") + fence("go main.go", "1"),
  "a URL before a reference": fence("ts file=a.ts", 'f("http://a", () => { <<x>> });') + TWO_LINES,
  "a directive before a reference": fence("c file=a.c", "# define X <<x>>") + TWO_LINES,
  "a division before a reference": fence("py file=a.py", "1 // <<x>>") + TWO_LINES,
  "a chunk that is all comment": fence("ts file=a.ts", "// <<x>>") + fence("ts name=x", "one", "// two"),
  "a reference in a template's expression":
    fence("ts file=a.ts", `f(\`$\{g(() => { <<x>> })}\`, () => { <<x>> });`) + TWO_LINES,
  "an assignment to a reference": { "a.nw": "<<a.ts>>=\n  <<x>> =\n    1;\n<<x>>=\nx\n" },
};
for (const [name, documents] of Object.entries(QUIET))
  test(`${name}: no warning`, () => assert.deepEqual(diagnosticsOf(documents), []));

test("an undefined name blocks only what needs it", () => {
  const { outputs, diagnostics } = tangle([{ path: "a.md", text: FIRST + fence("py name=sketch", "<<to do>>") }]);
  assert.deepEqual([outputs.length, ...diagnostics.map(({ severity }) => severity)], [1, "warning", "warning"]);
});

test("other extensions are documents only when they are asked for", () => {
  const project = folder({ "a.mdx": FIRST, "b.Rnw": "<<b.py>>=\n1\n", "c.qmd": fence("py file=c.py", "1") });
  const tangled = (...args) => project.litmap(["tangle", ...args]).stdout.match(/\w\.py/g);
  assert.equal(tangled(), null);
  assert.deepEqual(tangled("b.Rnw"), ["b.py"]);
  project.write({ "litmap.json": '{ "documents": ["*", "*.{md,mdx}", "b.Rnw"] }' });
  assert.deepEqual(tangled(), ["a.py"]);
});

test("an imported .mdx file that is not listed is left to another loader", () => {
  const project = folder({
    "a.mdx": fence("js file=a.js", "export default 'a chunk';"),
    "main.mjs": 'console.log(import.meta.resolve("./a.mdx").split("/").at(-1));',
  });
  assert.equal(project.node(["main.mjs"]).stdout, "a.mdx\n");
  assert.equal(project.write({ "litmap.json": '{ "documents": ["*.mdx"] }' }).node(["main.mjs"]).stdout, "a.js\n");
});

test("check warns of a name in prose that no chunk has, and tangle does not", () => {
  const prose =
    "See <<a.py>> and <<b.py>>, but not `<<code>>`, `x <<y>>`, @<<this>> or 1 << 2 >> 1. And `<<a.pyy>>`.\n\n";
  const project = folder({ "a.md": `${FIRST}\n${prose}${fence("text", "<<shown>>")}` });
  const { status, stderr } = project.litmap(["check", "--format", "short"]);
  assert.deepEqual(
    [status, stderr.match(/^a\.md.*/gm)],
    [
      0,
      [
        "a.md:5:18: warning: the text mentions chunk <<b.py>>, which is not defined",
        `a.md:5:${prose.indexOf("<<a.pyy") + 1}: warning: the text mentions chunk <<a.pyy>>, which is not defined`,
      ],
    ],
  );
  assert.equal(project.litmap(["tangle"]).stderr, "");
});

test("front matter is not prose, and a fence in it hides none of the prose after it", () => {
  const project = folder({ "a.md": `---\ntitle: <<a>>\nnote: |\n  ~~~\n---\nSee <<b>>.\n\n${FIRST}` });
  assert.deepEqual(project.litmap(["check", "--format", "short"]).stderr.match(/^a\.md.*/gm), [
    "a.md:6:5: warning: the text mentions chunk <<b>>, which is not defined",
  ]);
});
