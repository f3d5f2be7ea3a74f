import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { folder, ROOT } from "../helpers/support.js";

test("the README's table lists every page of the manual", () => {
  const [, table] = fs.readFileSync(`${ROOT}README.md`, "utf8").split("\n## Manual\n");
  const pages = fs.readdirSync(`${ROOT}docs`).filter((name) => name.endsWith(".md"));
  assert.deepEqual(
    pages.filter((name) => !table.includes(`(docs/${name})`)),
    [],
  );
});

test("litmap's own site has no dead link, and goes from the README by the manual to the examples", () => {
  const site = folder();
  const args = ["scripts/site.js", "--no-types", "--out-dir", site.dir];
  const { status, stderr } = site.exec(process.execPath, args, { cwd: path.relative(site.dir, ROOT) });
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  assert.match(
    site.read("README.html"),
    />Manual<.*?"docs\/tutorial\.html".*?"docs\/syntax\.html".*?"examples\/pebble\/1-tokens\.html".*?>Examples<.*?"examples\/bill\/page\.html"/,
  );
});
