import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { CLI, fence, folder, listen, spell, until } from "../helpers/support.js";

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
  assert.match(
    stderr,
    /^a\.nw:1:1: error: this document defines 2 JavaScript or TypeScript files[\s\S]*: x\.ts\n[\s\S]*: sub\/y\.ts\n/,
  );
  assert.equal(project.litmap(["run", "sub/y.ts"]).stdout, "sub/y.ts\n");
});

test("with nothing to run, a misspelt attribute is pointed out", () => {
  const { status, stderr } = folder({ "a.md": fence("ts fiel=main.ts", "1") }).litmap(["run", "a.md"]);
  assert.equal(status, 1);
  assert.match(stderr, /did you mean "file"[\s\S]*no JavaScript or TypeScript file to run/);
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
  assert.match(stderr, /litmap: error: cannot listen on port \d+; choose another port/);
});

test("with no name, the only program runs, or the choices are listed", () => {
  const project = folder({
    "app.md": spell("md", { "app.ts": 'import { n } from "./lib.js";\nconsole.log(n, process.argv.slice(2));' }),
    "lib.md": spell("md", { "lib.ts": "export const n = 1;" }),
    "README.md": "Words.\n",
  });
  assert.equal(project.litmap(["run", "--", "one", "-x"]).stdout, "1 [ 'one', '-x' ]\n");
  assert.equal(project.litmap(["run", "--", "app.md", "one"]).stdout, "1 [ 'one' ]\n");
  const { status, stderr } = project.write({ "tool.nw": saying("tool.ts") }).litmap(["run"]);
  assert.deepEqual(
    [status, stderr.split("\n")[0]],
    [2, "litmap: error: the project has several programs; specify which one to run: app.md, tool.nw"],
  );
  assert.match(folder().litmap(["run"]).stderr, /^litmap: error: found no program to run/);
});

test("Node's flags reach the program, in run and in debug", () => {
  const project = folder({
    ".env": "WHO=world",
    "setup.ts": "process.env.READY = String(1 as number);",
    "a.md": spell("md", { "main.ts": "console.log(process.env.WHO, process.env.READY, typeof gc, process.argv[2]);" }),
  });
  const flags = ["--env-file", ".env", "--import=./setup.ts", "--expose-gc", "--no-warnings"];
  assert.equal(project.litmap(["run", ...flags, "a.md", "--", "--trace-gc"]).stdout, "world 1 function --trace-gc\n");
  assert.equal(project.litmap(["run", "-r", "./setup.ts"]).stdout, "undefined 1 undefined undefined\n");
  assert.match(project.litmap(["debug", "--env-file=.env"], { input: "" }).stdout, /^world undefined/m);
  assert.match(project.litmap(["run", "--wach"]).stderr, /unknown option --wach; did you mean --watch\?/);
  assert.match(project.litmap(["run", "--check", "a.md"]).stderr, /--check cannot be used/);
});

test("a parent's IPC channel reaches the program, with either serialization", async () => {
  const echo = 'process.once("message", (got) => process.send!([got, got instanceof Date]));';
  const project = folder({ "a.md": spell("md", { "main.ts": echo }) });
  for (const serialization of ["json", "advanced"]) {
    const child = fork(CLI, ["run", "a.md"], { cwd: project.dir, serialization, execArgv: [] });
    child.send(new Date(0));
    const [[message], [status]] = await Promise.all([once(child, "message"), once(child, "exit")]);
    assert.deepEqual([message[1], status], [serialization === "advanced", 0]);
  }
});

test("--inspect in NODE_OPTIONS opens the program's inspector", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  const project = folder({ "a.md": spell("md", { "main.ts": 'console.log(require("node:inspector").url());' }) });
  const { stdout } = project.litmap(["run"], { env: { NODE_OPTIONS: `--inspect=127.0.0.1:${port}` } });
  assert.ok(stdout.startsWith(`ws://127.0.0.1:${port}/`), stdout);
});

test("an import in a comment or a string does not make one program part of another", () => {
  for (const code of [
    '// Copied from "./server.js"',
    '/* import "./server.js" */',
    "const s = 'require(\"./server.js\")';",
  ]) {
    const project = folder({ "a.md": fence("ts file=server.ts", "0;"), "b.md": fence("ts file=cleanup.ts", code) });
    const { status, stderr } = project.litmap(["run"]);
    assert.notEqual(status, 0);
    assert.match(stderr, /a\.md[\s\S]*b\.md/);
    assert.equal(project.edit("b.md", code, 'import "./server.js";').litmap(["run"]).status, 0);
  }
});

test("under Node's permission model, run names the flag that it lacks", { skip: process.version < "v24" }, () => {
  const project = folder({ "a.md": fence("ts file=main.ts", "const word: string = 'permitted';") });
  const { status, stderr } = project.litmap(["run", "--permission", "--allow-fs-read=*", "a.md"]);
  assert.equal(status, 1);
  assert.match(stderr, /--allow-addons/);
  assert.doesNotMatch(stderr, /npm has a bug/);
});
