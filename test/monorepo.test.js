import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { edit } from "./lsp/editor.js";
import { fence, folder, frames, spell, where } from "./support.js";

const LIBRARY = spell("nw", {
  "LIB/src/index.ts": 'export { half } from "./deep/half.js";',
  "LIB/src/deep/half.ts": "export function half(even: number): number {\n  <<check it>>\n  return even / 2;\n}",
  "check it": 'if (even % 2) throw new Error("odd");',
});
const APP = fence("ts file=APP/main.ts", 'import { half } from "lib";', "half(3);", "half();");

/** Two packages, as npm's workspaces link them. Nothing is tangled. */
function filesOf(roots) {
  const isOne = roots.length === 1;
  return {
    ...Object.fromEntries(roots.map((root) => [`${root}/litmap.json`, "{}"])),
    "lib/package.json": '{ "name": "lib", "type": "module", "exports": "./src/index.ts" }',
    "lib/lib.nw": LIBRARY.replaceAll("LIB/", isOne ? "lib/" : ""),
    "app/package.json": '{ "type": "module" }',
    "app/tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "module": "nodenext" } }',
    "app/app.md": APP.replace("APP/", isOne ? "app/" : ""),
    "node_modules/.keep": "",
  };
}

function link(project) {
  fs.symlinkSync("../lib", project.at("node_modules/lib"));
  return project;
}

for (const [layout, roots] of [
  ["one project", ["."]],
  ["a project for each package", ["lib", "app"]],
]) {
  describe(`in a monorepo with ${layout}`, () => {
    const files = filesOf(roots);
    const inLibrary = (needle) => `lib/lib.nw:${where(files["lib/lib.nw"], needle)}`;

    test("run follows an import into another package's document", () => {
      const project = link(folder(files));
      const { stderr } = project.litmap(["run", "app/app.md"]);
      assert.equal(frames(stderr, project.dir)[0], inLibrary("new Error"));
    });

    test("check does so too, whatever the disk holds", () => {
      for (const disk of [{}, { "lib/src/index.ts": "export const stale = 1;" }]) {
        const { stdout } = link(folder({ ...files, ...disk })).litmap(["check", "--format", "json", "app/app.md"]);
        const placeOf = ({ path, line, column }) => `${path}:${line}:${column}`;
        const found = JSON.parse(stdout).map((one) => [one.code, placeOf(one), ...one.related.map(placeOf)]);
        assert.deepEqual(found, [["TS2554", "app/app.md:4:1", inLibrary("even: number")]]);
      }
    });
  });
}

test("an editor follows another project's unsaved text, and renames nothing there", async () => {
  const editor = await edit(filesOf(["lib", "app"]));
  link(editor.project);
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uriOf("node_modules/lib"), type: 1 }],
  });
  const definitions = async () => (await editor.ask("definition", "app/app.md", "ha‸lf(3")).map(editor.show);
  assert.deepEqual(await definitions(), ["lib/lib.nw:9 half"]);
  editor.set("lib/lib.nw", `\n${editor.textOf("lib/lib.nw").replaceAll("deep/", "moved/")}`);
  assert.deepEqual(await definitions(), ["lib/lib.nw:10 half"]);
  editor.set("app/app.md", fence("ts file=main.ts", 'import * as lib from "lib";', "lib.half(2);"));
  await assert.rejects(editor.ask("rename", "app/app.md", "ha‸lf(2", { newName: "x" }), /another project's/);
});
