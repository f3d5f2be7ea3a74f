import assert from "node:assert/strict";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { startBrowser } from "../helpers/browser.js";
import { fence, folder, linkPackages, listen, ROOT, spell, until } from "../helpers/support.js";

test("Vite's dev server serves outputs, and an edit to a document reloads what it feeds", async (t) => {
  const project = folder({
    "index.html": '<script type="module" src="/src/main.ts"></script>',
    "vite.config.mjs":
      'import litmap from "litmap/vite";\nexport default { plugins: [litmap()], server: { host: "127.0.0.1", port: 0 } };',
    "litmap.json": '{ "sync": false }',
    "package.json": "{}",
    "app.md": spell("md", {
      "src/main.ts":
        'import { words } from "../words.nw";\nimport "./look.css";\nimport same from "tiny";\ndocument.body.textContent = same(words.join(" "));',
      "src/look.css": "body { color: rgb(1, 0, 0) }",
    }),
    "words.nw": spell("nw", { "src/words.ts": "export const words: string[] = [\n  <<words>>\n];", words: '"one",' }),
    "node_modules/tiny/index.js": "module.exports = (text) => text;",
  });
  linkPackages(project, "litmap", "vite");
  const server = project.spawn(process.execPath, [`${ROOT}node_modules/vite/bin/vite.js`]);
  t.after(() => server.kill());
  const heard = listen(server);
  const browser = await startBrowser();
  t.after(() => browser.close());
  const [url] = await until(
    () => /http:\/\/127\.0\.0\.1:\d+/.exec(stripVTControlCharacters(heard.stdout)),
    () => heard.stderr,
  );
  // A package that Vite's scan misses is found only as the page loads, which may then fail and load again.
  await until(
    () => project.has("node_modules/.vite/deps/tiny.js"),
    () => "the scan did not find the package that an output imports",
  );
  const page = await browser.newPage();
  page.setDefaultTimeout(15_000);
  // Vite's updates and errors are lost on a page that has not connected yet, so the program waits for that.
  let isConnected = false;
  page.on("request", (request) => {
    if (request.isNavigationRequest()) isConnected = false;
  });
  page.on("console", (message) => {
    if (message.text() === "[vite] connected.") isConnected = true;
  });
  await page.route(/\/src\/main\.ts/, (route) => until(() => isConnected).then(() => route.continue()));
  await page.goto(url);
  const shows = (text) => page.locator("body", { hasText: new RegExp(`^${text}$`) }).waitFor();
  await shows("one");
  assert.equal(heard.stderr, "");

  project.edit("words.nw", "one", "two");
  await shows("two");
  project.write({ "z.md": fence("ts name=words", '"three",') });
  await shows("two three");

  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  project.edit("app.md", "1, 0", "2, 0");
  await page.waitForFunction(() => getComputedStyle(document.body).color === "rgb(2, 0, 0)");
  assert.equal(await page.evaluate(() => window.isSamePage), true);

  project.edit("words.nw", "<<words>>\n]", "<<wrods>>\n]");
  await page
    .locator("vite-error-overlay", { hasText: "words.nw:5:3: error: chunk <<wrods>> is not defined" })
    .waitFor();
  project.edit("words.nw", "<<wrods>>", '"mended",');
  await shows("mended");
});
