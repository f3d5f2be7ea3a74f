import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { cached } from "../../build/src/platform/cache.js";
import { folder } from "../helpers/support.js";

test("a result is reused for the same inputs, until nothing has used it for two weeks", () => {
  const { dir } = folder();
  process.env.TMPDIR = dir;
  assert.deepEqual([cached("a", [1], () => "first"), cached("a", [1], () => "second")], ["first", "first"]);
  assert.equal(
    cached("a", [2], () => "third"),
    "third",
  );
  const cache = path.join(dir, fs.readdirSync(dir)[0]);
  const longAgo = new Date(Date.now() - 15 * 24 * 60 * 60 * 1000);
  for (const name of fs.readdirSync(cache)) fs.utimesSync(path.join(cache, name), longAgo, longAgo);
  cached("b", [], () => "new");
  assert.deepEqual([cached("a", [2], () => "again"), cached("b", [], () => "newer")], ["again", "new"]);
});
