import assert from "node:assert/strict";
import { once } from "node:events";
import { after, test } from "node:test";
import { startBrowser } from "../helpers/browser.js";
import { sample, VARIANTS } from "../helpers/debugged.js";
import { folder, listen, until } from "../helpers/support.js";

const browser = await startBrowser();
after(() => browser.close());

/** Starts a command that waits for a debugger, and opens DevTools on it. */
async function attach(t, files, args) {
  const child = folder(files).start(args);
  t.after(() => child.kill());
  const heard = listen(child);
  const [, address] = await until(
    () => /ws:\/\/(127\.0\.0\.1:\S+)/.exec(heard.stderr),
    () => heard.stderr,
  );
  const page = await browser.newPage({ viewport: { width: 1300, height: 1400 } });
  await page.goto(`devtools://devtools/bundled/js_app.html?v8only=true&panel=sources&ws=${address}`);
  return { child, page };
}

async function stopsAt(page, place, code) {
  await page.locator(".call-frame-location", { hasText: place }).first().click();
  await page.locator(".cm-executionLine", { hasText: code }).waitFor();
}

for (const [[format, type], command, first, later, stops] of [
  [VARIANTS[0], ["run"], "const unit", "count += 1", 3],
  [VARIANTS[1], ["test", "--name", "squares"], 'area } from "./shapes.js";\nconst nine', "nine; // =>", 1],
]) {
  test(`DevTools shows the .${format} document under ${command[0]} --inspect-brk, and stops in each copy of a line`, async (t) => {
    const { name, files, at, line } = sample(format, type);
    const { child, page } = await attach(t, files, [...command, "--inspect-brk=0", name]);
    await stopsAt(page, at(first), first.split("\n")[0]);
    await page.locator(".cm-line", { hasText: "Some prose." }).first().waitFor();
    await page.locator(".cm-lineNumbers .cm-gutterElement", { hasText: new RegExp(`^${line(later)}$`) }).click();
    await page.locator(".cm-breakpoint").waitFor();
    for (let stop = 0; stop < stops; stop++) {
      await page.keyboard.press("F8");
      await stopsAt(page, at(later), later);
      if (stops > 1)
        await page.locator(`[data-object-property-name-for-test=count] .value`, { hasText: String(stop) }).waitFor();
    }
    if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/devtools-${format}.png` });
    await page.close();
    assert.deepEqual(await once(child, "exit"), [0, null]);
  });
}
