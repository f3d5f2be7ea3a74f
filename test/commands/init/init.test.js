import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { parse } from "jsonc-parser";
import { fence, folder } from "../../helpers/support.js";

const namesOf = (project) => parse(project.read(".vscode/launch.json")).configurations.map(({ name }) => name);
const OURS = ["litmap: run this document", "litmap: test this document"];

test("init makes a project that runs and passes its test, and a second time changes nothing", () => {
  const project = folder();
  assert.match(
    project.litmap(["init"]).stdout,
    /^wrote hello\.md\nwrote litmap\.json\nwrote .*launch\.json\nwrote .*settings\.json\n/,
  );
  const { stdout, stderr } = project.litmap(["run", "hello.md"]);
  assert.deepEqual({ stdout, stderr }, { stdout: "Hello, world!\n", stderr: "" });
  assert.match(project.litmap(["test"]).stdout, /\n1 passed, 0 failed\n$/);
  assert.deepEqual(namesOf(project), OURS);
  assert.deepEqual(JSON.parse(project.read(".vscode/settings.json")), { "debug.allowBreakpointsEverywhere": true });
  const before = project.snapshot();
  assert.doesNotMatch(project.litmap(["init"]).stdout, /wrote|added/);
  assert.deepEqual(project.snapshot(), before);
});

test("init adds to settings, and keeps their comments, line ends, links and choices", () => {
  const launch =
    '\ufeff{\r\n\t// Mine, café.\r\n\t"configurations": [\r\n\t\t{ "name": "mine" }, // last\r\n\t],\r\n}\r\n';
  const settings = '{ "debug.allowBreakpointsEverywhere": false }';
  const project = folder({ "shared.json": launch, ".vscode/settings.json": settings });
  fs.symlinkSync("../shared.json", project.at(".vscode/launch.json"));
  assert.match(project.litmap(["init"]).stdout, /\nadded to .*launch\.json\nkept .*settings\.json\n/);
  const merged = project.read("shared.json");
  assert.deepEqual(namesOf(project), ["mine", ...OURS]);
  assert.match(merged, /^\ufeff\{\r\n\t\/\/ Mine, café\.\r\n.*\/\/ last/s);
  assert.doesNotMatch(merged, /[^\r]\n|^ /m);
  assert.equal(project.read(".vscode/settings.json"), settings);
});

test("init leaves broken settings, a project's documents and its configuration alone", () => {
  const files = {
    ".vscode/launch.json": '{ "configurations": [ }',
    ".vscode/settings.json": "[]",
    "a.md": fence("ts file=a.ts", "1"),
    "entangled.toml": "",
  };
  const project = folder(files);
  const { status, stderr } = project.litmap(["init"]);
  assert.equal(status, 0);
  assert.match(stderr, /^\.vscode\/launch\.json:1:23: warning: this file does not contain valid settings/);
  assert.deepEqual(project.snapshot(), files);
});

test("the first document's output hides no file of the user's", () => {
  const project = folder({ "hello.ts": "console.log('mine');" });
  assert.match(project.litmap(["init"]).stdout, /^wrote hello-litmap\.md\n/);
  assert.equal(project.litmap(["run", "hello.ts"]).stdout, "mine\n");
});
