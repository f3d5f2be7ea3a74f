import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, spell } from "../../helpers/support.js";

function check(files) {
  const project = folder({ "litmap.json": "{}", "a.md": spell("md", { "a.txt": "text" }), ...files });
  const { status, stderr } = project.litmap(["check"]);
  assert.equal(status, 0);
  return stderr;
}

test("check warns when Prettier would reach chunks without the plugin", () => {
  assert.match(
    check({ ".prettierrc": "# litmap/prettier\nsemi: false\n" }),
    /^a\.md:3:1: warning: Prettier would format/,
  );
});

test("check does not warn if a shared configuration has the plugin, or if the documents are ignored", () => {
  const shared = {
    "shared.json": '{ "plugins": ["litmap/prettier"] }',
    "package.json": '{ "prettier": "./shared.json" }',
  };
  assert.equal(check(shared), "");
  assert.equal(check({ ".prettierrc": "{}", ".prettierignore": "*.md\n" }), "");
});

test("check does not warn of a document that has only console tests, which Prettier leaves alone", () => {
  assert.equal(check({ ".prettierrc": "{}", "a.md": fence("console test=t", "$ true") }), "");
});
