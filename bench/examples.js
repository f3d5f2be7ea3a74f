// Times 1,000 examples in the doc comments of 300 files, beside the same assertions in plain test files under Vitest.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { compare, inScratchFolder, LITMAP } from "./measure.js";

const FILES = 300;
const EXAMPLES = 1000;
const MODULES = fileURLToPath(new URL("../node_modules", import.meta.url));

inScratchFolder((cwd) => {
  for (const folder of ["src", "test"]) fs.mkdirSync(path.join(cwd, folder));
  fs.symlinkSync(MODULES, path.join(cwd, "node_modules"));
  fs.writeFileSync(path.join(cwd, "package.json"), '{ "type": "module" }');
  const sources = Array.from({ length: FILES }, (_, file) => {
    const numbers = Array.from({ length: EXAMPLES }, (_, n) => n).filter((n) => n % FILES === file);
    const functions = numbers.map(
      (n) =>
        `/**\n * @example\n * add${n}([1, 2]); // => [${n + 1}, ${n + 2}]\n */\nexport const add${n} = (ns: number[]): number[] => ns.map((one) => one + ${n});\n`,
    );
    const tests = numbers.map(
      (n) => `test("add${n}", () => expect(lib.add${n}([1, 2])).toStrictEqual([${n + 1}, ${n + 2}]));\n`,
    );
    const imports = `import { expect, test } from "vitest";\nimport * as lib from "../src/m${file}.js";\n`;
    fs.writeFileSync(path.join(cwd, `src/m${file}.ts`), functions.join("\n"));
    fs.writeFileSync(path.join(cwd, `test/m${file}.test.ts`), imports + tests.join(""));
    return `src/m${file}.ts`;
  });
  const vitest = [process.execPath, "node_modules/vitest/vitest.mjs", "run"];
  const commands = {
    "vitest run": vitest,
    "vitest run, on every core": [...vitest, "--maxWorkers=100%"],
    "litmap test --examples": [...LITMAP, "test", "--examples", ...sources],
  };
  console.table(compare({ cwd, rounds: 1, commands }));
});
