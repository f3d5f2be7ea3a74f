// Times `litmap run` and `litmap tangle` on a small document, where starting is most of the work.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { book } from "./book.js";
import { compare, inScratchFolder, LITMAP, removing } from "./measure.js";

inScratchFolder((cwd) => {
  fs.writeFileSync(path.join(cwd, "small.md"), book("md", 10));
  fs.writeFileSync(path.join(cwd, "package.json"), '{ "type": "module" }');
  const tangle = [...LITMAP, "tangle", "small.md"];
  console.log("A document of 10 sections");
  const commands = { "node -e 0": [process.execPath, "-e", "0"], "litmap tangle": tangle };
  console.table(compare({ cwd, rounds: 41, prepare: removing(cwd, "out.ts", "out.ts.map", ".litmap"), commands }));

  fs.writeFileSync(
    path.join(cwd, "plain.ts"),
    fs.readFileSync(path.join(cwd, "out.ts"), "utf8").replace(/^\/\/#.*\n/gm, ""),
  );
  const tsx = [process.execPath, fileURLToPath(import.meta.resolve("tsx/cli")), "plain.ts"];
  console.table(compare({ cwd, rounds: 21, commands: { tsx, "litmap run": [...LITMAP, "run", "small.md"] } }));
});
