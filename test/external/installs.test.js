import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { packageManager } from "../helpers/package-managers.js";
import { fence, folder, ROOT, where } from "../helpers/support.js";

/** The build as it stands. With its scripts, packing would build again under the other tests. */
async function pack() {
  const { scripts, ...manifest } = JSON.parse(fs.readFileSync(`${ROOT}package.json`, "utf8"));
  const copy = folder({ "package.json": JSON.stringify(manifest) });
  for (const name of manifest.files) fs.cpSync(ROOT + name, copy.at(name), { recursive: true });
  return copy.at((await packageManager("npm", "24", copy)("pack", "--silent")).stdout.trim());
}

/** It imports a CommonJS package whose types are in another, and an ES module. */
const DOCUMENT = [
  fence("ts file=main.ts", 'import { wait } from "./wait.js";', 'console.log(wait("1s"), process.argv[2]);'),
  fence(
    "ts file=wait.ts",
    'import ms from "ms";',
    'import { nanoid } from "nanoid";',
    "export const wait = (time: ms.StringValue) => ms(time) + nanoid(5).length;",
  ),
  fence("ts test=waits", 'import { wait } from "./wait.js";', 'wait("2s"); // => 2005'),
].join("\n");
const PACKAGES = ["ms@2", "@types/ms@2", "nanoid@5", "@types/node@20"];

const tarball = await pack();
/** The README's commands, and the Nodes to use. The later ones only run the tests. */
const INSTALLS = {
  npm: { add: ["install", "--save-dev", tarball], litmap: ["exec", "--", "litmap"], nodes: ["24"] },
  pnpm: { add: ["add", "--save-dev", tarball], litmap: ["litmap"], nodes: ["20.19.0", "26"] },
  yarn: {
    add: ["add", "--dev", `litmap@file:${tarball}`],
    litmap: ["litmap"],
    nodes: ["20.19.0", "22.15.0", "24", "26"],
  },
};

describe("the packed litmap", { concurrency: 2 }, () => {
  for (const [name, { add, litmap: start, nodes }] of Object.entries(INSTALLS))
    test(`runs, tests, checks, builds and weaves once ${name} has installed it`, async () => {
      const project = folder({ "package.json": '{ "type": "module" }', "a.md": DOCUMENT });
      const manager = packageManager(name, nodes[0], project);
      async function prints(promise) {
        const { status, stdout, stderr } = await promise;
        assert.equal(status, 0, stdout + stderr);
        return stdout;
      }
      const litmap = (...args) => prints(manager(...start, ...args));

      await prints(manager(...add, ...PACKAGES));
      assert.equal(project.has("node_modules"), name !== "yarn");
      assert.equal(await litmap("run", "a.md", "--", "more"), "1005 more\n");
      for (const node of nodes)
        assert.match(await prints(packageManager(name, node, project)(...start, "test")), /1 passed, 0 failed/);
      await litmap("build");
      assert.match(project.read("dist/wait.d.ts"), /=> number;/);
      await litmap("weave");
      assert.match(project.read("site/litmap/types.js"), /StringValue/);
      project.edit("a.md", "nanoid(5)", 'nanoid("5")');
      const { stderr } = await manager(...start, "check");
      assert.deepEqual(stderr.match(/^.*error: TS\d+/gm), [
        `a.md:${where(project.read("a.md"), '"5"')}: error: TS2345`,
      ]);
      for (const file of ["a.md", "dist", "site"]) project.remove(file);
      assert.match(await litmap("init"), name === "yarn" ? /^ +yarn litmap run/m : /^ +npx litmap run/m);
    });
});
