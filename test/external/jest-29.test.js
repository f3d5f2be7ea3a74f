import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { linkToolSet } from "../helpers/external-tools.js";
import { jestWith } from "../helpers/jest-preset.js";
import { fence } from "../helpers/support.js";

const link = (project) => linkToolSet(project, "jest-29");

describe("Jest 29 with ts-jest", () => {
  const compilerOptions = { target: "es2022", module: "commonjs", types: ["jest"], skipLibCheck: true };
  const tsJest = (more) =>
    jestWith({
      link,
      files: { "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, ...more } }) },
      settings: { transform: { "\\.ts$": "ts-jest" } },
    });
  tsJest({ isolatedModules: true }).testBasics();

  test("a type error names the document", async () => {
    const { projectOf, jest } = tsJest({ lib: ["es2022"] });
    const text = `Prose.\n\n${fence("ts file=a.test.ts", "{", "    <<slip>>", "}")}${fence("ts name=slip", '"four".lenght;')}`;
    assert.match((await jest(projectOf({ "a.md": text }))).log, /a\.md:9:8 - error TS2551/);
  });
});

describe("Jest 29 with babel-jest", () => {
  const presets = [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"];
  jestWith({ link, files: { "babel.config.json": JSON.stringify({ presets }) } }).testBasics();
});
