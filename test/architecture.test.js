import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { folder, ROOT } from "./helpers/support.js";

/** The files that the linter, with the project's settings, rejects for an import. Each imports the path that it is given. */
function refused(imports) {
  const files = Object.entries(imports).map(([file, target]) => {
    const way = path.posix.relative(path.posix.dirname(file), target).replace(/^(?!\.)/, "./");
    return [file, `import type { A } from "${way.replace(/ts$/, "js")}";\n\nexport type B = A;\n`];
  });
  const project = folder({
    ...Object.fromEntries(files),
    "biome.json": fs.readFileSync(`${ROOT}biome.json`),
    ".gitignore": "dist\n",
  });
  const { stdout } = project.exec(process.execPath, [
    `${ROOT}node_modules/@biomejs/biome/bin/biome`,
    "lint",
    "--reporter=github",
    "--max-diagnostics=none",
    ".",
  ]);
  return [
    ...new Set(
      Array.from(stdout.matchAll(/^::error .*(?:RestrictedImports|ImportCycles),file=([^,]+)/gm), ([, file]) =>
        path.relative(project.dir, path.resolve(project.dir, file)),
      ),
    ),
  ].sort();
}

const LAYERS = [
  ["tangle"],
  ["src/platform"],
  ["src/project", "src/maps"],
  ["src/workspace"],
  ["src/compile", "src/typescript", "src/write", "src/launch", "src/trace", "src/publish"],
  ["src/commands/one", "src/commands/two/deep", "src/hosts/three/deep/deeper"],
  ["src/cli"],
];

test("the linter refuses an import that goes up or sideways, and no other", () => {
  const folders = LAYERS.flatMap((names, layer) => names.map((name) => ({ name, layer })));
  const pairs = folders.flatMap((from) =>
    folders.map((to, index) => ({
      file: `${from.name}/f${index}.ts`,
      target: `${to.name}/x.ts`,
      isAllowed: to === from || to.layer < from.layer,
    })),
  );
  assert.deepEqual(
    refused(Object.fromEntries(pairs.map(({ file, target }) => [file, target]))),
    pairs.flatMap(({ file, isAllowed }) => (isAllowed ? [] : file)).sort(),
  );
});

test("the linter refuses a circle of imports, even of types", () => {
  assert.deepEqual(refused({ "tangle/a.ts": "tangle/b.ts", "tangle/b.ts": "tangle/a.ts" }), [
    "tangle/a.ts",
    "tangle/b.ts",
  ]);
});

test("every folder of the source is in a layer", () => {
  const known = new Set(LAYERS.flat().map((name) => name.split("/")[1]));
  assert.deepEqual(
    fs.readdirSync(`${ROOT}src`).filter((name) => !known.has(name)),
    [],
  );
});

test("each use of a private API names the tests that guard it", () => {
  for (const name of fs.readdirSync(`${ROOT}src/platform/private-apis`)) {
    const text = fs.readFileSync(`${ROOT}src/platform/private-apis/${name}`, "utf8");
    const guards = /^\/\/ Guarded by (.+)/m.exec(text)?.[1].split(", ") ?? ["nothing"];
    assert.deepEqual(
      guards.filter((guard) => !fs.existsSync(ROOT + guard)),
      [],
      name,
    );
  }
});

test("nothing in src/ does arithmetic on spans", () => {
  const files = fs.readdirSync(`${ROOT}src`, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const doing = files.filter((name) =>
    /\bspans\.(?:start|end|offset|lastAtOrBefore)\(/.test(fs.readFileSync(`${ROOT}src/${name}`, "utf8")),
  );
  assert.deepEqual(doing, []);
});
