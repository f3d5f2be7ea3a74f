// Wherever tsc's output runs, `litmap run` must print the same.
import assert from "node:assert/strict";
import { test } from "node:test";
import { succeeds } from "../helpers/outcomes.js";
import { plainAndLiterate } from "../helpers/plain-and-literate.js";
import { CLI } from "../helpers/support.js";

const counting = (name) => `globalThis.counts["${name}"] = (globalThis.counts["${name}"] ?? 0) + 1;\n`;
const library = (name) =>
  `${counting(name)}import inner from "marked-cjs";\nexport const named = typeof inner;\nexport default function main() {}`;

const LIBRARIES = {
  "lib.ts": library("ts"),
  "lib.mts": `${library("mts")}\nexport const url = import.meta.url.includes("/lib.m");`,
  "lib.cts": library("cts"),
  "script.js": library("js"),
  "assigned.cts": `${counting("assigned")}export = { named: 1 };`,
  "data.json": '{ "named": 1 }',
};
const PACKAGES = {
  "node_modules/plain-cjs/index.js": "module.exports = function plain() {};\nmodule.exports.named = 1;",
  "node_modules/marked-cjs/index.js":
    "exports.__esModule = true;\nexports.default = function marked() {};\nexports.named = 1;",
  "node_modules/dual/package.json": '{ "exports": { "import": "./a.mjs", "require": "./a.cjs" } }',
  "node_modules/dual/a.mjs": 'export const named = "imported";\nexport default 1;',
  "node_modules/dual/a.cjs": 'exports.named = "required";',
};
const SPECIFIERS = [
  ...["./lib.js", "./lib", "./lib.mjs", "./lib.cjs", "./script.js", "./assigned.cjs", "./data.json"],
  ...["plain-cjs", "marked-cjs", "dual"],
];
const IMPORTS = {
  default: (from) => `import got from "${from}";\nglobalThis.outcome = got;`,
  named: (from) => `import { named } from "${from}";\nglobalThis.outcome = named;`,
  both: (from) => `import got, { named } from "${from}";\nglobalThis.outcome = { got, named };`,
  namespace: (from) => `import * as got from "${from}";\nglobalThis.outcome = got;`,
  dynamic: (from) => `export {};\nglobalThis.outcome = import("${from}");`,
  require: (from) => `import got = require("${from}");\nglobalThis.outcome = got;`,
};

const IMPORTERS = ["ts", "mts", "cts", "js"].flatMap((extension) =>
  Object.entries(IMPORTS)
    .filter(([kind]) => kind !== "require" || extension !== "js")
    .flatMap(([kind, write]) =>
      SPECIFIERS.map((from) => [`${kind}-of-${from.replace(/\W+/g, "-")}-in-${extension}.${extension}`, write(from)]),
    ),
);

/** Loads each importer in turn, and prints what it got, by name. */
const driver = (importers) => `globalThis.counts = {};
const shape = (value, depth = 0) =>
  Object(value) !== value ? value
  : [typeof value, typeof value === "function" && value.name, ...["got", "named", "url", "default"].map((key) => depth < 2 && shape(value[key], depth + 1))];
const results = {};
for (const name of ${JSON.stringify(importers.map(([name]) => `./${name.replace(/ts$/, "js")}`))}) {
  try {
    await import(name);
    results[name] = shape(await globalThis.outcome) ?? null;
  } catch {}
}
console.log(JSON.stringify({ results, counts: globalThis.counts }));
export {};`;

/** Without `esModuleInterop`, tsc's output gets `undefined` for these. litmap gives the module. */
const LACKS_DEFAULT = /(?:default|both)-of-+(?:assigned|data|plain|dual)/;

const SETTINGS = {
  commonjs: { module: "commonjs" },
  "commonjs without esModuleInterop": { module: "commonjs", esModuleInterop: false },
  nodenext: { module: "nodenext" },
  esnext: { module: "esnext" },
};

for (const type of [undefined, "commonjs", "module"]) {
  for (const [name, options] of Object.entries(SETTINGS)) {
    // Node cannot run what tsc makes of these.
    if (type === (options.module === "commonjs" ? "module" : "commonjs") && name !== "nodenext") continue;
    test(`every kind of import, with "module" ${name} and "type" ${type}`, async () => {
      // Either format may be the first to reach a library.
      const importers = name === "nodenext" ? IMPORTERS.toReversed() : IMPORTERS;
      const { plain, literate } = plainAndLiterate(
        { ...LIBRARIES, ...Object.fromEntries(importers), "main.mts": driver(importers) },
        { ...options, allowJs: true, resolveJsonModule: true },
        { ...PACKAGES, "package.json": JSON.stringify({ type }) },
      );
      const runs = [
        plain.finish(process.execPath, ["out/main.mjs"]),
        literate.finish(process.execPath, [CLI, "run", "doc.md"]),
      ];
      const [expected, actual] = (await Promise.all(runs)).map(({ stdout, stderr }) =>
        JSON.parse(stdout || assert.fail(stderr)),
      );
      const ran = Object.keys(expected.results);
      assert.ok(ran.length > 50, `only ${ran.length} of tsc's programs ran`);
      const differences = ran
        .filter((one) => options.esModuleInterop !== false || !LACKS_DEFAULT.test(one))
        .map((one) => [one, JSON.stringify(expected.results[one]), JSON.stringify(actual.results[one])])
        .filter(([, theirs, ours]) => theirs !== ours);
      assert.deepEqual(
        differences.map((one) => one.join(" ")),
        [],
      );
      assert.deepEqual(new Set(Object.values(actual.counts)), new Set([1]));
    });
  }
}

const EXPORTS = {
  "main.ts": [
    'import * as all from "./all.js";',
    'import unnamed, { count, bump, late, "odd name" as odd, tag, self, Box, third, loop } from "./forms.js";',
    'import { Face, Mood } from "./enums.js";',
    'import "./ping.js";',
    "const before = { count, late };",
    "bump();",
    "const shadow = (count: string, { tag = count } = {}) => { for (const late of [tag]) return late; };",
    "console.log(Object.keys(all).sort(), all.inner.count, all.renamed, typeof all.first, all.viaImport);",
    'console.log(before, count, late, odd, loop, tag`x`, self(), new Box().size, third, unnamed(), shadow("own"));',
    "console.log(Object.values(Face), Mood.Glad);",
  ].join("\n"),
  "forms.ts": [
    "#!/usr/bin/env node",
    "export let count = 1, { second, third = second } = { second: count + 1, third: undefined };",
    "let hidden = 0, key;",
    'export { hidden as late, hidden as "odd name", key as loop };',
    "export function bump(exports = 1) { count += exports; const old = hidden++; [hidden] = [hidden + old + 1]; for (key in { k: 0 }); }",
    "export function tag(this: unknown, [text]: TemplateStringsArray) { return [typeof this, text]; }",
    "export const self = function (this: unknown) { return typeof this; };",
    "export class Box { size = count; }",
    "export default function () { return { count }; }",
    "export interface Shape {}",
  ].join("\n"),
  "all.ts": [
    'import { count, Shape } from "./forms.js";',
    'export * from "./forms.js";',
    'export * as inner from "./forms.js";',
    'export { count as renamed, default as first, Shape as Outline } from "./forms.js";',
    'export { Only } from "./types.js";',
    'export { Stats, EOL } from "./node.js";',
    "export { count as viaImport, Shape as Form };",
  ].join("\n"),
  "types.ts": 'console.log("types were loaded");\ntype Only = 1;\nexport { Only };',
  "node.ts": 'export type Stats = 1;\nexport { EOL } from "node:os";',
  "enums.ts":
    'export enum Face { Smile }\nexport enum Face { Frown = 2 }\nexport namespace Mood { export const Glad = "glad"; }',
  "ping.ts": 'import { pong } from "./pong.js";\nexport function ping() { return "ping"; }\nconsole.log(pong);',
  "pong.ts": 'import { ping } from "./ping.js";\nexport const pong = `${ping()} pong`;',
};

test("every form of export means in CommonJS, and under require, what it means in an ES module", () => {
  const sources = { ...EXPORTS, "required.cts": 'import "./main.js";' };
  const { plain, literate } = plainAndLiterate(
    sources,
    { module: "nodenext" },
    { "package.json": '{ "type": "module" }' },
  );
  const { stdout, stderr } = plain.exec(process.execPath, ["out/main.js"]);
  assert.match(stdout, /^ping pong\n[\s\S]*glad\n$/, stderr);
  for (const entry of ["main.ts", "required.cts"]) succeeds(literate.litmap(["run", entry]), stdout);
  succeeds(literate.write({ "package.json": "{}" }).litmap(["run", "main.ts"]), stdout);
});
