// Mutated documents. Whatever they hold, nothing may throw or hang, and every position must be true.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { tangle } from "litmap";
import ts from "typescript";
import { render } from "../../build/src/maps/render.js";
import { Resolver } from "../../build/src/trace/resolver.js";
import { rewriteStream } from "../../build/src/trace/rewrite.js";
import { cleanText, Document } from "../../build/tangle/document.js";
import { buildProgram, readDocument } from "../../build/tangle/program.js";
import { findMarkers, markerMappings } from "../../build/tangle/read-markers.js";
import { runs } from "../helpers/seeds.js";
import { folder, ROOT } from "../helpers/support.js";
import { checkSpans } from "../helpers/tangled.js";

const SPLINTERS = [
  ...[
    "\n",
    "\r\n",
    "\r",
    "\t",
    "    ",
    "\0",
    "\ufeff",
    "\u2028",
    "🧵",
    "\\",
    "> ",
    "- ",
    "1. ",
    "\n\n",
    "<!--",
    "-->",
    "<div>\n",
    "---\n",
  ],
  ...[
    "```",
    "\n```\n",
    "\n~~~ts file=x.ts\n",
    '\n```ts name="x"\n',
    "{.ts #x}",
    " test=",
    " file=",
    "//| id: x\n",
    "'",
    '"',
    "#",
    "=",
  ],
  ...[
    "<<",
    ">>",
    "<<x>>",
    "\n<<x>>=\n",
    "\n<<y.tsx>>=\n",
    "\n@\n",
    "@",
    "@<<",
    "\n@ %def x\n",
    "[[",
    "]]",
    "<<draw the chart>>",
    "<<set one paragraph>>",
  ],
  ...[
    "`",
    "${",
    "}",
    "{",
    "/*",
    "*/",
    "//",
    "/",
    "\\\n",
    "<b>",
    "</b>",
    "#!",
    "// @ts-expect-error\n",
    '//#line 3 "z"\n',
  ],
];

/** Up to eight changes to a text: each inserts a splinter, cuts a range, or copies one elsewhere. */
function mutated(text, splinters) {
  const place = fc.nat(text.length);
  const change = fc.record({
    at: place,
    cut: fc.oneof(fc.constant(0), fc.nat(40)),
    put: fc.oneof(
      fc.constantFrom("", ...splinters),
      place.map((from) => text.slice(from, from + 60)),
    ),
  });
  return fc
    .noBias(fc.array(change, { minLength: 1, maxLength: 8 }))
    .map((changes) => changes.reduce((now, { at, cut, put }) => now.slice(0, at) + put + now.slice(at + cut), text));
}

const example = (name) => fs.readFileSync(`${ROOT}examples/${name}`, "utf8");
const documents = fc.oneof(
  ...["critical-path.md", "adder.md", "wrap.nw", "duration/writing.nw"].map((name) =>
    mutated(example(name), SPLINTERS).map((text) => ({ path: name, text })),
  ),
);

function* renderings({ path, text }, dialect) {
  const program = buildProgram([readDocument(new Document(path, cleanText(text.toWellFormed())), dialect)], {
    dialect,
  });
  for (const root of program.expandable(program.graph.roots())) yield render(root, "out.ts", true);
}

test("the readers give true spans, and errors that lie in the document", () => {
  fc.assert(
    fc.property(documents, fc.constantFrom(undefined, "entangled"), (source, dialect) => {
      const lines = cleanText(source.text).split("\n");
      for (const { line, column } of tangle([source]).diagnostics) assert.ok(column - 1 <= lines[line - 1].length);
      for (const rendering of renderings(source, dialect)) {
        checkSpans(rendering.expansion());
        assert.ok(rendering.map().mappings.length > 0);
      }
    }),
    runs(800),
  );
});

/** The kinds and texts of the nodes of a program. Undefined if TypeScript finds a syntax error. */
function nodesOf(text) {
  const source = ts.createSourceFile("out.ts", text, ts.ScriptTarget.Latest);
  const leaves = [];
  function visit(node) {
    leaves.push(node.kind, node === source ? "" : node.text);
    node.forEachChild(visit);
  }
  visit(source);
  return source.parseDiagnostics.length > 0 ? undefined : leaves;
}

test("markers never change a program, and can be read back", () => {
  let programs = 0;
  fc.assert(
    fc.property(documents, (source) => {
      for (const rendering of renderings(source)) {
        const { text } = rendering.expansion();
        const bare = nodesOf(rendering.bare.text);
        programs += Number(bare !== undefined);
        if (bare) assert.deepEqual(nodesOf(text), bare, text);
        markerMappings(text, findMarkers("out.ts", text), (named) => ({
          named,
          path: "doc",
          document: rendering.bare.spans.documents[0],
        }));
      }
    }),
    runs(400),
  );
  assert.ok(programs > 400);
});

test("trace gets through mutated logs, outputs and maps, and changes nothing but positions", async () => {
  const project = folder({ "litmap.json": "{}", "wrap.nw": example("wrap.nw") });
  project.litmap(["tangle"]);
  const [output, map] = [project.read("wrap.ts"), project.read("wrap.ts.map")];
  // No document claims this copy, so its map or its markers must speak for it.
  const log = ["wrap.ts", "copy.ts"]
    .map(
      (name) =>
        `Error: é\n    at wrap (${project.at(name)}:12:7)\n${project.at(name)}(9,1): x\n  File "${project.at(name)}", line 20\n`,
    )
    .join("");
  const splinters = [
    "\n",
    ":",
    ":0:0",
    ":999999999",
    "(",
    ",",
    "\x1b[31m",
    "file://",
    "%",
    "\0",
    '"',
    "null",
    "[",
    ";",
    "/////",
  ];
  const inputs = [
    mutated(log, splinters),
    ...[
      [output, SPLINTERS],
      [map, splinters],
    ].map(([text, some]) => fc.oneof(fc.constant(text), mutated(text, some))),
  ];
  const essence = (text) => text.replace(/(?:file:\/\/)?\/[^\s"(]*|\d+/g, "");
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(...inputs, async (given, copy, itsMap) => {
      project.write({ "copy.ts": copy, "wrap.ts.map": itsMap });
      let traced = "";
      for await (const bytes of rewriteStream([Buffer.from(given)], () => new Resolver(() => {}))) traced += bytes;
      changed += Number(traced.includes("wrap.nw"));
      assert.equal(traced.split("\n").length, given.split("\n").length);
      if (itsMap === map && copy === output) assert.equal(essence(traced), essence(given));
    }),
    runs(300),
  );
  assert.ok(changed > 100);
});
