import assert from "node:assert/strict";
import { test } from "node:test";
import { folder, spell, until, where } from "../helpers/support.js";
import { withTests } from "../helpers/testing.js";
import { openEditor } from "../helpers/vscode.js";

test("a type error is underlined in a .md, its tests have lenses, and the tangled output shows", async (t) => {
  const text = withTests("md", {
    "test: ${one} (of $2)": 'import { size } from "./a.js";\nconst twice = size * 2;\ntwice; // => 4',
    "a.ts": "export const size = 2;\n<<the slip>>",
    "the slip": "const wrong: string = size;",
    "test: another": "assert.fail();",
  });
  const editor = await openEditor(t, { "a.md": text });
  const { page } = editor;
  await editor.open("a.md");
  // The lenses move the lines below them.
  await page.locator(".codelens-decoration").getByText("Run").first().waitFor();
  const squiggle = await page.locator(".squiggly-error").boundingBox();
  const word = await page.locator(".view-line").getByText("wrong", { exact: true }).boundingBox();
  assert.ok(
    ["x", "y", "width"].every((side) => Math.abs(squiggle[side] - word[side]) < 4),
    JSON.stringify([squiggle, word]),
  );

  await editor.goTo(where(text, "wrong"));
  await page.keyboard.press("F1");
  await page.keyboard.type("Show Tangled Output");
  await page.getByText("litmap: Show Tangled Output at Cursor").click();
  await page.locator('.monaco-editor[data-uri^="litmap:"]').getByText("wrong").waitFor();
  await page.getByText("Ln 2, Col 7").waitFor();

  await page.locator(".codelens-decoration").getByText("Run").first().click();
  await page.locator(".xterm-rows").getByText("1 passed, 0 failed").waitFor();
  await editor.shoot("writing");

  await page.locator(".view-line").getByText("twice").first().click();
  await page.keyboard.press("F9");
  await page.locator(".codelens-decoration").getByText("Debug").first().click();
  await page
    .locator(".debug-call-stack .stack-frame", { hasText: /a\.md\s*5:/ })
    .first()
    .waitFor();
});

test("completion works in a .nw, with the unsaved text of a plain file", async (t) => {
  const text = spell("nw", { "a.ts": 'import { box } from "./plain.js";\n<<use it>>', "use it": "box" });
  const editor = await openEditor(t, { "a.nw": text, "plain.ts": "export const box = {\n};\n" });
  const { page } = editor;
  await editor.open("plain.ts");
  await editor.goTo("1:21");
  await page.keyboard.insertText("unsaved: 1");
  await editor.open("a.nw");
  await editor.goTo(`${Number.parseInt(where(text, "box\n"), 10)}:4`);
  // The outline in the breadcrumbs shows that the server is up.
  await page.locator(".breadcrumbs-control").getByText("use it").waitFor();
  await page.keyboard.type(".");
  await page.locator(".suggest-widget").getByText("unsaved").first().waitFor();
  await editor.shoot("completion");
  await page.keyboard.press("Enter");
  await page.locator(".view-line", { hasText: "box.unsaved" }).waitFor();
});

test("renaming a function changes its mentions, and completion works inside one", async (t) => {
  const text = `# Shapes\nCall [\`area\`] or [\`trim\`].\n\nSee \n\n${spell("md", { "a.ts": "export function area() {}\nexport const perimeter = 0;" })}`;
  const editor = await openEditor(t, {
    "a.md": text,
    "plain.ts": "export function trim() {}\n",
    "tsconfig.json": "{}",
  });
  const { page } = editor;
  const rename = async (position, name) => {
    await editor.goTo(position);
    await page.keyboard.press("F2");
    await page.locator(".rename-box input:focus").fill(name);
    await page.keyboard.press("Enter");
  };
  await editor.open("a.md");
  await editor.goTo("4:5");
  await editor.serverIsUp();
  await page.keyboard.type("[`peri", { delay: 100 });
  await page.keyboard.press("Control+Space");
  await page.locator(".suggest-widget").getByText("perimeter").first().waitFor();
  await editor.shoot("mention-completion");
  await page.keyboard.press("Enter");
  await page.locator(".view-line", { hasText: /^See\s\[`perimeter`\]$/ }).waitFor();

  await rename(where(text, "area()"), "size");
  await page.locator(".view-line", { hasText: "[`size`]" }).waitFor();
  await editor.shoot("mention-rename");
});

test("the Markdown preview shows the names of chunks, and links between them", async (t) => {
  const editor = await openEditor(t, {
    "a.md": `See <<the sum>>.\n\n${spell("md", { "a.ts": "<<the sum>>;", "the sum": "1 + 2" })}`,
  });
  await editor.open("a.md");
  await editor.page.keyboard.press("Control+k");
  await editor.page.keyboard.press("v");
  const preview = editor.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await preview.getByText("Used in").getByRole("link", { name: "⟨a.ts⟩" }).waitFor();
  await editor.shoot("preview");
});

test("an adopted block becomes an explained document by extracting, naming and splitting", async (t) => {
  const code = [
    "export function median(values: number[]) {",
    '  if (values.length === 0) throw new RangeError("empty");',
    "  const sorted = [...values].sort((a, b) => a - b);",
    "  const middle = (sorted.length - 1) / 2;",
    "  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;",
    "}",
    "",
  ].join("\n");
  const adopted = folder({ "median.ts": code });
  for (const args of [["init"], ["adopt", "median.ts"]]) assert.equal(adopted.litmap(args).status, 0);
  const text = adopted.read("median.md");
  const lineOf = (needle) => Number.parseInt(where(text, needle), 10);
  const editor = await openEditor(t, { "median.md": text });
  const { page } = editor;
  async function refactor(title) {
    const item = page.locator(".action-widget .monaco-list-row", { hasText: title });
    // VS Code asks for actions by itself soon after the cursor moves, and that cancels the menu's own request.
    await until(async () => {
      await page.keyboard.press("Control+Shift+R");
      await item.or(page.locator(".monaco-editor-overlaymessage.fadeIn:not(.fadeOut)")).first().waitFor();
      return item.isVisible();
    });
    await editor.shoot("refactor-menu");
    while (!(await item.getAttribute("class")).includes("focused")) await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
  }
  async function extract(line, count, name) {
    await editor.goTo(`${line}:1`);
    for (let done = 0; done < count; done++) await page.keyboard.press("Shift+ArrowDown");
    await refactor("Extract to a chunk");
    await page.locator(".rename-box input:focus").fill(name);
    await page.keyboard.press("Enter");
    await page.locator(".view-line", { hasText: `name="${name}"` }).waitFor();
  }
  await editor.open("median.md");
  await editor.goTo(where(text, "if ("));
  await editor.serverIsUp();
  await extract(lineOf("const middle"), 2, "middle");
  await extract(lineOf("if ("), 1, "check");
  const split = lineOf("const sorted");
  await editor.goTo(`${split}:1`);
  await refactor("Split the block");
  await page.locator(".view-line", { hasText: "name=median.ts:median" }).nth(1).waitFor();
  await editor.goTo(`${split + 1}:1`);
  await page.keyboard.insertText("\nSorting a copy leaves the caller's array alone.\n");
  await page.keyboard.press("Control+s");
  await until(() => editor.read("median.md").includes("Sorting a copy"));
  await editor.shoot("reshaped");

  adopted.write({ "median.md": editor.read("median.md") }).remove("median.ts");
  assert.equal(adopted.litmap(["tangle"]).stderr, "");
  assert.equal(adopted.read("median.ts"), code);
});
