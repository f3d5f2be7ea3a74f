import { where } from "./support.js";
import { withTests } from "./testing.js";

/** One program for every debugger, as ES modules or as CommonJS. */
export function sample(format, type = "module") {
  const text = withTests(format, {
    "main.ts": [
      'import { Worker } from "node:worker_threads";',
      'import { area } from "./shapes.js";',
      'const atLoad: string = "main";',
      "const seen: number[] = [];",
      "for (let side = 1; side <= 4; side++) {",
      "  const got = area(side);",
      "  <<remember it>>",
      "  seen.sort();",
      "}",
      "let count = 0;",
      "<<count one>>",
      "<<count one>>",
      "if (count) {",
      "  <<count one>> ",
      "}",
      'console.log(atLoad, seen.join(), "counted", count);',
      'new Worker("./worker.ts", { workerData: 21 });',
    ].join("\n"),
    "remember it": "seen.push(got);",
    "count one": "count += 1;",
    "shapes.ts": [
      'export const unit: string = "cm";',
      "export function area(side: number): number {",
      "  <<work out the area>>",
      "}",
    ].join("\n"),
    "work out the area": "// A square.\nlet result = side;\n<<square it>>\nreturn result;",
    "square it": "result *= side;",
    "worker.ts":
      'import * as threads from "node:worker_threads";\nconst twice: number = threads.workerData * 2;\nconsole.log("worker", twice);',
    "test: squares": 'import { area } from "./shapes.js";\nconst nine = area(3);\nnine; // => 9',
    "test: another": "const other = 1;",
  });
  const name = `doc.${format}`;
  const line = (needle) => Number.parseInt(where(text, needle), 10);
  return {
    name,
    text,
    line,
    at: (needle) => `${name}:${line(needle)}`,
    files: { [name]: text, "package.json": JSON.stringify({ type }) },
  };
}

/** Each format, and each kind of module. */
export const VARIANTS = [
  ["md", "module"],
  ["nw", "commonjs"],
];
