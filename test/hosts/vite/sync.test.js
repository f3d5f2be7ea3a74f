import assert from "node:assert/strict";
import { test } from "node:test";
import { logOf, SYNC } from "../../helpers/runners.js";
import { fence, folder, linkPackages } from "../../helpers/support.js";
import { CONFIG, testViteRelease, VITE } from "../../helpers/vite-releases.js";

const link = (project) => linkPackages(project, "litmap", "vite");
const PAGE = { ...CONFIG, "index.html": '<script type="module" src="/main.ts"></script>' };

testViteRelease(link);

test("a build stops at an output that was edited by hand, and keeps the edit", async () => {
  const project = link(folder({ ...SYNC, ...PAGE, "a.md": fence("ts file=main.ts", "console.log(1);") }));
  project.litmap(["tangle"]);
  const { status, log } = await logOf(project.edit("main.ts", "(1)", "(2)"), [VITE, "build"]);
  assert.equal(status, 1);
  assert.match(log, /litmap stitch/);
  assert.match(project.read("main.ts"), /\(2\)/);
});

test("in memory, the plugin says once what it cannot serve, and a glob or an asset fails the build", async () => {
  const others = fence("ts file=pages/a.ts", "export {};") + fence("svg file=logo.svg", "<svg/>");
  for (const [settings, code, message, notices] of [
    ["{}", 'console.log(import.meta.glob("./pages/*.{ts,js}"));', /glob would miss pages\/a\.ts.*"sync": true/, 1],
    ['{ "sync": false }', 'import "./logo.svg";', /asset logo\.svg.*"sync": true/, 0],
  ]) {
    const project = link(folder({ ...PAGE, "litmap.json": settings, "a.md": fence("ts file=main.ts", code) + others }));
    const { status, log } = await logOf(project, [VITE, "build"]);
    assert.equal(status, 1);
    assert.match(log, message);
    assert.equal(log.split("served from memory").length - 1, notices);
  }
});
