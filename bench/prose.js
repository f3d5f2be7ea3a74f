// Times `check` on a project with 1,000 mentions and 200 quotations, against the same project without them.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { compare, inScratchFolder, LITMAP } from "./measure.js";
import { modulesDocument, TSCONFIG } from "./modules.js";

const MODULES = 100;

inScratchFolder((cwd) => {
  const prose = Array.from({ length: MODULES }, (_, n) => {
    const mentions = `[\`Table${n}\`] keeps [\`Table${n}.rows\`] in [\`src/table${n}.ts\`], as [\`src/table${n}.ts#Table${n}\`] and [\`Table${n}.pick1\`].\n\n`;
    const quotations = [`Table${n}.pick0`, `Table${n}.pick1`].map(
      (name) => `\`\`\`ts source=src/table${n}.ts#${name}\n\`\`\`\n\n`,
    );
    return mentions + mentions + quotations.join("");
  });
  const commands = {};
  for (const name of ["without", "with"]) {
    const folder = path.join(cwd, name);
    fs.mkdirSync(folder);
    fs.writeFileSync(path.join(folder, "tsconfig.json"), TSCONFIG);
    fs.writeFileSync(path.join(folder, "book.md"), modulesDocument(MODULES));
    if (name === "with") fs.writeFileSync(path.join(folder, "guide.md"), prose.join(""));
    execFileSync(LITMAP[0], [LITMAP[1], "check", "--update", "--strict"], { cwd: folder, stdio: "pipe" });
    commands[`check, ${name} mentions and quotations`] = ["sh", "-c", 'cd "$0" && "$@"', folder, ...LITMAP, "check"];
  }
  console.table(compare({ cwd, rounds: 7, commands }));
});
