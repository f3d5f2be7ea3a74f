// Times weaving again beside a cold weave, on one large document: `node bench/reweave.js [PACKAGE]`.
// PACKAGE is a folder whose `src/` is to be that document. BEFORE names another build's litmap.cjs to compare with.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { compare, env, LITMAP, median, removing } from "./measure.js";
import { modulesDocument } from "./modules.js";
import { asOneDocument } from "./one-document.js";
import { ownWeaveCache } from "./weave-cache.js";

const rounds = Number(process.env.ROUNDS ?? 3);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-bench-"));
const cwd = path.join(scratch, "book");
const [book, page] = ["book.md", "site/book.html"].map((name) => path.join(cwd, name));
const weave = [...LITMAP, "weave"];
const clearCache = ownWeaveCache(scratch);

/** Forgets all that earlier weaves have left. V8's compiled code stays. */
function forget() {
  removing(cwd, "site", ".litmap")();
  clearCache();
}

function inSecondHalf(text, pattern, replacement) {
  const middle = text.indexOf("\n", text.length >> 1) + 1;
  return text.slice(0, middle) + text.slice(middle).replace(pattern, replacement);
}

function siteFiles() {
  const site = path.join(cwd, "site");
  const names = fs.readdirSync(site, { recursive: true }).filter((name) => fs.statSync(path.join(site, name)).isFile());
  return new Map(names.map((name) => [name, fs.readFileSync(path.join(site, name))]));
}

/** The time from saving each kind of edit until the page has it, and until the whole site is done. */
async function timeEdits() {
  const child = spawn(weave[0], [...weave.slice(1), "--watch", "--port", "0"], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const settled = async () => {
    for (let said = ""; !said.includes("watching"); ) said += (await once(child.stdout, "data"))[0];
  };
  const edits = {
    prose: (text, word) => inSecondHalf(text, /^(?:Step \d+ of|Why the next)/m, `$& ${word}\n`),
    code: (text, word) => inSecondHalf(text, /^export class /m, `export const ${word} = 1;\n$&`),
  };
  try {
    await settled();
    const rows = [];
    for (const [kind, edit] of Object.entries(edits)) {
      const times = [];
      for (let round = 0; round < rounds; round++) {
        const word = `${kind}Edit${round}`;
        const [before, done] = [fs.statSync(page).ino, settled()];
        const start = performance.now();
        fs.writeFileSync(book, edit(fs.readFileSync(book, "utf8"), word));
        while (fs.statSync(page).ino === before && performance.now() - start < 60_000) await setTimeout(5);
        const shown = performance.now() - start;
        assert.ok(fs.readFileSync(page).includes(word));
        await done;
        times.push([shown, performance.now() - start]);
      }
      rows.push(
        [`${kind} edit, shown`, median(times.map(([shown]) => shown))],
        [`${kind} edit, all done`, median(times.map(([, all]) => all))],
      );
    }
    return rows;
  } finally {
    child.kill();
  }
}

try {
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, "litmap.json"), "{}");
  fs.writeFileSync(
    path.join(cwd, "tsconfig.json"),
    '{ "compilerOptions": { "strict": true, "types": [] }, "include": ["src"] }',
  );
  fs.writeFileSync(book, process.argv[2] ? asOneDocument(process.argv[2]) : modulesDocument(250));
  const commands = { cold: weave, unchanged: weave };
  if (process.env.BEFORE) commands["cold, with BEFORE"] = [process.execPath, path.resolve(process.env.BEFORE), "weave"];
  const table = compare({ cwd, rounds, commands, prepare: (name) => name === "unchanged" || forget() });
  const edits = (await timeEdits()).map(([name, ms]) => ({
    name,
    ms: Math.round(ms),
    ratio: Number((ms / table[0].ms).toFixed(2)),
  }));
  console.log(`Weaving one document of ${(fs.statSync(book).size / 1e6).toFixed(1)} MB`);
  console.table([...table, ...edits]);
  const edited = siteFiles();
  forget();
  await once(spawn(weave[0], weave.slice(1), { cwd, env, stdio: "ignore" }), "exit");
  const cold = siteFiles();
  const differing = [...new Set([...cold.keys(), ...edited.keys()])].filter(
    (name) => !(cold.has(name) && edited.get(name)?.equals(cold.get(name))),
  );
  assert.deepEqual(differing, [], "after the edits, the site differs from a cold weave");
} finally {
  fs.rmSync(scratch, { recursive: true });
}
