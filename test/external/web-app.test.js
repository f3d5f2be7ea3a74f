import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { SourceMapConsumer } from "source-map";
import { linkToolSet } from "../helpers/external-tools.js";
import { logOf, SYNC } from "../helpers/runners.js";
import { fence, folder, linkPackages, ROOT, until, where } from "../helpers/support.js";
import { openPage } from "../helpers/vite-page.js";

function example() {
  const project = folder();
  fs.cpSync(`${ROOT}examples/bill`, project.dir, {
    recursive: true,
    filter: (file) => !file.endsWith("/node_modules"),
  });
  return linkToolSet(project, "vite-components");
}

/** Makes the page throw, and follows the first frame through the map that the browser has for it. */
async function placeOfError(page) {
  await page.waitForSelector("li");
  const thrown = page.waitForEvent("pageerror");
  const remove = page.getByText("Remove a person");
  for (let left = await page.locator("li").count(); left > 0; left--) await remove.click();
  const [, url, line, column] = /(http:.*?):(\d+):(\d+)/.exec((await thrown).stack);
  const code = await page.evaluate(async (from) => (await fetch(from, { cache: "force-cache" })).text(), url);
  const map = JSON.parse(Buffer.from(/;base64,(.*)\s*$/.exec(code)[1], "base64"));
  const found = await SourceMapConsumer.with(map, url, (consumer) =>
    consumer.originalPositionFor({ line: Number(line), column: column - 1 }),
  );
  return `${new URL(found.source).pathname}:${found.line}:${found.column + 1}`;
}

test("the example app keeps its state through edits, and its error maps to the document", async (t) => {
  const project = example();
  const { page, log, shows, hasColor, isSamePage } = await openPage(t, project);
  await page.getByLabel("Bill in euros").fill("20.01");
  await page.getByText("Add a person").click();
  await shows("li", "€5.01");
  if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/bill.png` });

  project.edit("shares.md", "Ten euros", "More prose.\n\nTen euros");
  await until(() => project.read("src/shares.ts").startsWith("//#line 9 "));
  project.edit("page.md", "<h1>Split the bill", "<h1>Who pays what");
  await shows("h1", "Who pays what");
  project.edit("page.md", "20, 90, 160", "1, 2, 3");
  await hasColor("h1", "rgb(1, 2, 3)");
  assert.deepEqual(await page.locator("li").allTextContents(), ["€5.01", "€5.00", "€5.00", "€5.00"]);

  project.edit("page.md", "<<the form>>", "<<the from>>");
  await shows("vite-error-overlay", "chunk <<the from>> is not defined");
  project.edit("page.md", "<<the from>>", "<<the form>>");
  await page.locator("vite-error-overlay").waitFor({ state: "detached" });
  assert.equal(await isSamePage(), true, log());

  await page.reload();
  assert.equal(await placeOfError(page), `/shares.md:${where(project.read("shares.md"), "new RangeError")}`);
});

test("the example app builds, and passes its tests", async () => {
  const project = linkPackages(example(), "vitest");
  assert.match((await logOf(project, ["node_modules/vitest/vitest.mjs", "run"])).log, /Tests +2 passed \(2\)/);
  const { status, log } = await logOf(project, ["node_modules/vite/bin/vite.js", "build"]);
  assert.equal(status, 0, log);
});

test("Svelte and Tailwind update in place, and prose reloads nothing", async (t) => {
  const project = folder({
    ...SYNC,
    "package.json": '{ "type": "module" }',
    // Tailwind skips ignored files, so it has to find the classes in the document.
    ".gitignore": "node_modules\nApp.svelte\nmain.*\n",
    "vite.config.js": `import { svelte } from "@sveltejs/vite-plugin-svelte";
import tailwind from "@tailwindcss/vite";
import litmap from "litmap/vite";
export default { plugins: [litmap(), svelte(), tailwind()] };`,
    "app.md": [
      "Prose.\n",
      fence("html file=index.html", '<script type="module" src="/main.ts"></script>'),
      fence("css file=main.css", '@import "tailwindcss";'),
      fence(
        "ts file=main.ts",
        'import { mount } from "svelte";',
        'import App from "./App.svelte";',
        'import "./main.css";',
        "mount(App, { target: document.body });",
      ),
      fence("svelte file=App.svelte", "<script>let n = $state(1);</script>", '<p class="text-[#010203]">old {n}</p>'),
    ].join("\n"),
  });
  project.exec("git", ["init", "-q"]);
  const { log, shows, hasColor, isSamePage } = await openPage(t, linkToolSet(project, "vite-components"));
  await shows("p", "old 1");
  await hasColor("p", "rgb(1, 2, 3)");
  project.edit("app.md", "Prose.", "More\nprose.").edit("app.md", '010203]">old', '040506]">new');
  await shows("p", "new 1");
  await hasColor("p", "rgb(4, 5, 6)");
  assert.equal(await isSamePage(), true, log());
});
