// Times `litmap tangle`, with markers and maps and from a clean folder, beside `notangle -L`.
//
//   node bench/tangle.js [SECTIONS]
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { book } from "./book.js";
import { compare, inScratchFolder, LITMAP, removing } from "./measure.js";

inScratchFolder((cwd) => {
  for (const format of ["nw", "md"])
    fs.writeFileSync(path.join(cwd, `book.${format}`), book(format, Number(process.argv[2] ?? 25_000)));
  console.log(
    `book.nw has ${fs.statSync(path.join(cwd, "book.nw")).size} bytes; Node ${process.version}; ${os.cpus().length} cores`,
  );
  const prepare = removing(cwd, "out.ts", "out.ts.map", ".litmap");
  const commands = {
    "notangle -L book.nw": ["notangle", "-L", "-Rout.ts", "book.nw"],
    "litmap tangle book.nw": [...LITMAP, "tangle", "book.nw"],
    "litmap tangle book.md": [...LITMAP, "tangle", "book.md"],
  };
  console.table(compare({ cwd, rounds: 21, prepare, commands }));
});
