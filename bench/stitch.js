// Times `litmap stitch` beside a tangle from a clean folder, on projects of 1 MB and on one of 4 MB, and on conflicts.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { book } from "./book.js";
import { compare, inScratchFolder, LITMAP, removing } from "./measure.js";
import { modulesDocument } from "./modules.js";

const EDITS = {
  "stitch one edit": (text) => text.slice(0, text.length >> 1) + text.slice(text.length >> 1).replace(";\n", " + 1;\n"),
  "stitch a reformat of every line": (text) =>
    text
      .replace(/^ +/gm, (indent) => indent + indent)
      .replace(/;$/gm, "")
      .replace(/(?<=^[^/\n].*) = /gm, "=")
      .replace(/^[^/\n].*/gm, "$& "),
};

const PROJECTS = [
  {
    title: "250 outputs",
    text: modulesDocument(250),
    outputs: Array.from({ length: 250 }, (_, n) => `src/table${n}.ts`),
  },
  ...[2500, 10_000].map((sections) => ({ title: "One output", text: book("md", sections), outputs: ["out.ts"] })),
];

for (const { title, text, outputs } of PROJECTS) {
  inScratchFolder((cwd) => {
    const at = (name) => path.join(cwd, name);
    const commands = {
      "tangle from a clean folder": [...LITMAP, "tangle"],
      ...Object.fromEntries(Object.keys(EDITS).map((name) => [name, [...LITMAP, "stitch"]])),
    };

    function prepare(name) {
      removing(cwd, "src", "out.ts", "out.ts.map", ".litmap")();
      fs.writeFileSync(at("book.md"), text);
      if (!(name in EDITS)) return;
      execFileSync(LITMAP[0], [LITMAP[1], "tangle"], { cwd });
      for (const file of name === "stitch one edit" ? outputs.slice(-1) : outputs) {
        const output = fs.readFileSync(at(file), "utf8");
        if (EDITS[name](output) === output) throw new Error(`${name} changes nothing`);
        fs.writeFileSync(at(file), EDITS[name](output));
      }
    }

    console.log(`${title}, from a document of ${text.length} characters`);
    console.table(compare({ cwd, rounds: 7, prepare, commands }));
  });
}

inScratchFolder((cwd) => {
  const commands = {};
  for (const count of [1000, 2000, 4000]) {
    const folder = path.join(cwd, String(count));
    const numbers = Array.from({ length: count }, (_, n) => n);
    const root = `\`\`\`ts file=a.ts\n${numbers.map((n) => `<<f${n}>>\n`).join("")}\`\`\`\n`;
    const chunks = numbers.map((n) => `\n\`\`\`ts name=f${n}\nfunction f${n}() {\n  return 0 * ${n};\n}\n\`\`\`\n`);
    fs.mkdirSync(folder);
    fs.writeFileSync(path.join(folder, "a.md"), root + chunks.join(""));
    execFileSync(LITMAP[0], [LITMAP[1], "tangle"], { cwd: folder });
    for (const [index, file] of ["a.md", "a.ts"].map((name) => path.join(folder, name)).entries())
      fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("return 0", `return ${index + 1}`));
    const reportsConflicts = 'cd "$0" && ! "$@" 2>log && grep -q "changed both" log';
    commands[`${count} conflicts`] = ["sh", "-c", reportsConflicts, folder, ...LITMAP, "stitch"];
  }
  console.table(compare({ cwd, rounds: 5, commands }));
});
