// Times what every save and every command pays for: `node bench/edit-loop.js [PACKAGE [DOCUMENT]]`.
// PACKAGE is a folder whose `src/` is to be one document. By default that is litmap's own.
// DOCUMENT is a noweb document that cuts the same files in another way. It is compared with noweb too.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { book } from "./book.js";
import { compare, env, LITMAP, median, removing } from "./measure.js";
import { asOneDocument } from "./one-document.js";

const ROUNDS = 15;
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-bench-"));
const tangle = [...LITMAP, "tangle"];

function project(name, files) {
  const cwd = path.join(scratch, name);
  fs.mkdirSync(cwd);
  for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, file), text);
  return cwd;
}

/** Starts a watcher. `says` waits until it has printed some text. */
function watcher(cwd, [command, ...args]) {
  const child = spawn(command, args, { cwd, env, stdio: ["ignore", "pipe", "ignore"] });
  let said = "";
  child.stdout.on("data", (bytes) => {
    said += bytes;
  });
  async function says(text) {
    while (!said.includes(text)) await once(child.stdout, "data");
    said = "";
  }
  return { says, stop: () => child.kill() && once(child, "exit") };
}

/** The time from a save until the output that was edited is replaced on disk. */
async function timeSaves(cwd, edit) {
  const file = path.join(cwd, "book.nw");
  const text = fs.readFileSync(file, "utf8");
  const at = text.indexOf("\nexport ", text.length >> 1) + 1;
  const output = path.join(cwd, [...text.slice(0, at).matchAll(/^<<(src\/.*)>>=$/gm)].at(-1)[1]);
  const { says, stop } = watcher(cwd, [...tangle, "--watch"]);
  await says("watching");
  const times = [];
  for (let round = 1; round <= ROUNDS; round++) {
    await setTimeout(500);
    const [{ ino }, start] = [fs.statSync(output), performance.now()];
    fs.writeFileSync(file, text.slice(0, at) + edit(round) + text.slice(at));
    while (fs.statSync(output).ino === ino) await setTimeout(1);
    times.push(performance.now() - start);
    await says("watching");
  }
  await stop();
  fs.writeFileSync(file, text);
  return median(times);
}

function timeCleanTangle(cwd, folder) {
  const names = fs.readdirSync(path.join(folder, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  console.log(
    `One document of ${(fs.statSync(path.join(cwd, "book.nw")).size / 1e6).toFixed(1)} MB, with ${names.length} outputs`,
  );
  function clean() {
    removing(cwd, "src", ".litmap")();
    // noweb makes no folders.
    for (const name of names) fs.mkdirSync(path.join(cwd, "src", path.dirname(name)), { recursive: true });
  }
  const commands = { "noweb -t": ["noweb", "-t", "book.nw"], "litmap tangle, from a clean folder": tangle };
  const cold = compare({ cwd, rounds: ROUNDS, prepare: clean, commands });
  console.table(cold);
  return cold[1].ms;
}

async function timeTangles(folder) {
  const cwd = project("large", { "book.nw": asOneDocument(folder, "nw") });
  const cleanMs = timeCleanTangle(cwd, folder);
  const unchanged = { "node -e 0": [process.execPath, "-e", "0"], "litmap tangle, with nothing changed": tangle };
  console.table(compare({ cwd, rounds: ROUNDS * 2, commands: unchanged }));
  const edits = {
    "a save that changes a line": (round) => `/* ${round} */ `,
    "a save that adds a line, and so moves the later markers": (round) => "//\n".repeat(round),
  };
  const rows = [];
  for (const [name, edit] of Object.entries(edits)) {
    const ms = await timeSaves(cwd, edit);
    rows.push({ name, ms: Math.round(ms), "ratio to a clean tangle": Number((ms / cleanMs).toFixed(2)) });
  }
  console.table(rows);
}

function timeMarkdownWeave(folder) {
  const cwd = project("markdown", { "book.md": asOneDocument(folder) });
  const commands = {
    "litmap tangle, from a clean folder": tangle,
    "litmap weave --format markdown": [...LITMAP, "weave", "--format=markdown", "--out-dir=woven"],
  };
  console.table(compare({ cwd, rounds: ROUNDS, prepare: removing(cwd, "src", "woven", ".litmap"), commands }));
}

/** The time from a save until the restarted program prints, with the two watchers taking turns. */
async function timeRestarts() {
  const program = (word) => `const word: string = "${word}";\nconsole.log(word);\nsetInterval(() => {}, 1000);\n`;
  const tools = {
    "tsx watch": {
      command: [process.execPath, fileURLToPath(import.meta.resolve("tsx/cli")), "watch", "main.ts"],
      file: "main.ts",
      text: program,
    },
    "litmap run --watch": {
      command: [...LITMAP, "run", "--watch", "small.md"],
      file: "small.md",
      text: (word) => `${book("md", 10)}\n\`\`\`ts file=main.ts\n${program(word)}\`\`\`\n`,
    },
  };
  const running = Object.entries(tools).map(([name, { command, file, text }]) => {
    const cwd = project(name, { "package.json": '{ "type": "module" }', [file]: text("started") });
    return {
      name,
      times: [],
      save: (word) => fs.writeFileSync(path.join(cwd, file), text(word)),
      ...watcher(cwd, command),
    };
  });
  for (const { says } of running) await says("started");
  for (let round = 0; round < ROUNDS; round++) {
    for (const { times, save, says } of running) {
      await setTimeout(500);
      const start = performance.now();
      save(`round ${round}`);
      await says(`round ${round}`);
      times.push(performance.now() - start);
    }
  }
  await Promise.all(running.map(({ stop }) => stop()));
  const ratioOf = (times) => Number(median(times.map((time, round) => time / running[0].times[round])).toFixed(2));
  console.table(running.map(({ name, times }) => ({ name, ms: Math.round(median(times)), ratio: ratioOf(times) })));
}

try {
  const folder = process.argv[2] ?? fileURLToPath(new URL("..", import.meta.url));
  await timeTangles(folder);
  if (process.argv[3]) timeCleanTangle(project("other", { "book.nw": fs.readFileSync(process.argv[3]) }), folder);
  timeMarkdownWeave(folder);
  await timeRestarts();
} finally {
  fs.rmSync(scratch, { recursive: true });
}
