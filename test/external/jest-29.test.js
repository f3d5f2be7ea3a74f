import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { linkToolSet } from "../helpers/external-tools.js";
import { jestWith } from "../helpers/jest-preset.js";
import { fence, where } from "../helpers/support.js";

const link = (project) => linkToolSet(project, "jest-29");

describe("Jest 29 with ts-jest", () => {
  const compilerOptions = { strict: true, target: "es2022", module: "commonjs", types: ["jest"], skipLibCheck: true };
  const tsJest = (more) =>
    jestWith({
      link,
      files: { "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, ...more } }) },
      settings: { transform: { "\\.ts$": "ts-jest" } },
    });
  tsJest({ isolatedModules: true }).testBasics();

  test("with type checking, for which it reads the disk, type errors and failures name the document", async () => {
    const { projectOf, jest } = tsJest({ lib: ["es2022"] });
    const text = [
      fence("ts file=a.test.ts", "{", "    <<slip>>", "}"),
      fence("ts name=slip", '"four".lenght;'),
      fence("ts file=b.test.ts", 'test("t", () => {', "  <<failure>>", "});"),
      fence("ts name=failure", "throw new RangeError();"),
    ].join("\nProse.\n\n");
    const { log } = await jest(projectOf({ "a.md": text }));
    assert.match(log, new RegExp(`a\\.md:${where(text, "lenght")} - error TS2551`), log);
    assert.match(log, new RegExp(`a\\.md:${where(text, "new RangeError")}\\b`), log);
  });
});

describe("Jest 29 with babel-jest", () => {
  const presets = [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"];
  jestWith({ link, files: { "babel.config.json": JSON.stringify({ presets }) } }).testBasics();
});
