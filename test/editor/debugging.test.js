import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { FORMATS, ROOT, spell, where } from "../helpers/support.js";
import { withTests } from "../helpers/testing.js";
import { openEditor } from "../helpers/vscode.js";

const lineOf = (text, needle) => where(text, needle).split(":")[0];

async function stopsAt(page, name, line, variable, value) {
  const frame = page.locator(".debug-call-stack .stack-frame").first();
  await frame.filter({ hasText: new RegExp(`${name}\\s*${line}:\\d`) }).waitFor();
  await page.locator(".debug-variables .expression", { hasText: new RegExp(`^${variable}\\W+${value}$`) }).waitFor();
}

async function debugAt(editor, name, line) {
  await editor.open(name);
  await editor.goTo(line);
  // The key does nothing until the editor has read its extensions.
  const dot = editor.page.locator(".codicon-debug-breakpoint");
  for (let tries = 0; tries < 20 && (await dot.count()) === 0; tries++) {
    await editor.page.keyboard.press("F9");
    await editor.page.waitForTimeout(1500);
  }
  await editor.page.keyboard.press("F5");
}

for (const format of FORMATS) {
  test(`F9 and F5 stop in both copies of a chunk of a .${format}`, async (t) => {
    const name = `twice.${format}`;
    const text = spell(format, {
      "main.ts":
        "let count: number = 0;\n<<the reader's count>>\n<<the reader's count>>\nconsole.log('counted', count);\nexport {};",
      "the reader's count": "count += 1;",
    });
    const editor = await openEditor(t, { [name]: text });
    const { page } = editor;
    await debugAt(editor, name, lineOf(text, "count +="));
    for (const count of [0, 1]) {
      await stopsAt(page, name, lineOf(text, "count +="), "count", count);
      await editor.shoot(`twice-${format}`);
      assert.equal(await page.locator(".debug-breakpoints .breakpoint:not(.exception)").count(), 1);
      await page.keyboard.press("F5");
    }
    await page.locator(".repl").getByText("counted 2").waitFor();

    const colourOf = (words) =>
      page
        .locator(".editor-instance .view-line span span", { hasText: words })
        .first()
        .evaluate((span) => getComputedStyle(span).color);
    const colours = await Promise.all([/Some\sprose/, /^let$/, /^number$/, /reader's\scount$/].map(colourOf));
    assert.equal(new Set(colours).size, 4, "prose, a keyword, a type and a chunk's name each have a colour");
  });
}

test("F5 debugs the tests of a document that has no program", async (t) => {
  const text = withTests("md", { "test: doubles": "const four = 2 * 2;\nfour; // => 4" });
  const editor = await openEditor(t, { "tests.md": text });
  await debugAt(editor, "tests.md", lineOf(text, "four; //"));
  await stopsAt(editor.page, "tests.md", lineOf(text, "four; //"), "four", 4);
  await editor.page.keyboard.press("F5");
  await editor.page.locator(".repl").getByText("1 passed, 0 failed").waitFor();
});

test("a launch of type litmap passes its arguments", async (t) => {
  const name = "critical-path.md";
  const [text, dinner] = [name, "dinner.txt"].map((file) => fs.readFileSync(`${ROOT}examples/${file}`, "utf8"));
  const launch = {
    name: "Dinner",
    type: "litmap",
    request: "launch",
    program: "${file}",
    args: ["dinner.txt"],
    internalConsoleOptions: "neverOpen",
  };
  const editor = await openEditor(t, {
    [name]: text,
    "dinner.txt": dinner,
    ".vscode/launch.json": JSON.stringify({ configurations: [launch] }),
  });
  await debugAt(editor, name, lineOf(text, "timed.set("));
  await stopsAt(editor.page, name, lineOf(text, "timed.set("), "earliest", 0);
  await editor.shoot("vscode");
});
