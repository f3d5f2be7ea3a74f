import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import ts from "typescript";
import { TextDocument } from "vscode-languageserver-textdocument";
import { FORMAT, PREFERENCES } from "../../../build/src/commands/lsp/script/copies.js";
import { applyEdits } from "../../../build/tangle/mapping/apply.js";
import { BOOK } from "../../helpers/book.js";
import { edit } from "../../helpers/lsp-capable.js";
import { runs } from "../../helpers/seeds.js";
import { fence, spell, where } from "../../helpers/support.js";
import { outputsDespiteWarnings } from "../../helpers/tangled.js";

const TSCONFIG = { "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "module": "nodenext" } }' };
const editor = await edit({ ...TSCONFIG, "a.md": fence("ts file=a.ts", "1;"), "b.nw": "" });
const book = await edit({ ...BOOK, "litmap.json": '{ "stages": ["ch*.md"] }' });

/** The refactorings for the only place that has `needle`. Without `isSelected`, the cursor is at its start. */
function actionsAt(on, name, needle, isSelected) {
  const text = on.textOf(name);
  where(text, needle);
  const [start, end] = [0, isSelected ? needle.length : 0].map((more) =>
    TextDocument.create("", "", 0, text).positionAt(text.indexOf(needle) + more),
  );
  const params = {
    textDocument: { uri: on.uriOf(name) },
    range: { start, end },
    context: { diagnostics: [], only: ["refactor"] },
  };
  return on.connection.sendRequest("textDocument/codeAction", params);
}

async function refactor(on, name, title, needle, isSelected = false) {
  const action = (await actionsAt(on, name, needle, isSelected)).find((one) => one.title.startsWith(title));
  on.apply(action.edit);
  return action;
}

const inList = (text) => `1. Step\n\n${text.replace(/^(?=.)/gm, "   > ").replace(/^\n/gm, "   >\n")}`;

describe("chunks", () => {
  test("extract gives a chunk whose name is ready to be typed, and inline takes it back", async () => {
    const before = inList(fence("ts file=a.ts", "if (1) {", "  first();", "  second();", "}"));
    editor.set("a.md", before);
    const { command } = await refactor(
      editor,
      "a.md",
      "Extract to a chunk",
      "   >   first();\n   >   second();\n",
      true,
    );
    const extracted = `${fence("ts file=a.ts", "if (1) {", "  <<new chunk>>", "}")}\n${fence('ts name="new chunk"', "first();", "second();")}`;
    assert.equal(editor.textOf("a.md"), inList(extracted));
    assert.equal(editor.show({ uri: command.arguments[0], range: command.arguments[1] }), "a.md:5 new chunk");
    await refactor(editor, "a.md", "Inline", "new chunk>>");
    assert.equal(editor.textOf("a.md"), before);
  });

  test("in noweb, an expression is extracted, a block is split, and a mention of an inlined chunk becomes words", async () => {
    editor.set("b.nw", "<<b.ts>>=\nf(1 + 2);\ng();\n@ See [[x]].\n");
    await refactor(editor, "b.nw", "Extract to a chunk", "1 + 2", true);
    await refactor(editor, "b.nw", "Split", "g()");
    const split = "<<b.ts>>=\nf(<<new chunk>>);\n@\n\n<<b.ts>>=\ng();\n@\n<<new chunk>>=\n1 + 2\n@ See [[x]].\n";
    assert.equal(editor.textOf("b.nw"), split);
    editor.type("b.nw", "x]]", "<<new chunk>>]]");
    await refactor(editor, "b.nw", "Inline", "new chunk>>=");
    assert.equal(editor.textOf("b.nw"), "<<b.ts>>=\nf(1 + 2);\n@\n\n<<b.ts>>=\ng();\n@\n@ See [[new chunk]].\n");
    editor.set("b.nw", "");
  });

  test("with stages, a split replacement replaces once, and a chunk that changes is not inlined", async () => {
    assert.deepEqual(
      (await actionsAt(book, "ch1.md", "the total>>")).map(({ title }) => title),
      ["Split the block above this line"],
    );
    book.type("ch2.md", "net * Number", "net *\nNumber");
    await refactor(book, "ch2.md", "Split", "Number");
    assert.match(book.textOf("ch2.md"), /"the total" replace\nnet \*\n```\n\n```ts name="the total"\nNumber/);
    book.reset();
  });
});

describe("TypeScript's refactorings", () => {
  const LINES = [
    "export function bill(prices: number[], rate: number) {",
    "  let sum = 0;",
    "  for (const price of prices) {",
    "    const gross = price * (1 + rate);",
    "    sum += gross;",
    "  }",
    "  const pair: { sum: number } = { sum };",
    "  return pair.sum / prices.length;",
    "}",
  ];
  const CODE = `${LINES.join("\n")}\n`;
  const PLACES = [
    ["1 + rate", true],
    ["pair.sum / prices.length", true],
    ["{ sum: number }", true],
    ["sum += gross;", true],
    ["gross =", false],
  ];
  const plain = ts.createLanguageService({
    ...{
      getCompilationSettings: () => ({ lib: ["lib.es5.d.ts"] }),
      getCurrentDirectory: () => "/",
      getScriptVersion: () => "0",
    },
    ...{
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getScriptFileNames: () => ["/a.ts"],
      fileExists: ts.sys.fileExists,
      readFile: ts.sys.readFile,
    },
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === "/a.ts" ? CODE : ts.sys.readFile(name)),
  });

  function inPlainFile(title, needle, isSelected) {
    const range = { pos: CODE.indexOf(needle), end: CODE.indexOf(needle) + (isSelected ? needle.length : 0) };
    const all = plain.getApplicableRefactors("/a.ts", range, PREFERENCES, "invoked");
    const { name, actions } = all.find((one) => one.actions.some(({ description }) => description === title));
    const action = actions.find(({ description }) => description === title).name;
    const [{ textChanges }] = plain.getEditsForRefactor("/a.ts", FORMAT, range, name, action, PREFERENCES).edits;
    return applyEdits(
      CODE,
      textChanges.map(({ span, newText }) => ({ start: span.start, end: span.start + span.length, text: newText })),
    );
  }

  /** Moves each range of lines that is still whole into a chunk. */
  function shredded(ranges) {
    const [lines, chunks] = [[...LINES], {}];
    for (const [from, count] of ranges) {
      const taken = lines.slice(from, from + count);
      if (taken.length === 0) continue;
      const indent = " ".repeat(Math.min(...taken.map((line) => line.search(/\S/))));
      const name = `part ${Object.keys(chunks).length}`;
      chunks[name] = taken.map((line) => line.slice(indent.length)).join("\n");
      lines.splice(from, count, `${indent}<<${name}>>`);
    }
    return { "a.ts": lines.join("\n"), ...chunks };
  }

  test("each gives what it gives in the plain file, however the code is cut", async (t) => {
    const kinds = new Set();
    const counts = { offered: 0, disabled: 0 };
    const ranges = fc.array(fc.tuple(fc.nat(8), fc.integer({ min: 1, max: 4 })), { maxLength: 4 });
    const property = fc.asyncProperty(ranges, fc.constantFrom(...PLACES), async (cuts, [needle, isSelected]) => {
      const text = spell("md", shredded(cuts));
      editor.set("a.md", text);
      for (const { title, kind, edit: change } of await actionsAt(editor, "a.md", needle, isSelected)) {
        if (/chunk|split/.test(kind)) continue;
        counts[change ? "offered" : "disabled"]++;
        if (change === undefined) continue;
        kinds.add(kind);
        const after = TextDocument.applyEdits(
          TextDocument.create("", "", 0, text),
          change.changes[editor.uriOf("a.md")],
        );
        // A chunk whose code is inlined stays in the document, with a warning that it is unused.
        assert.equal(outputsDespiteWarnings(after)["a.ts"], inPlainFile(title, needle, isSelected));
      }
    });
    await fc.assert(property, runs(40));
    t.diagnostic(JSON.stringify(counts));
    assert.deepEqual(
      [...kinds].sort().join().replaceAll("refactor.", ""),
      "extract.constant,extract.function,extract.interface,extract.type,inline.variable",
    );
    assert.ok(counts.disabled < counts.offered / 10);
  });

  test("one that would harm another use of the chunk, or another stage, is disabled with the reason", async () => {
    const twice =
      "export function f() {\n  const n = 1;\n  return <<use>>;\n}\nexport function g(n: number) {\n  return <<use>>;\n}";
    editor.set("a.md", spell("md", { "a.ts": twice, use: "n + 2" }));
    const reasonOf = async (...args) =>
      (await actionsAt(...args)).find(({ title }) => title === "Inline variable").disabled.reason;
    assert.match(await reasonOf(editor, "a.md", "n = 1"), /another use of a chunk/);
    book.type("ch1.md", "export const rate", "const rate");
    assert.match(await reasonOf(book, "ch1.md", "rate = 2"), /another stage/);
    book.reset();
  });
});
