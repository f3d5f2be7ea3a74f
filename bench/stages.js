// Times `check` and `tangle` on a book of 50 stages. Each chapter adds two modules, and rewrites parts of three others.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { compare, inScratchFolder, LITMAP, removing } from "./measure.js";
import { modulesDocument, TSCONFIG } from "./modules.js";

const STAGES = 50;
const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");

const modules = modulesDocument(2 * STAGES).split(/(?=Why the next lines are as they are\.\n\n```ts file=)/);
const group = (name) => new RegExp(`(?<=name="${name}"\\n)[^\`]*`);

function writeBook(book, last) {
  let final = modules.join("");
  for (let stage = 0; stage < STAGES; stage++) {
    let text = modules[2 * stage] + modules[2 * stage + 1];
    for (const n of new Set(stage === 0 ? [] : [0, stage, 2 * stage - 1])) {
      const name = `group ${n}.${stage % 10}`;
      const code = `for (const row of this.rows.slice(${stage})) {\n  if (test(row[key])) groups.set(row[key], [row]);\n}\n`;
      text += `Why this changes.\n\n\`\`\`ts name="${name}" replace\n${code}\`\`\`\n\n`;
      final = final.replace(group(name), code);
    }
    fs.writeFileSync(path.join(book, `chapter-${stage + 1}.md`), text);
  }
  fs.writeFileSync(path.join(book, "litmap.json"), '{ "stages": ["chapter-*.md"] }');
  fs.writeFileSync(path.join(book, "tsconfig.json"), TSCONFIG);
  fs.writeFileSync(path.join(last, "litmap.json"), "{}");
  fs.writeFileSync(path.join(last, "book.md"), final);
}

inScratchFolder((cwd) => {
  const [book, last, code] = ["book", "last", "code"].map((name) => path.join(cwd, name));
  for (const folder of [book, last]) fs.mkdirSync(folder);
  writeBook(book, last);
  const litmap = (folder, ...args) => execFileSync(LITMAP[0], [LITMAP[1], ...args], { cwd: folder, encoding: "utf8" });
  if (litmap(book, "tangle", "-R", "src/table0.ts") !== litmap(last, "tangle", "-R", "src/table0.ts"))
    throw new Error("the last stage differs from the project without stages");
  litmap(book, "tangle", "--stage=all", "--out-dir", code, "--no-markers", "--map=none");
  for (const name of fs.readdirSync(code)) fs.writeFileSync(path.join(code, name, "tsconfig.json"), TSCONFIG);

  const within = (folder, command) => ["sh", "-c", 'cd "$0" && "$@"', folder, ...command];
  const eachStage = ["sh", "-c", 'for one in code/*; do "$0" "$1" -p "$one" || exit; done', process.execPath, TSC];
  const checks = { "tsc on each stage": eachStage, "litmap check": within(book, [...LITMAP, "check"]) };
  console.table(compare({ cwd, rounds: 1, commands: checks }));
  const tangles = { "tangle, without stages": last, "tangle, with stages": book };
  const commands = Object.fromEntries(
    Object.entries(tangles).map(([name, folder]) => [name, within(folder, [...LITMAP, "tangle"])]),
  );
  console.table(compare({ cwd, rounds: 11, commands, prepare: (name) => removing(tangles[name], "src", ".litmap")() }));
});
