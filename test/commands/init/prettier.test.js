import assert from "node:assert/strict";
import { test } from "node:test";
import { folder, linkPackages, spell } from "../../helpers/support.js";

const withDocument = (files) => folder({ "a.md": spell("md", { "a.txt": "text" }), ...files });

test("init adds the plugin to Prettier's settings, once, and keeps the rest", () => {
  for (const [name, before, after] of [
    [".prettierrc", "# Ours\nsemi: false\n", /^# Ours\nsemi: false\nplugins:\n {2}- litmap\/prettier\n$/],
    [".prettierrc.json", '{ "plugins": ["other"] }', /"other",\s+"litmap\/prettier"\s*\]/],
    ["package.json", '{ "prettier": { "semi": false } }', /"semi": false,\s+"plugins": \[\s*"litmap\/prettier"\s*\]/],
  ]) {
    const project = withDocument({ [name]: before });
    assert.match(project.litmap(["init"]).stdout, new RegExp(`^added to ${name}$`, "m"));
    project.litmap(["init"]);
    assert.match(project.read(name), after);
  }
});

test("init writes settings for a Prettier that has none, and none without Prettier", () => {
  const [using, other] = [
    withDocument({ "package.json": '{ "devDependencies": { "prettier": "3" } }' }),
    withDocument(),
  ];
  for (const project of [using, other]) project.litmap(["init"]);
  assert.deepEqual(
    [JSON.parse(using.read(".prettierrc")), other.has(".prettierrc")],
    [{ plugins: ["litmap/prettier"] }, false],
  );
});

test("init prints the line to add to settings that are code", () => {
  const project = withDocument({ "prettier.config.js": "export default {};\n" });
  assert.match(project.litmap(["init"]).stderr, /prettier\.config\.js: plugins: \["litmap\/prettier"\]/);
  assert.equal(project.read("prettier.config.js"), "export default {};\n");
});

test("what init writes or adds to passes Prettier's check", () => {
  const project = linkPackages(folder({ ".prettierrc": '{\n  "semi": true\n}\n' }), "litmap", "prettier");
  project.litmap(["init"]);
  const { status, stderr } = project.exec(process.execPath, ["node_modules/prettier/bin/prettier.cjs", "--check", "."]);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
});
