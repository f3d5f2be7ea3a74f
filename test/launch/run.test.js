import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { fence, folder, listen, spell, until } from "../helpers/support.js";

const saying = (...names) => spell("nw", Object.fromEntries(names.map((name) => [name, `console.log("${name}");`])));

test("a document runs its only script, else main or index, else *", () => {
  for (const [chosen, ...others] of [
    ["x.ts", "x.test.ts", "x.d.ts", "notes.txt", "*"],
    ["src/main.mjs", "src/deep/main.ts", "index.ts", "x.ts"],
    ["index.ts", "x.ts", "*"],
    ["*", "x.ts", "y.ts"],
  ]) {
    assert.equal(folder({ "a.nw": saying(...others, chosen) }).litmap(["run", "a.nw"]).stdout, `${chosen}\n`);
  }
});

test("with no clear choice, the error lists the choices, and each can be run", () => {
  const project = folder({ "a.nw": saying("x.ts", "sub/y.ts") });
  const { status, stderr } = project.litmap(["run", "a.nw"]);
  assert.equal(status, 1);
  assert.match(stderr, /^a\.nw:1:1: error: the document has 2 scripts[\s\S]*: x\.ts\n[\s\S]*: sub\/y\.ts\n/);
  assert.equal(project.litmap(["run", "sub/y.ts"]).stdout, "sub/y.ts\n");
});

test("with nothing to run, a misspelt attribute is pointed out", () => {
  const { status, stderr } = folder({ "a.md": fence("ts fiel=main.ts", "1") }).litmap(["run", "a.md"]);
  assert.equal(status, 1);
  assert.match(stderr, /did you mean "file"[\s\S]*no script to run/);
});

test("only the named document is read, unless the configuration lists more", () => {
  const project = folder({
    "a.md": fence("ts file=main.ts", 'console.log("a");'),
    "b.md": fence("ts file=main.ts", 'console.log("b");'),
  });
  assert.equal(project.litmap(["run", "b.md"]).stdout, "b\n");
  assert.equal(project.write({ "litmap.json": '{ "documents": ["*.md"] }' }).litmap(["run", "b.md"]).stdout, "a\nb\n");
});

test("arguments, standard input and the exit status are passed on", () => {
  const code =
    'import fs from "node:fs";\nconsole.log(JSON.stringify([process.argv.slice(2), fs.readFileSync(0, "utf8")]));\nprocess.exitCode = 7;';
  const args = ["--help", "two words", "", "--", "$HOME"];
  const { status, stdout } = folder({ "a.md": fence("ts file=main.ts", code) }).litmap(["run", "a.md", "--", ...args], {
    input: "typed",
  });
  assert.deepEqual({ status, heard: JSON.parse(stdout) }, { status: 7, heard: [args, "typed"] });
});

async function signalled(t, code, signal) {
  const child = folder({
    "a.md": fence("ts file=main.ts", code, 'setTimeout(() => {}, 60_000);\nconsole.log("ready");'),
  }).start(["run", "a.md"]);
  t.after(() => child.kill());
  const heard = listen(child);
  await until(
    () => heard.stdout.includes("ready"),
    () => heard.stderr,
  );
  child.kill(signal);
  return once(child, "close");
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  test(`${signal} reaches the program, and one that dies of it takes litmap along`, async (t) => {
    assert.deepEqual(await signalled(t, `process.on("${signal}", () => process.exit(9));`, signal), [9, null]);
    assert.deepEqual(await signalled(t, "", signal), [null, signal]);
  });
}

test("--inspect opens the inspector on loopback, in the program alone, and says when the port is taken", async (t) => {
  const code =
    'import { url } from "node:inspector";\nimport { fork } from "node:child_process";\nconsole.log(url());\nif (!process.send) fork(process.argv[1]);';
  const project = folder({ "a.md": fence("ts file=a.mts", code) });
  assert.match(project.litmap(["run", "--inspect=0", "a.md"]).stdout, /^ws:\/\/127\.0\.0\.1:\d+\/\S+\nundefined\n$/);
  const server = createServer().listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  const { status, stdout, stderr } = project.litmap(["run", `--inspect-brk=${server.address().port}`, "a.md"]);
  assert.deepEqual({ status, stdout }, { status: 1, stdout: "" });
  assert.match(stderr, /litmap: error: cannot listen on port \d+; name another/);
});
