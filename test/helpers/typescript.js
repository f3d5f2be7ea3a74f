// Projects that every release of TypeScript is held to, with that release's tsc on the plain files as the oracle.
import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fence, folder, frames, spell, where } from "./support.js";

/** The version of litmap's own TypeScript. */
export const TYPESCRIPT = createRequire(import.meta.url)("typescript/package.json").version;

/** A small library keeps each run short. */
export const tsconfig = (options, more) =>
  JSON.stringify({ compilerOptions: { lib: ["es2022"], skipLibCheck: true, ...options }, ...more });

export function tsc(project, ...args) {
  return project.exec(process.execPath, ["node_modules/typescript/bin/tsc", ...args, "--pretty", "false"]);
}

/** The same program twice: with `sources` as plain files, and as a document. `install` gives each its TypeScript. */
export function twins(install, sources, rest) {
  return {
    plain: install(folder({ ...sources, ...rest })),
    literate: install(folder({ "a.md": spell("md", sources), ...rest })),
  };
}

export function built(project, ...args) {
  const { status, stdout, stderr } = project.litmap(["build", ...args]);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  return stdout;
}

/** The files that some work adds to a project, apart from maps, the comments that name them, and caches. */
function addedBy(project, work) {
  const list = (at) =>
    fs.readdirSync(project.at(at), { withFileTypes: true }).flatMap((entry) => {
      const name = path.posix.join(at, entry.name);
      if (/^node_modules|^\.litmap|\.map$|\.tsbuildinfo$/.test(name)) return [];
      return entry.isDirectory() ? list(name) : name;
    });
  const before = new Set(list("."));
  work();
  const added = list(".").filter((name) => !before.has(name));
  return Object.fromEntries(added.map((name) => [name, project.read(name).replace(/\/\/# sourceM.*\s*$/, "")]));
}

/** Gives the names of the files. */
export function assertBuildsAsTsc(install, sources, rest, ...tscArgs) {
  const { plain, literate } = twins(install, sources, rest);
  const theirs = addedBy(plain, () => assert.equal(tsc(plain, ...tscArgs).stdout, ""));
  assert.deepEqual(
    addedBy(literate, () => built(literate, "--tsc-layout")),
    theirs,
  );
  return { literate, names: Object.keys(theirs).sort() };
}

const IMPORTER = `#!/usr/bin/env node
const early = port;
import whole from "./settings.json";
import again, { port, odd as other } from "./settings.json";
import * as all from "./settings.json";
import given from "./settings.json" with { type: "json" };
import "./settings.json";
import { level, renamed, space, name } from "./again";
import { b } from "./b.md";
import { c } from "./c.ts";
import old = require("./old.cjs");
const late = await import("./settings.json");
const __json1 = "mine";
console.log(early, whole === again && again === given, other, ...[all, late].flatMap((one: any) => [one.port, one.default.port]));
console.log(level, renamed.port, (space as any).port, name, b, c, old.n, __json1);
const mark = "🧵"; await import("./c.ts"); await import("./settings.json"); throw new Error(mark);`;

/** Without a tsconfig, `check` passes all these imports, and Node would take none of them as they are. */
export function assertImportsRun(install) {
  const text = spell("md", {
    "main.ts": IMPORTER,
    "again.ts":
      'export { port as level, default as renamed } from "./settings.json";\n// @ts-ignore\nexport * as space from "./settings.json";\nimport old = require("./old.cjs");\nexport const { name } = old;',
    "c.ts": "export const c = 3;",
  });
  const project = install(
    folder({
      "package.json": '{ "type": "module" }',
      "a.md": text,
      "b.md": fence("ts file=b.ts", "export const b = 2;"),
      "settings.json": '{ "port": 80, "odd": 1 }',
      "old.cjs": 'exports.n = 4;\nexports.name = "old";\n',
    }),
  );
  built(project);
  assert.ok(project.read("dist/main.js").startsWith("#!/usr/bin/env node\n"));
  const { stdout, stderr } = project.exec(process.execPath, ["--enable-source-maps", "dist/main.js"]);
  assert.equal(stdout, "80 true 1 80 80 80 80\n80 80 80 old 2 3 4 mine\n", stderr);
  assert.deepEqual(frames(stderr, project.dir), [`a.md:${where(text, "new Error")}`]);
}
