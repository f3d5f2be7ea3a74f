// `weave --watch`, in a browser.
import assert from "node:assert/strict";
import { once } from "node:events";
import { after, test } from "node:test";
import { startBrowser } from "../helpers/browser.js";
import { fence, folder, listen, until } from "../helpers/support.js";

const browser = await startBrowser();
after(() => browser.close());

async function preview(t, project, port = "0") {
  const child = project.start(["weave", "--watch", "--no-types", "--port", port]);
  const context = await browser.newContext();
  context.setDefaultTimeout(20_000);
  t.after(() => context.close().then(() => child.kill()));
  const heard = listen(child);
  const [url] = await until(
    () => /http:\S+\//.exec(heard.stdout),
    () => heard.stderr,
  );
  return { url, context, child };
}

/** Ends a server, and waits until its port is free. */
async function stop(child) {
  child.kill();
  await once(child, "close");
}

test("eight tabs, a generated file's page and a page behind the back button all follow an edit", async (t) => {
  const pages = Object.fromEntries(
    Array.from({ length: 8 }, (_, n) => [`p${n}.md`, `# Page ${n}\n\n[Next](p${(n + 1) % 8}.md)\n`]),
  );
  const watched = folder({ ...pages, "README.md": fence("sh file=a.sh", "first") });
  const { url, context } = await preview(t, watched);
  const tabs = [];
  for (const name of ["litmap/files/a.sh.html", ...Array(8).fill("")]) {
    tabs.push(await context.newPage());
    await tabs.at(-1).goto(url + name);
  }
  const walker = await context.newPage();
  await walker.goto(`${url}p0.html`);
  for (let n = 1; n < 8; n++) {
    await walker.getByRole("link", { name: "Next" }).click();
    await walker.getByRole("heading", { name: `Page ${n}` }).waitFor();
  }
  watched.write({ "README.md": fence("sh file=a.sh", "second"), "p6.md": "# Changed\n" });
  for (const tab of tabs) await tab.locator(".line", { hasText: "second" }).waitFor();
  await walker.evaluate(() => history.back());
  await until(() => walker.evaluate(() => document.querySelector("h1").textContent === "Changed").catch(() => false));
});

test("any page shows an error until it is fixed, and says while the server is gone", async (t) => {
  const watched = folder({ "a.md": "Other.\n", "b.md": fence("sh file=b.sh", "fine") });
  const { url, context, child } = await preview(t, watched);
  const page = await context.newPage();
  await page.goto(`${url}a.html`);
  const notice = page.getByRole("alert");
  watched.write({ "b.md": fence("sh file=b.sh", "<<b <i>x>>") });
  await notice.getByText("b.md:2:1: error: chunk <<b <i>x>> is not defined").waitFor();
  watched.write({ "b.md": "Fixed.\n" });
  await notice.waitFor({ state: "hidden" });
  await stop(child);
  await notice.getByText("The preview server has stopped").waitFor();
  await preview(t, watched.write({ "a.md": "Back.\n" }), new URL(url).port);
  await page.getByText("Back.").waitFor();
  await notice.waitFor({ state: "hidden" });
});

test("a page whose server stops in the middle of an update stays, and catches up later", async (t) => {
  const watched = folder({ "a.md": "Before.\n" });
  const { url, context, child } = await preview(t, watched);
  const page = await context.newPage();
  await page.goto(`${url}a.html`);
  const held = new Promise((resolve) => page.route(`${url}a.html`, resolve, { times: 1 }));
  watched.write({ "a.md": "After.\n" });
  const request = await held;
  await stop(child);
  await Promise.all([page.waitForEvent("requestfailed"), request.continue()]);
  await page.getByRole("alert").getByText("The preview server has stopped").waitFor();
  assert.equal(await page.locator("article > p").innerText(), "Before.");
  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  await preview(t, watched, new URL(url).port);
  await page.getByText("After.").waitFor();
  assert.equal(await page.evaluate(() => window.isSamePage), true);
});

test("--watch keeps the reader's place and open references, and shows their new code", async (t) => {
  const filler = Array.from({ length: 60 }, (_, n) => `Paragraph ${n}.\n\n`).join("");
  const text = (top, code) =>
    `${top}${filler}${fence("sh file=a.sh", "<<outer>>")}${filler}${fence("sh name=outer", "<<inner>>")}${fence("sh name=inner", code)}`;
  const watched = folder({ "a.md": text("", "before") });
  const { url, context } = await preview(t, watched);
  const page = await context.newPage();
  await page.goto(`${url}a.html`);
  const chunk = page.locator("#chunk-a-sh");
  await chunk.locator(".opener").click();
  await chunk.locator(".opening .opener").click();
  await chunk.getByText("before").waitFor();
  const { y } = await chunk.boundingBox();
  watched.write({ "a.md": text("New.\n\n".repeat(20), "after") });
  await chunk.locator(".opening .opening").getByText("after").waitFor();
  assert.ok(Math.abs((await chunk.boundingBox()).y - y) < 2);
  assert.equal(await chunk.locator(".line[id]").getAttribute("id"), "L162");
  assert.equal(await chunk.locator(".copier").count(), 1);
});
