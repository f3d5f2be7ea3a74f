import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { filesUnder } from "../../build/src/project/discover.js";
import { runs } from "../helpers/seeds.js";
import { folder } from "../helpers/support.js";

const FOLDERS = ["", "a/", "a/b/", "a/b/a/", "a/[c] d/", "b/", "b/a/"];
const rule = fc
  .tuple(
    fc.constantFrom("", "!"),
    fc.constantFrom("a", "a/", "/a", "b/", "a/b", "**/b", "a/*", "a/**", "*.md", "x.md", "/x.md", "*/", "* d"),
  )
  .map((pieces) => pieces.join(""));

test("a search finds the documents that git does not ignore", () => {
  const project = folder(
    Object.fromEntries(
      FOLDERS.flatMap((name) => [
        [`${name}x.md`, ""],
        [`${name}y.md`, ""],
      ]),
    ),
  );
  project.exec("git", ["init", "-q"]);
  const rules = fc.array(fc.array(rule, { maxLength: 3 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(rules, (lists) => {
      project.write(Object.fromEntries(lists.map((list, at) => [`${FOLDERS[at]}.gitignore`, list.join("\n")])));
      const kept = project
        .exec("git", ["ls-files", "-oz", "--exclude-standard", "*.md"])
        .stdout.split("\0")
        .filter(Boolean);
      assert.deepEqual(
        filesUnder(project.dir, project.dir, (name) => name.endsWith(".md")),
        kept.sort().map(project.at),
      );
    }),
    runs(300),
  );
});
