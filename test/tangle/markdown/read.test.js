import assert from "node:assert/strict";
import { test } from "node:test";
import { tangle } from "litmap";
import { fence } from "../../helpers/support.js";
import { diagnosticsOf, outputsOf } from "../../helpers/tangled.js";

const USER = fence("ts file=a.ts", "<<x>>");

test("every spelling of a chunk's name means the same", () => {
  const infos = [
    'ts name="x"',
    "ts name=x",
    "ts name='x'",
    "ts name = x",
    "ts #x",
    "ts {#x}",
    "ts{#x}",
    "{.ts #x}",
    " { #x .ts }",
    "TypeScript {1,3} title=y #x",
    "ts <<x>>=",
  ];
  for (const info of infos) assert.deepEqual(outputsOf(USER + fence(info, "1")), { "a.ts": "1\n" }, info);
  for (const [info, header] of [
    ["ts", "//| id: x"],
    ["ts", '// | id: "x" # why'],
    ["python", "#| id: x"],
    ["sql", "--| id: 'x'"],
    ["ts", "<<x>>="],
  ]) {
    assert.deepEqual(outputsOf(USER + fence(info, header, "1")), { "a.ts": "1\n" }, header);
  }
});

test("every spelling of a file means the same", () => {
  const fences = [
    fence("ts file=d/a.ts", "1"),
    fence("{.ts file=d/a.ts}", "1"),
    fence("ts file=.\\d\\a.ts", "1"),
    fence("ts <<d/a.ts>>=", "1"),
  ];
  fences.push(fence("ts", "//| classes:", "//|   - wide", "//| file: d/a.ts", "1"), "~~~~ts file=d/a.ts\n1\n~~~~~\n");
  for (const text of fences) assert.deepEqual(outputsOf(text), { "d/a.ts": "1\n" }, text);
});

test("a comment that only looks like a header stays code", () => {
  assert.deepEqual(
    outputsOf(
      fence("haskell file=a.hs", "-- | Note: adds", "f") +
        fence("ts file=a.ts", "#| id: x") +
        fence("ts file=b.ts", "//| a | b |"),
    ),
    {
      "a.hs": "-- | Note: adds\nf\n",
      "a.ts": "#| id: x\n",
      "b.ts": "//| a | b |\n",
    },
  );
});

test("a block with an id and a file makes that file the whole chunk", () => {
  assert.deepEqual(outputsOf(fence("ts #x", "1") + fence("ts {#x file=a.ts}", "2") + fence("ts #x", "3")), {
    "a.ts": "1\n2\n3\n",
  });
});

test("a last fence needs no newline after it", () => {
  assert.deepEqual(outputsOf("```ts file=a.ts\n1\n```"), { "a.ts": "1\n" });
  assert.deepEqual(outputsOf({ "a.nw": "<<a.ts>>=\n1" }), { "a.ts": "1\n" });
});

test("fences in lists and quotes lose their prefixes, and keep their columns", () => {
  const text =
    "1. Item\n\n   ```ts file=a.ts\n   if (a) {\n     <<x>>\n   }\n   ```\n\n> - ```ts #x\n>   one();\n>\n>     two();\n>   ```\n";
  assert.deepEqual(outputsOf(text), { "a.ts": "if (a) {\n  one();\n\n    two();\n}\n" });
  const result = tangle([{ path: "a.md", text }], { markers: false });
  assert.deepEqual(result.toDocument({ path: "a.ts", line: 4, column: 5 }), { path: "a.md", line: 12, column: 7 });
});

test("other fences, and fences in fences, comments, indented code and front matter, are prose", () => {
  const inner = fence("ts file=no.ts", "1");
  const indented = inner.replace(/^(?=.)/gm, "    ");
  const text = `---\nexample: |\n${inner.replace(/^(?=.)/gm, "  ")}---\n${fence("ts", "1")}\`\`\`\`md\n${inner}\`\`\`\`\n<!--\n\n${inner}\n-->\n\n${indented}`;
  assert.deepEqual(outputsOf(text), {});
});

test("a file without lines is empty", () => {
  assert.deepEqual(outputsOf(fence("py file=__init__.py")), { "__init__.py": "" });
});

test("tests are no outputs, and what they use is not unused", () => {
  assert.deepEqual(
    outputsOf(
      fence('ts test="adds up"', "<<x>>") + fence("ts test-setup", "<<y>>") + fence("ts #x", "1") + fence("ts #y", "2"),
    ),
    {},
  );
  assert.deepEqual(outputsOf({ "a.nw": "<<test: adds up>>=\n<<x>>\n<<test setup>>=\n<<x>>=\n1\n" }), {});
});

test("errors in a header are located", () => {
  const messages = {
    "```ts fiel=a.ts\n```": 'a.md:1:7: warning: unknown attribute "fiel" is ignored',
    "```ts file=a.ts\n1": "a.md:1:1: warning: the fence of chunk <<a.ts>> is never closed",
    '```ts file="a.ts\n```': "a.md:1:7: error: the quote after file= is never closed",
    "```ts file=\n```": 'a.md:1:7: error: "file" has no value',
    "```sh file=a mode=rwx\n```": 'a.md:1:14: error: "rwx" is not a valid file mode',
    "```ts\n//| id: #x\n```": 'a.md:2:1: error: "id" has no value',
    "```ts test=t #x\n```": "a.md:1:14: error: a test block cannot also have a chunk name or a file name",
    "<details>\n```ts file=a.ts\n```":
      "a.md:2:1: warning: this block is not a chunk, because it is part of an HTML block",
    "!!! note\n\n    ```ts test=t\n    ```":
      "a.md:3:5: warning: this block is not a chunk, because it is indented by four columns or more",
    "!!! note\n    ```ts file=a.ts\n    ```":
      "a.md:2:5: warning: this block is not a chunk, because it is indented by four columns or more",
  };
  for (const [text, message] of Object.entries(messages)) assert.deepEqual(diagnosticsOf(text), [message]);
  assert.deepEqual(diagnosticsOf("Write this:\n\n    ```ts file=a.ts\n    ```\n"), []);
});

test("a merge conflict in a document is reported, unless it is shown as an example", () => {
  const conflict = (ours, theirs) => `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> side\n`;
  const [one, two] = [fence("ts file=a.ts", "1;"), fence("ts file=a.ts", "2;")];
  const inChunk = fence("ts file=a.ts", conflict("1;\n", "2;\n").trimEnd());
  assert.deepEqual(diagnosticsOf(conflict(one, two)), ["a.md:1:1: warning: this document has a merge conflict"]);
  assert.deepEqual(diagnosticsOf(inChunk), ["a.md:2:1: warning: this document has a merge conflict"]);
  assert.deepEqual(diagnosticsOf(one + inChunk.replace("ts file=a.ts", "text")), []);
  assert.deepEqual(outputsOf(inChunk.replace("<<", "@<<")), { "a.ts": conflict("1;\n", "2;\n") });
});

test("a word inside a title is not an attribute", () => {
  for (const title of ['"the file name"', "'a test'", "[the test file]", 'title="the name"']) {
    const text = fence(`ts ${title}`, "no;") + fence(`ts ${title} file=a.ts`, "yes;");
    assert.deepEqual(outputsOf(text), { "a.ts": "yes;\n" }, title);
  }
});
