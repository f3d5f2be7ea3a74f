// Times `litmap check` beside tsc on the tangled files. An argument names a project to use in place of the generated one.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { compare, inScratchFolder, LITMAP } from "./measure.js";
import { modulesDocument, TSCONFIG } from "./modules.js";

const TSC = [process.execPath, fileURLToPath(import.meta.resolve("typescript/bin/tsc"))];
const [given] = process.argv.slice(2);

for (const count of given ? [undefined] : [1, 250]) {
  inScratchFolder((cwd) => {
    if (given) fs.cpSync(given, cwd, { recursive: true });
    else fs.writeFileSync(path.join(cwd, "book.md"), modulesDocument(count));
    if (!given) fs.writeFileSync(path.join(cwd, "tsconfig.json"), TSCONFIG);
    execFileSync(LITMAP[0], [LITMAP[1], "tangle"], { cwd });
    console.log(given ?? `${count} modules`);
    console.table(compare({ cwd, rounds: 5, commands: { tsc: TSC, "litmap check": [...LITMAP, "check"] } }));
  });
}
