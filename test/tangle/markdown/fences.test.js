import assert from "node:assert/strict";
import { test } from "node:test";
import spec from "commonmark-spec";
import fc from "fast-check";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { Document } from "../../../build/tangle/document.js";
import { findFences } from "../../../build/tangle/markdown/fences.js";
import { runs } from "../../helpers/seeds.js";

const remark = unified().use(remarkParse);

/** remark's tree does not say which code is fenced; the text at the node's start does. */
function byRemark(text) {
  const found = [];
  (function visit(node) {
    const { offset } = node.position.start;
    const firstLine = text.slice(offset).split("\n", 1)[0];
    if (node.type === "code" && /^(```|~~~)/.test(firstLine) && !isIndented(node, firstLine, text))
      found.push({ offset, code: node.value });
    node.children?.forEach(visit);
  })(remark.parse(text));
  return found;
}

/** Indented code that starts inside a tab has the offset of its first character, as a fence has. */
function isIndented(node, firstLine, text) {
  return (
    text[node.position.start.offset - 1] === "\t" &&
    !node.lang &&
    node.value.split("\n", 1)[0].trimStart() === firstLine
  );
}

function byLitmap(text) {
  const found = [];
  findFences(new Document("a.md", text), 0, ({ start, body }) => {
    const runs = [];
    for (let run = body; run; run = run.next) runs.push(" ".repeat(run.pad) + text.slice(run.start, run.end));
    found.push({ offset: start, code: runs.join("\n") });
  });
  return found;
}

function agree(text) {
  assert.deepEqual(byLitmap(text), byRemark(text), JSON.stringify(text));
}

const examples = spec.tests.map((example) => example.markdown.replaceAll("→", "\t"));

test("the fences of every CommonMark example are remark's", () => {
  assert.equal(examples.length, 652);
  examples.forEach(agree);
  assert.ok(examples.flatMap(byLitmap).length >= 36);
});

test("a fence after, or inside, each CommonMark example is found as remark finds it", () => {
  for (const example of examples) {
    for (const prefix of ["", "  ", "    ", "> ", "2. ", "<x>\n"])
      agree(`${example}${prefix}\`\`\`ts\n${prefix}code\n${prefix}\`\`\`\n`);
  }
});

test("where remark departs from CommonMark, so does the reader", () => {
  ["<a b=/d>\n```", "<a b=c=d>\n```", "- ```\n  a\n\nx", "- ```\n  a\n\n- x", "> ```\n> a\n>\n", " ```\n\n "].forEach(
    agree,
  );
});

const prefix = fc.constantFrom(
  "",
  "",
  " ",
  "  ",
  "   ",
  "    ",
  "\t",
  ">",
  "> ",
  "- ",
  "-\t",
  "* ",
  "+   ",
  "1. ",
  "2) ",
  "10. ",
  "-     ",
);
const content = fc.constantFrom(
  ...[
    "```",
    "```",
    "```ts file=a.ts",
    "````",
    "~~~",
    "~~~ a`b",
    "``` a`b",
    "```  ",
    "``",
    "",
    "",
    "",
    "text",
    "code\there",
    "# Title",
  ],
  ...[
    "---",
    "===",
    "***",
    "-",
    "1.",
    "<!--",
    "-->",
    "<div>",
    "</div>",
    "<pre>",
    "</pre>",
    "<x a='b'>",
    "<?",
    "?>",
    "[a]: b",
    "[a]:",
    '"t"',
  ],
);
const line = fc.tuple(fc.array(prefix, { maxLength: 3 }), content).map(([prefixes, rest]) => prefixes.join("") + rest);

test("the fences of generated documents are remark's", () => {
  const document = fc
    .tuple(fc.array(line, { maxLength: 12, size: "max" }), fc.constantFrom("", "\n"))
    .map(([lines, end]) => lines.join("\n") + end);
  fc.assert(fc.property(document, agree), runs(4000));
});
