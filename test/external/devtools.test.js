import assert from "node:assert/strict";
import { once } from "node:events";
import { after, test } from "node:test";
import { sample, VARIANTS } from "../debugged.js";
import { folder, listen, until } from "../support.js";
import { startBrowser } from "./browser.js";

const browser = await startBrowser();
after(() => browser.close());

for (const [[format, type], command, first] of [
  [VARIANTS[0], ["run"], "const unit"],
  [VARIANTS[1], ["test", "--name", "squares"], 'area } from "./shapes.js";\nconst nine'],
]) {
  test(`DevTools shows the .${format} document under ${command[0]} --inspect-brk`, async (t) => {
    const { name, files, line } = sample(format, type);
    const child = folder(files).start([...command, "--inspect-brk=0", name]);
    t.after(() => child.kill());
    const heard = listen(child);
    const [, address] = await until(
      () => /ws:\/\/(127\.0\.0\.1:\S+)/.exec(heard.stderr),
      () => heard.stderr,
    );
    const page = await browser.newPage({ viewport: { width: 1300, height: 700 } });
    await page.goto(`devtools://devtools/bundled/js_app.html?v8only=true&panel=sources&ws=${address}`);
    await page
      .locator(".call-frame-location", { hasText: `${name}:${line(first)}` })
      .first()
      .click();
    await page.locator(".cm-executionLine", { hasText: first.split("\n")[0] }).waitFor();
    await page.locator(".cm-line", { hasText: "Some prose." }).first().waitFor();
    if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/devtools-${format}.png` });
    await page.close();
    assert.deepEqual(await once(child, "exit"), [0, null]);
  });
}
