import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { folder, isAlive, listen, REGISTER, spell, until } from "../helpers/support.js";

const SERVER = [
  'import { word } from "./word.js";',
  'import { plain } from "./plain.js";',
  // Files that the program does not load. If they caused a restart, there would be no end of restarts.
  'import fs from "node:fs";\nfor (const name of ["unused.ts", "log.json"]) fs.writeFileSync(name, String(process.pid));',
  'console.log("one", word, plain, process.env.WHO, process.pid);',
  "setInterval(() => {}, 1000);",
].join("\n");

const server = () =>
  folder({
    ".env": "WHO=ann",
    "plain.ts": 'export const plain = "p1";',
    "a.md": spell("md", { "main.ts": SERVER }),
    "b.md": spell("md", { "word.ts": 'export const word = "w1";' }),
  });

function following(child, t) {
  t.after(() => child.kill());
  const heard = listen(child);
  const hears = (pattern, stream = "stdout") =>
    until(
      () => pattern.exec(heard[stream]),
      () => JSON.stringify(heard),
    );
  return { heard, hears };
}

test("run --watch restarts for each file that the program uses, survives errors, and ends the program with itself", async (t) => {
  const project = server();
  const child = project.start(["run", "--watch", "--env-file=.env", "a.md"]);
  const { heard, hears } = following(child, t);
  const [, first] = await hears(/one w1 p1 ann (\d+)/);
  assert.equal(heard.stderr, "");
  for (const [name, from, to, line] of [
    ["a.md", '"one"', '"two"', /two w1 p1 ann/],
    ["b.md", "w1", "w2", /two w2 p1 ann/],
    ["plain.ts", "p1", "p2", /two w2 p2 ann/],
    [".env", "ann", "bob", /two w2 p2 bob/],
  ]) {
    project.edit(name, from, to);
    await hears(line);
  }
  assert.equal(isAlive(first), false);
  assert.equal(heard.stdout.match(/ann|bob/g).length, 5);
  project.edit("a.md", '"two"', "\n<<absent>>\n");
  await hears(/^a\.md:\d+:\d+: error: chunk <<absent>> is not defined/m, "stderr");
  project.edit("a.md", "<<absent>>", "process.exit(3)");
  await hears(/failed \(exit status 3\); watching for changes/, "stderr");
  project.edit("a.md", "process.exit(3)", '"three"');
  const [, last] = await hears(/three w2 p2 bob (\d+)/);
  child.kill();
  await once(child, "exit");
  assert.equal(isAlive(last), false);
});

test("node --watch restarts on an edit to any document in use", async (t) => {
  const project = server();
  const { hears } = following(project.spawn(process.execPath, ["--watch", "--import", REGISTER, "a.md"]), t);
  await hears(/one w1/);
  // Node does not say when it has begun to watch a file, so the edit is saved until Node notices.
  const edited = project.read("b.md").replace("w1", "w2");
  const saves = setInterval(() => project.write({ "b.md": edited }), 500);
  t.after(() => clearInterval(saves));
  await hears(/Restarting/);
  clearInterval(saves);
  await hears(/one w2/);
});
