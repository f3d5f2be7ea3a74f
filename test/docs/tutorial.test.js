import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { CLI, fence, folder, linkPackages } from "../helpers/support.js";
import { followTutorial } from "../helpers/tutorial.js";

// test/external/package.test.js follows it with a real installation, and the real npx.
test("the tutorial works as it is written", async () => {
  const project = folder();
  function install(packages) {
    fs.mkdirSync(project.at("node_modules/@types"), { recursive: true });
    linkPackages(project, "litmap", ...packages);
    fs.mkdirSync(project.at("node_modules/.bin"));
    fs.symlinkSync(CLI, project.at("node_modules/.bin/litmap"));
    fs.symlinkSync("../prettier/bin/prettier.cjs", project.at("node_modules/.bin/prettier"));
    const devDependencies = Object.fromEntries(packages.map((name) => [name, "*"]));
    project.write({ "package.json": JSON.stringify({ ...JSON.parse(project.read("package.json")), devDependencies }) });
  }
  await followTutorial(project, { install, npx: "node_modules/.bin/" });
  assert.match(project.read("site/median.html"), /The median of a list/);
});

test("a step that does not go as the page says is noticed", async () => {
  for (const step of [
    fence("sh", "false"),
    fence("console", "$ echo one", "two"),
    fence("console", "$ echo one", "…", "two", "…"),
    fence("console status=1", "$ echo one", "one"),
    fence("diff edit=a", "-two", "+three"),
    fence("text equals=a", "one", "two"),
    fence("text within=a", "two"),
    fence("text", "one"),
  ]) {
    const page = `${fence("text create=a", "one")}\n${step}`;
    await assert.rejects(followTutorial(folder(), { page }), /^Error: docs\/tutorial\.md:5: /, step);
  }
});
