import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, spell, where } from "../helpers/support.js";
import { openEditor } from "../helpers/vscode.js";

const DOCUMENT =
  spell("md", { "lib.ts": "<<the answer>>", "the answer": "export const answer = 42;" }) +
  fence('ts test="it is right"', 'import { answer } from "./lib.js";', "answer; // => 42");
const FILES = {
  "litmap.json": "{}",
  "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }',
  "a.md": DOCUMENT,
  "main.ts": 'import * as lib from "./lib.js";\nconst text: string = lib.answer;\n',
};

test("from a plain file, go to definition opens the document, and a rename changes its unsaved text", async (t) => {
  const editor = await openEditor(t, FILES);
  const { page } = editor;
  const linesOf = (name) => page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`);
  await editor.open("main.ts");
  // Only a server that sees the output finds the error on the second line, and none on the first.
  const word = await linesOf("main.ts").getByText("text", { exact: true }).boundingBox();
  await page.waitForFunction(
    (y) =>
      [...document.querySelectorAll(".squiggly-error")]
        .map((one) => Math.abs(one.getBoundingClientRect().y - y) < 4)
        .join() === "true",
    word.y,
    { timeout: 90_000 },
  );
  await editor.goTo("2:27");
  await page.keyboard.press("F12");
  await linesOf("a.md").first().waitFor();
  const [line, column] = where(DOCUMENT, "answer = 42").split(":");
  await page.getByText(`Ln ${line}, Col ${column}`).waitFor();

  await editor.goTo("1:1");
  await page.keyboard.insertText("An unsaved line.\n");
  await editor.open("main.ts");
  await editor.goTo("2:27");
  await page.keyboard.press("F2");
  await page.locator(".rename-box input").fill("result");
  await page.keyboard.press("Enter");
  await linesOf("main.ts").getByText("result").first().waitFor();
  await editor.open("a.md");
  await linesOf("a.md")
    .filter({ hasText: /export\sconst\sresult\s=\s42;/ })
    .waitFor();
  await linesOf("a.md")
    .filter({ hasText: /^result;/ })
    .waitFor();
  await editor.shoot("rename");
});

test("a command goes from an output on disk to its document", async (t) => {
  const tangled = folder(FILES);
  assert.equal(tangled.litmap(["tangle"]).status, 0);
  const editor = await openEditor(t, tangled.snapshot());
  const { page } = editor;
  await editor.open("lib.ts");
  await editor.goTo(where(tangled.read("lib.ts"), "42"));
  await page.keyboard.press("F1");
  await page.keyboard.type("litmap Go to Document");
  await page.getByText("litmap: Go to Document").click();
  const [line, column] = where(DOCUMENT, "42;").split(":");
  await page.getByText(`Ln ${line}, Col ${column}`).waitFor();
});
