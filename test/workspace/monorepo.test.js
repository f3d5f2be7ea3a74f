import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { BUNDLERS } from "../helpers/bundled.js";
import { edit } from "../helpers/lsp-editor.js";
import { fence, folder, frames, linkPackages, ROOT, spell, where } from "../helpers/support.js";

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

describe("what a package.json leads to is found, though only a document has it", () => {
  const says = (word) => `export default "${word}";`;
  const names = ["#own/a", "app/self", "by-exports", "by-exports/more/b", "@by/main", "@by/main/deep"];
  const imports = names.map((name, index) => `import w${index} from "${name}";`).join("\n");
  const words = `[${names.map((_, index) => `w${index}`)}].join(" ")`;
  const expected = "own self exports pattern main deep";

  function projectOf(type, more) {
    const project = folder({
      "package.json": JSON.stringify({
        name: "app",
        type,
        imports: { "#own/*": "./own/*.js" },
        exports: { "./self": "./own/self.ts" },
      }),
      "litmap.json": '{ "sync": false }',
      "app.md": spell("md", {
        "main.ts": `${imports}\nexport const words = ${words};\nconsole.log(words);`,
        "own/a.ts": says("own"),
        "own/self.ts": says("self"),
      }),
      "one/package.json": JSON.stringify({
        type,
        exports: { ".": { never: "./absent.js", default: "./index.ts" }, "./more/*": "./src/*.ts" },
      }),
      "one/litmap.json": "{}",
      "one/one.nw": spell("nw", { "index.ts": says("exports"), "src/b.ts": says("pattern") }),
      "two/package.json": JSON.stringify({ type, main: "src/index.js" }),
      "two/litmap.json": "{}",
      "two/two.md": spell("md", { "src/index.ts": says("main"), "deep.ts": says("deep") }),
      "node_modules/@by/.keep": "",
      ...more,
    });
    fs.symlinkSync("../one", project.at("node_modules/by-exports"));
    fs.symlinkSync("../../two", project.at("node_modules/@by/main"));
    return linkPackages(project, "litmap", "vite", "esbuild", "vitest");
  }

  for (const type of ["module", "commonjs"]) {
    test(`by the loader, in a package of type ${type}`, () => {
      const { stdout, stderr } = projectOf(type).litmap(["run", "app.md"]);
      assert.equal(stdout + stderr, `${expected}\n`);
    });
  }

  for (const [bundler, script] of Object.entries(BUNDLERS)) {
    test(`by ${bundler}`, () => {
      const project = projectOf("module", { "bundle.mjs": script });
      assert.equal(project.exec(process.execPath, ["bundle.mjs"], { env: { ENTRY: "app.md" } }).stderr, "");
      assert.equal(project.exec(process.execPath, ["out/bundle.mjs"]).stdout, `${expected}\n`);
    });
  }

  for (const [framework, args, config] of [
    [
      "Vitest",
      ["vitest/vitest.mjs", "run"],
      { "vitest.config.mjs": 'import litmap from "litmap/vite";\nexport default { plugins: [litmap()] };' },
    ],
    [
      "Jest",
      ["jest/bin/jest.js"],
      {
        "jest.config.json": JSON.stringify({
          transform: { "\\.md$": "litmap/jest" },
          moduleFileExtensions: ["js", "md"],
          testMatch: ["**/tests.md"],
          cacheDirectory: ".jest",
        }),
      },
    ],
  ]) {
    test(`by ${framework}`, () => {
      const tests = fence("ts test=words", 'import { words } from "./main.js";', `words; // => "${expected}"`);
      const project = projectOf("module", { ...config, "tests.md": tests });
      const { status, stdout, stderr } = project.exec(process.execPath, [
        `${ROOT}node_modules/${args[0]}`,
        ...args.slice(1),
      ]);
      assert.equal(status, 0, stdout + stderr);
      assert.match(stdout + stderr, /1 passed/);
    });
  }
});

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
