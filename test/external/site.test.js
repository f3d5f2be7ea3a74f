import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { BOOK as STAGED } from "../helpers/book.js";
import { startBrowser } from "../helpers/browser.js";
import { fence, folder, linkPackages, ROOT, spell } from "../helpers/support.js";
import { pagesOf, woven } from "../helpers/woven.js";

const browser = await startBrowser();
after(() => browser.close());

const project = folder({
  "top.md": `# Top\n\n| a |\n| - |\n| $b^2$ |\n\n- [ ] to do\n\n${fence("ts file=top.ts", "export function top(n: number) {", "  <<middle>>", "}", "<<broken>>")}`,
  "deep/er.nw": spell("nw", [
    ["middle", "if (n) {\n  <<bottom>>\n}"],
    ["bottom", "n++;"],
    ["middle", "return n;"],
  ]),
});
for (const name of ["critical-path.md", "wrap.nw", "tsconfig.json"])
  fs.cpSync(`${ROOT}examples/${name}`, project.at(name));
woven(linkPackages(project, "@types"));

/** Opens a page from the disk. The test fails if it asks for anything but the site's files, or throws. */
async function open(t, name, options, from = project) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const page = await context.newPage();
  const site = pathToFileURL(from.at("site/")).href;
  const faults = [];
  page.setDefaultTimeout(10_000);
  page.on("pageerror", (thrown) => faults.push(thrown.message));
  // Leaving a page aborts what it was loading.
  page.on(
    "requestfailed",
    (request) => request.failure().errorText === "net::ERR_ABORTED" || faults.push(request.url()),
  );
  page.on("request", (request) => request.url().startsWith(site) || faults.push(request.url()));
  t.after(() => context.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(site + name);
  return page;
}

const targetOf = (page) => page.locator(":target").innerText();

test("a reference leads to its chunk, and opens in place to any depth, from another page too", async (t) => {
  const page = await open(t, "top.html");
  const chunk = page.locator("#chunk-top-ts");
  await chunk.getByRole("button", { name: "Open middle here" }).click();
  await chunk.getByRole("button", { name: "Open bottom here" }).press("Enter");
  await chunk.locator(".opening .opening", { hasText: "n++;" }).waitFor();
  await chunk.getByRole("button", { name: "Copy" }).click();
  await chunk.getByText("Copied").waitFor();
  assert.equal(
    await page.evaluate(() => navigator.clipboard.readText()),
    "export function top(n: number) {\n  if (n) {\n    n++;\n  }\n  return n;\n}\n<<broken>>\n",
  );

  await chunk.getByRole("button", { name: "Open middle here" }).click();
  await chunk.locator(".opening").waitFor({ state: "detached" });
  const selected = await chunk.locator("pre").evaluate((code) => {
    getSelection().selectAllChildren(code);
    return getSelection().toString();
  });
  assert.equal(selected.trimEnd(), "export function top(n: number) {\n  <<middle>>\n}\n<<broken>>");

  await chunk.locator("a.reference").click();
  await page.waitForURL(/deep\/er\.html#chunk-middle$/);
  await page.locator(":target").getByRole("button", { name: "Open bottom here" }).click();
  await page.locator(".opening").getByRole("link", { name: "n" }).click();
  await page.waitForURL(/site\/top\.html#def-n$/);
});

test("a type shows under the pointer and under the keyboard's focus", async (t) => {
  const page = await open(t, "critical-path.html");
  const tip = page.getByRole("tooltip");
  await page.locator("#chunk-go-forward-for-the-earliest-starts").getByText("waitedFor").hover();
  assert.equal(await tip.innerText(), "const waitedFor: (task: Task) => Timed[]");
  await page.keyboard.press("Escape");
  await tip.waitFor({ state: "hidden" });
  await page.locator("#chunk-what-a-task-is pre").focus();
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowDown");
  await tip.getByText("(property) Task.name: string").waitFor();
});

test("search finds prose, chunks and names on other pages, and an output's line leads back", async (t) => {
  const page = await open(t, "litmap/files/wrap.ts.html");
  await page.locator(".line", { hasText: "let length = -1" }).locator("a.number").click();
  await page.waitForURL(/site\/wrap\.html#L\d+$/);
  assert.equal((await targetOf(page)).trim(), "let length = -1;");

  for (const [words, expected] of [
    ["first MIRROR", /^Two passes/],
    ["inOrder", /^inOrder$/],
    ["n++", /bottom/],
  ]) {
    const before = page.url();
    await page.keyboard.press("/");
    await page.getByRole("searchbox").fill(words);
    await page.locator(".results a").first().waitFor();
    await page.keyboard.press("Enter");
    await page.waitForURL((url) => url.href !== before);
    assert.match(await targetOf(page), expected);
  }
  await page.getByRole("searchbox").fill("<b>zebra");
  await page.getByRole("status").getByText("No results").waitFor();
});

test("axe finds nothing serious, in light, in dark and on a narrow screen, where no page is too wide", async (t) => {
  const axe = fs.readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
  const narrow = { width: 360, height: 700 };
  const cases = [
    ...["top.html", "index.html", "litmap/identifiers.html", "litmap/files/top.ts.html"].map((name) => [name, {}]),
    ...["wrap.html", "top.html"].map((name) => [name, { colorScheme: "dark" }]),
    ...["critical-path.html", "litmap/chunks.html"].map((name) => [name, { viewport: narrow }]),
  ];
  for (const [name, options] of cases) {
    const page = await open(t, name, options);
    if (name === "top.html") {
      await page.locator(".opener").first().click();
      await page.getByRole("searchbox").fill("task");
      await page.locator(".results a").first().waitFor();
    }
    await page.evaluate(axe);
    const { violations, passes } = await page.evaluate(() => window.axe.run({ preload: false }));
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(
      serious.map(({ id, nodes }) => `${name}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      [],
    );
    assert.ok(passes.some(({ id }) => id === "color-contrast"));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth > innerWidth), false, name);
  }
});

test("with scripts off, a page has its colours, its maths and its links, and no dead control", async (t) => {
  const page = await open(t, "wrap.html", { javaScriptEnabled: false });
  assert.equal(await page.locator("button, input").count(), 0);
  await page.locator(".katex-html").first().waitFor();
  await page.locator("a.reference", { hasText: "the cost of a line" }).click();
  assert.match(await targetOf(page), /\*\* 2/);
});

const BOOK = {
  "litmap.json": '{ "weave": { "title": "Tea", "order": ["z.md"] } }',
  "z.md": `# Zed\n\nSee [brewing](a.md#brewing).\n\n=== "One"\n    First.\n\n=== "Two"\n    Second.\n`,
  "a.md": `# Ay\n\n${fence("mermaid", 'graph LR; Kettle --> B["<img src=x onerror=alert(1)>"]')}${fence("mermaid", "no such thing")}${"Filler.\n\n".repeat(80)}## Brewing\n`,
};

test("diagrams are drawn in each theme by the pages that have one, tabs switch, and a long sidebar is completed", async (t) => {
  const many = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`more/p${n}.md`, `# Page ${n}\n`]));
  const book = folder({ ...BOOK, ...many });
  assert.equal(book.litmap(["weave"]).status, 0);
  const page = await open(t, "z.html", {}, book);
  assert.equal(await page.getByText("Second.").isVisible(), false);
  await page.getByRole("tab", { name: "Two" }).click();
  assert.equal(await page.getByText("Second.").isVisible(), true);
  await page.locator(".side").getByText("Page 99").waitFor();
  assert.equal(await page.locator(".side .documents > li > a").count(), 122);
  assert.equal(await page.locator("script[src*=mermaid]").count(), 0);
  await page.getByRole("link", { name: "brewing" }).click();
  const fill = (theme) =>
    page
      .locator(`[data-theme=${theme}] svg .node rect`)
      .first()
      .evaluate((rect) => getComputedStyle(rect).fill);
  const light = await fill("neutral");
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await fill("dark"), light);
  assert.equal(await page.locator(".diagram img").count(), 0);
  await page.locator(".diagram:has(.fault) pre").getByText("no such thing", { exact: true }).waitFor();
});

test("--pdf prints one book, with numbered contents, an outline, links, diagrams and figures", () => {
  const book = folder({
    ...BOOK,
    "f.nw": "\\section{Figures}\\includegraphics{fig}\n",
    "g.md": `# A heading that is much too long for one line of a page\n\n${Array.from({ length: 8 }, (_, n) => `## Topic ${n}\n\n${fence("ts file=g.ts", ...Array(22 + (n % 3)).fill("0;"))}`).join("")}`,
    "fig.tex": "\\documentclass{article}\\begin{document}x\\end{document}",
  });
  book.exec("pdflatex", ["-interaction=batchmode", "fig.tex"]);
  const { status, stderr } = book.litmap(["weave", "--pdf", "tea.pdf"]);
  assert.equal(status, 0, stderr);
  assert.match(book.read("site/f.html"), /<img class="drawing" src="litmap\/figures\/fig\.pdf\.svg"/);
  const pages = book.exec("pdftotext", ["-layout", "tea.pdf", "-"]).stdout.split("\f");
  const number = Number(/Brewing\s+(\d+)/.exec(pages[1])[1]);
  assert.match(pages[number - 1], new RegExp(`Brewing\\s+${number}\\s*$`));
  assert.match(pages[2], /Zed.*First\..*Second\./s);
  assert.match(pages[3], /Kettle/);
  assert.doesNotMatch(pages[3], /graph LR/);
  const xml = book.exec("pdftohtml", ["-xml", "-i", "-stdout", "tea.pdf"]).stdout;
  assert.match(xml, new RegExp(`<a href="tea\\.html#${number}">\\s*brewing`));
  assert.match(xml, new RegExp(`<item page="${number}">Brewing</item>`));
  assert.match(xml, /<item[^>]*>A heading that is much too long for one line of a page</);
  // Some of these headings are pushed to the top of a page.
  assert.deepEqual(
    xml.match(/(?<=<item[^>]*>)Topic[^<]*/g),
    Array.from({ length: 8 }, (_, n) => `Topic ${n}`),
  );
});

test("every example of Debian's noweb weaves, with all its chunks and no LaTeX left in its prose", () => {
  const examples = "/usr/share/doc/noweb/examples";
  const names = fs.readdirSync(examples).filter((name) => name.endsWith(".nw"));
  assert.ok(names.length >= 10);
  const all = folder({ "litmap.json": '{ "scope": "document" }' });
  for (const name of names) fs.cpSync(`${examples}/${name}`, all.at(name));
  const { page, stderr } = woven(all, "--no-types");
  assert.doesNotMatch(stderr, /formula|plain text/);
  assert.equal(pagesOf(all.at("site")).filter((name) => !name.includes("/")).length, names.length + 1);
  for (const name of names) {
    const { find, texts } = page(name.replace(".nw", ".html"));
    assert.equal(find("figure.chunk").length, all.read(name).match(/^<<.*>>=\s*$/gm).length, name);
    const prose = texts("annotation").reduce((text, formula) => text.replace(formula, ""), texts("p").join(" "));
    assert.doesNotMatch(prose, /\\(?:begin|section|item|tt|em|cite|def)\b|\[\[\w|\ue000/, name);
  }
});

test("a replacement switches from its diff to the whole, and a reference opens as its own stage has it", async (t) => {
  const book = folder(STAGED);
  woven(book, "--no-types");
  const page = await open(t, "ch2.html", {}, book);
  const diff = page.locator("#chunk-the-total");
  const shown = () => diff.locator("pre > code > :visible").allTextContents();
  assert.deepEqual(await shown(), ["net * rate\n", "net * Number(rate)\n"]);
  await diff.getByLabel("Show whole").check();
  assert.deepEqual(await shown(), ["net * Number(rate)\n"]);

  await diff.getByRole("link", { name: "ch1.md" }).click();
  const file = page.locator("#chunk-price-ts");
  for (const name of ["checks", "the total"]) await file.getByRole("button", { name: `Open ${name} here` }).click();
  await file.locator(".opening").nth(1).waitFor();
  assert.deepEqual(await file.locator(".opening").allTextContents(), ["", "net * rate\n"]);
  assert.equal(await page.locator("#chunk-main-ts").isVisible(), false);
  await page.goto(`${page.url().replace(/#.*/, "")}#chunk-main-ts`);
  await page.locator("#chunk-main-ts").waitFor();
});

const LONG = "aVeryLongNameWithNoPlaceToBreakIt".repeat(3);
const reading = folder({
  "mkdocs.yml": "docs_dir: .\nnav:\n  - README.md\n  - Guide:\n    - a.md\n    - wide.md\n",
  "README.md": "# Front\n\nIt says brew, brew and brew in passing.\n\n## Last\n",
  "a.md": `# Tea\n\n${"Filler.\n\n".repeat(60)}${fence("ts file=a.ts hidden", ...Array(80).fill("<<steep>>"), "export const kettle = { whistle: 1 };")}${fence("ts name=steep", "brew(1);")}${fence("ts file=a.ts", "function brew(n: number) {}")}## Serving\n`,
  "wide.md": `# ${LONG}\n\n\`${LONG}\` and $\\frac{${"a+".repeat(60)}b}{2}$, https://example.com/${LONG}\n\n- \`${LONG}\`\n\n$$\n${"\\text{lodging} + ".repeat(20)}\\text{gratuity}\n$$\n\n$$\n\\frac{${"\\text{board} + ".repeat(20)}\\text{tips}}{2}\n$$\n\n| ${LONG} |\n| - |\n\n${fence(`ts file=${LONG}.ts`, `<<${LONG}>>`)}${fence(`ts name=${LONG}`, `const ${LONG} = 1;`)}`,
});
const printed = reading.litmap(["weave", "--pdf", "book.pdf"]);

test("a search result opens with its word marked and on screen, and a definition comes before a use", async (t) => {
  const page = await open(t, "index.html", {}, reading);
  for (const [query, first] of [
    ["brew()", /^brew /],
    ["<<steep>>", /^⟨steep⟩/],
    ["serving", /^Serving/],
  ]) {
    await page.getByRole("searchbox").fill(query);
    await page.locator(".results li:first-child", { hasText: first }).waitFor();
  }
  await page.getByRole("searchbox").fill("whistle");
  await page.locator(".results a", { hasText: "⟨a.ts⟩" }).click();
  await page.waitForURL(/a\.html#chunk-a-ts$/);
  const { y } = await page.locator("mark.found", { hasText: "whistle" }).boundingBox();
  assert.ok(y > 60 && y < page.viewportSize().height, String(y));
});

test("the keyboard passes a code block in two stops, and reaches its names with the arrows", async (t) => {
  const page = await open(t, "a.html#chunk-a-ts", {}, reading);
  const press = async (key) => {
    await page.keyboard.press(key);
    return page.evaluate(() => document.activeElement.className || document.activeElement.tagName);
  };
  await page.locator("summary", { hasText: "a.ts" }).focus();
  const stops = [];
  for (const key of ["Tab", "Tab", "Enter", "ArrowRight", "Escape", "Tab"]) stops.push(await press(key));
  assert.deepEqual(stops, ["copier", "PRE", "reference", "opener", "PRE", "copier"]);
  assert.equal(await page.locator("#chunk-steep .copier:focus").count(), 1);
});

test("the theme is kept from page to page, groups fold, and the page lists its sections", async (t) => {
  const page = await open(t, "index.html", { viewport: { width: 1400, height: 800 } }, reading);
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await page.getByRole("button", { name: "Dark theme" }).click();
  await page.locator(".side").getByRole("link", { name: "Tea" }).click();
  await page.getByRole("navigation", { name: "On this page" }).getByRole("link", { name: "Serving" }).click();
  assert.notEqual(await paper(), light);
  await page.locator(".side").getByRole("button", { name: "Guide" }).click();
  assert.deepEqual(await page.locator(".side a:visible").allTextContents(), ["Front"]);
});

test("nothing makes a page scroll sideways at 360 pixels, and the PDF has the whole of a wide formula", async (t) => {
  for (const name of pagesOf(reading.at("site"))) {
    const page = await open(t, name, { viewport: { width: 360, height: 700 } }, reading);
    await page.evaluate(() =>
      document.fonts.ready.then(() =>
        document.querySelectorAll("details").forEach((one) => void one.setAttribute("open", "")),
      ),
    );
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, name);
  }
  assert.equal(printed.status, 0, printed.stderr);
  assert.match(reading.exec("pdftotext", ["book.pdf", "-"]).stdout, /gratuity[\s\S]*tips/);
});
