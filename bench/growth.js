// Times `litmap tangle` on inputs of several shapes, each beside itself at a tenth of the size.
import fs from "node:fs";
import path from "node:path";
import { book } from "./book.js";
import { compare, inScratchFolder, LITMAP, removing } from "./measure.js";

const fence = (info, code) => `Why.\n\n\`\`\`ts ${info}\n${code}\n\`\`\`\n\n`;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** Each gives the documents for a size of 1 or 10. */
const SHAPES = {
  "one document of 100 MB": (size) => [book("md", 25_000 * size)],
  "2,000 documents": (size) =>
    times(
      200 * size,
      (n) => fence(`file=out/${n}.ts`, `export const a = <<value ${n}>>;`) + fence(`name="value ${n}"`, n),
    ),
  "a line of 10 MB": (size) => [
    fence("file=out/a.ts", "f(<<x>>, 'some words', 1); ".repeat(37_000 * size)) + fence("name=x", "x"),
  ],
  "a chunk of 50,000 parts": (size) => [
    times(5000 * size, (n) => fence("file=out/a.ts", `export const a${n} = ${n};`)).join(""),
  ],
};

const rows = [];
for (const [shape, documentsOf] of Object.entries(SHAPES)) {
  inScratchFolder((cwd) => {
    const commands = {};
    for (const size of [1, 10]) {
      fs.mkdirSync(path.join(cwd, `in${size}`));
      for (const [n, text] of documentsOf(size).entries())
        fs.writeFileSync(path.join(cwd, `in${size}`, `${n}.md`), text);
      commands[size] = [...LITMAP, "tangle", `in${size}`];
    }
    const [small, large] = compare({
      cwd,
      rounds: 3,
      prepare: removing(cwd, "out", "out.ts", "out.ts.map", ".litmap"),
      commands,
    });
    rows.push({
      shape,
      ms: large.ms,
      MB: large.MB,
      time: large.ratio,
      memory: Number((large.MB / small.MB).toFixed(1)),
    });
  });
}
console.log("Ten times the input");
console.table(rows);
