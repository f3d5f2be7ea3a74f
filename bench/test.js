// Times `litmap test` beside `node --import tsx --test`, on the same 200 tests in 10 plain files.
import fs from "node:fs";
import path from "node:path";
import { compare, inScratchFolder, LITMAP } from "./measure.js";

const FILES = 10;
const TESTS_EACH = 20;

function testFile(file) {
  const tests = Array.from(
    { length: TESTS_EACH },
    (_, n) =>
      `test("sum ${file}.${n}", () => {\n  const ns: number[] = [${file}, ${n}];\n  assert.equal(sum(ns), ${file + n});\n});\n`,
  );
  return [
    'import assert from "node:assert/strict";\nimport { test } from "node:test";\nimport { sum } from "./sum.js";\n',
    ...tests,
  ].join("\n");
}

for (const type of ["module", "commonjs"]) {
  inScratchFolder((cwd) => {
    const names = Array.from({ length: FILES }, (_, file) => `${file}.test.ts`);
    for (const [file, name] of names.entries()) fs.writeFileSync(path.join(cwd, name), testFile(file));
    fs.writeFileSync(
      path.join(cwd, "sum.ts"),
      "export const sum = (ns: number[]): number => ns.reduce((a, b) => a + b, 0);\n",
    );
    fs.writeFileSync(path.join(cwd, "package.json"), JSON.stringify({ type }));
    const tsx = [process.execPath, "--import", import.meta.resolve("tsx"), "--test"];
    const commands = {
      "node --import tsx --test": [...tsx, ...names],
      "the same, two files at a time": [...tsx, "--test-concurrency=2", ...names],
      "litmap test": [...LITMAP, "test"],
      "litmap test, with an empty cache": [
        "sh",
        "-c",
        'TMPDIR=$(mktemp -d "$PWD/.tmp.XXXXXX") exec "$@" test',
        "sh",
        ...LITMAP,
      ],
    };
    console.log(`${FILES * TESTS_EACH} tests in a package of type ${type}`);
    console.table(compare({ cwd, rounds: 5, commands }));
  });
}
