// Times `litmap check` beside tsc on the plain files.
//
//   node bench/check.js [--typescript FOLDER] [--package FOLDER | PROJECT]
//
// --typescript names an installed `typescript` package for both to use, in place of ours. --package takes a package's
// `src/` as one document. PROJECT is a litmap project. Without either, the document is generated.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parseArgs } from "node:util";
import { compare, inScratchFolder, LITMAP } from "./measure.js";
import { modulesDocument, TSCONFIG } from "./modules.js";
import { asOneDocument } from "./one-document.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { typescript: { type: "string" }, package: { type: "string" } },
});
const PACKAGE_TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, noEmit: true, target: "esnext", module: "preserve", lib: ["esnext", "dom"] },
  include: ["src"],
});

function writing(document, tsconfig) {
  return (folder) => {
    fs.writeFileSync(path.join(folder, "book.md"), document);
    fs.writeFileSync(path.join(folder, "tsconfig.json"), tsconfig);
  };
}

function cases() {
  const [project] = positionals;
  if (project) return [[project, (folder) => fs.cpSync(project, folder, { recursive: true })]];
  if (values.package) return [[values.package, writing(asOneDocument(values.package), PACKAGE_TSCONFIG)]];
  return [1, 250].map((count) => [`${count} modules`, writing(modulesDocument(count), TSCONFIG)]);
}

/** The tsc that litmap would find from a folder. */
function tscFor(folder) {
  const manifest = createRequire(import.meta.url).resolve("typescript/package.json", {
    paths: [folder, path.dirname(LITMAP[1])],
  });
  return [process.execPath, path.join(manifest, "../bin/tsc")];
}

/** A real package may have errors under a TypeScript that is newer than it is. So the status is not what counts. */
const runningIn = (folder, command) => ["sh", "-c", 'cd "$0"; "$@" 2>&1; true', folder, ...command];

function errorCodes([command, ...args]) {
  return (spawnSync(command, args, { encoding: "utf8" }).stdout.match(/\berror:? TS\d+/g) ?? [])
    .map((found) => found.split(" ")[1])
    .sort();
}

for (const [name, fill] of cases()) {
  inScratchFolder((cwd) => {
    const [literate, plain] = ["literate", "plain"].map((one) => path.join(cwd, one));
    fs.mkdirSync(literate);
    fill(literate);
    if (values.typescript) {
      const link = path.join(literate, "node_modules/typescript");
      fs.rmSync(link, { recursive: true, force: true });
      fs.mkdirSync(path.dirname(link), { recursive: true });
      fs.symlinkSync(path.resolve(values.typescript), link);
    }
    fs.cpSync(literate, plain, { recursive: true });
    execFileSync(LITMAP[0], [LITMAP[1], "tangle", "--no-markers"], { cwd: plain });
    const commands = {
      tsc: runningIn(plain, tscFor(plain)),
      "litmap check": runningIn(literate, [...LITMAP, "check"]),
    };
    const { stdout: summary } = spawnSync(LITMAP[0], [LITMAP[1], "check"], { cwd: literate, encoding: "utf8" });
    const [theirs, ours] = Object.values(commands).map((command) => errorCodes(command).join());
    if (theirs !== ours || !summary.includes("checked the types"))
      throw new Error(`tsc found [${theirs}], and litmap [${ours}]: ${summary}`);
    console.log(`${name}: ${summary.trim()}`);
    console.table(compare({ cwd, rounds: 5, commands }));
  });
}
