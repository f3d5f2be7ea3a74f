import { stripVTControlCharacters } from "node:util";
import { startBrowser } from "./browser.js";
import { listen, until } from "./support.js";

/** Starts a project's dev server, and opens its page in Chromium. `isSamePage` says whether it has never reloaded. */
export async function openPage(t, project) {
  const server = project.spawn(process.execPath, ["node_modules/vite/bin/vite.js", "--host=127.0.0.1", "--port=0"]);
  t.after(() => server.kill());
  const heard = listen(server);
  const log = () => stripVTControlCharacters(heard.stdout + heard.stderr);
  const browser = await startBrowser();
  t.after(() => browser.close());
  const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+/.exec(log()), log);
  // The page would load again if Vite found more packages later.
  await until(() => project.has("node_modules/.vite/deps/_metadata.json"), log);
  const page = await browser.newPage();
  page.setDefaultTimeout(30_000);
  const connected = page.waitForEvent("console", (message) => message.text() === "[vite] connected.");
  await page.goto(url);
  await connected;
  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  return {
    page,
    log,
    shows: (selector, hasText) => page.locator(selector, { hasText }).waitFor(),
    hasColor: (selector, color) =>
      page.waitForFunction(
        ([at, wanted]) => getComputedStyle(document.querySelector(at)).color === wanted,
        [selector, color],
      ),
    isSamePage: () => page.evaluate(() => window.isSamePage === true),
  };
}
