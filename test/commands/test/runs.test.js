import assert from "node:assert/strict";
import { once } from "node:events";
import { describe, test } from "node:test";
import { fence, folder, isAlive, listen, until, where } from "../../helpers/support.js";
import { passes, tested, withTests } from "../../helpers/testing.js";

const IMPORTS = 'import { after, before, describe, test } from "node:test";\n';

function failuresOf(parts, ...args) {
  const text = withTests("md", parts);
  const result = tested(folder({ "doc.md": text }), ...args);
  assert.deepEqual({ status: result.status, stderr: result.stderr }, { status: 1, stderr: "" });
  return { ...result, at: (needle) => `doc.md:${where(text, needle)}` };
}

test("failures in a worker, a timer, a callback and an unawaited promise are all reported, each once, at its line", () => {
  const { failures, at } = failuresOf({
    "test: at once": [
      'import { readFile } from "node:fs";',
      'import { Worker } from "node:worker_threads";',
      'new Worker("./worker.ts");',
      'for (const _ of [1, 2]) setTimeout(() => { throw new Error("timer"); });',
      'readFile(".", () => { throw new Error("callback"); });',
      'void (async () => { throw new Error("promise"); })();',
      "await new Promise((resolve) => setTimeout(resolve, 100));",
    ].join("\n"),
    "test: too late": 'setTimeout(() => { throw new Error("late"); }, 300);',
    "worker.ts": 'const n: number = 1;\n  throw new Error("worker");',
  });
  const expected = ["timer", "timer", "callback", "promise", "late", "worker"].map((name) =>
    at(`new Error("${name}")`),
  );
  assert.deepEqual(failures.map(({ frames }) => frames[0]).sort(), expected.sort());
});

test("a failure in the set-up, in a hook, of a value that is no error, or with a cause is reported", () => {
  const { failures, at } = failuresOf({
    "test setup": 'throw new Error("set-up");',
    "test: never": "",
    "a.test.ts": `${IMPORTS}describe("suite", () => {\n  before(() => { throw new Error("hook"); });\n  test("inner", () => {});\n});\ntest("value", () => { throw 7; });\ntest("cause", () => { throw new Error("outer", { cause: new Error("root") }); });`,
  });
  const byName = Object.fromEntries(failures.map((failure) => [failure.name, failure]));
  assert.equal(byName["loading the file"].location, at('new Error("set-up'));
  assert.deepEqual(byName.suite.frames, [at('new Error("hook')]);
  assert.deepEqual(
    [byName.value.location, byName.value.message.split("\n")[0]],
    [at('test("value'), "A value that is not an Error was thrown: 7"],
  );
  assert.deepEqual(byName.cause.frames, [at('new Error("outer'), at('new Error("root')]);
});

describe("a hung test times out at its own location", () => {
  for (const [how, code] of Object.entries({
    "waiting for nothing": "await new Promise(() => {});",
    "with a live timer": "await new Promise(() => setInterval(() => {}, 50));",
  })) {
    test(`${how}, and the next still runs`, () => {
      const { tests, at } = failuresOf({ "test: hangs": code, "test: next": "" }, "--timeout", "300");
      assert.deepEqual(
        tests.map(({ name, ok, location }) => [name, ok, location]),
        [
          ["hangs", false, at('```ts test="hangs')],
          ["next", true, undefined],
        ],
      );
      assert.match(tests[0].message, /timed out after 300ms/);
    });
  }

  test("in a loop that never yields, in a chunk or in a suite", () => {
    const file = `${IMPORTS}describe("s", () => {\n  test("fine", () => {});\n  test("spins too", () => { for (;;); });\n});`;
    const { tests, at } = failuresOf(
      { "test: fine": "", "test: spins": "for (;;);", "test: unreached": "", "z.test.ts": file },
      "--timeout",
      "300",
    );
    assert.deepEqual(
      tests.map(({ ok, location }) => [ok, location]),
      [
        [true, undefined],
        [false, at('```ts test="spins')],
        [true, undefined],
        [false, at('test("spins too')],
      ],
    );
  });

  test("but a test's own longer timeout holds", () => {
    const file = `${IMPORTS}test("slow", { timeout: 20_000 }, () => new Promise((resolve) => setTimeout(resolve, 1600)));`;
    passes(tested(folder({ "a.test.ts": file }), "--timeout", "200"), "slow");
  });
});

test("a test that ends the process fails, even with status 0", () => {
  const { failures, at } = failuresOf({ "test: fine": "", "test: exits": "process.exit(0);", "test: unreached": "" });
  assert.deepEqual(
    failures.map(({ location }) => location),
    [at('```ts test="exits')],
  );
});

test("a root after hook may close what keeps the process alive, and what nothing closes is stopped with a warning", () => {
  const open = `${IMPORTS}const timer = setInterval(() => {}, 50);\ntest("a", () => {});\n`;
  const closed = tested(folder({ "a.test.ts": `${open}after(() => clearInterval(timer));` }), "--timeout", "1000");
  const leaked = tested(folder({ "a.test.ts": open }), "--timeout", "300");
  for (const result of [closed, leaked]) passes(result, "a");
  assert.deepEqual(
    [closed, leaked].map(({ stdout }) => stdout.includes("kept the process alive")),
    [false, true],
  );
});

describe("no process outlives the run", { skip: process.platform !== "linux" }, () => {
  const SPAWNS = [
    'import { spawn } from "node:child_process";',
    'import fs from "node:fs";',
    'const pids = [false, true].map((detached) => spawn("sleep", ["600"], { detached, stdio: "inherit" }).pid);',
    'fs.writeFileSync("pids", [process.pid, ...pids].join(" "));',
  ];
  const pidsOf = (project) => (project.has("pids") ? project.read("pids").split(" ").filter(Boolean) : []);

  test("after a timeout", async () => {
    const project = folder({ "doc.md": fence("ts test=t", ...SPAWNS, "for (;;);") });
    assert.equal(tested(project, "--timeout", "1000").status, 1);
    assert.equal(pidsOf(project).length, 3);
    await until(() => !pidsOf(project).some(isAlive));
  });

  for (const [signal, ending] of [
    ["SIGINT", [130, null]],
    ["SIGTERM", [143, null]],
  ]) {
    test(`after ${signal}`, async () => {
      const project = folder({ "doc.md": fence("ts test=t", ...SPAWNS, "for (;;);") });
      const child = project.start(["test"]);
      await until(() => pidsOf(project).length === 3);
      assert.ok(pidsOf(project).every(isAlive));
      child.kill(signal);
      assert.deepEqual(await once(child, "exit"), ending);
      await until(() => !pidsOf(project).some(isAlive));
    });
  }
});

test("files run in parallel, and each one's console output stays together", () => {
  const talker = (own, other) =>
    withTests("md", {
      [`test: ${own}`]: `import fs from "node:fs";\nconsole.log("${own}1");\nfs.writeFileSync("${own}", "");\nwhile (!fs.existsSync("${other}")) await new Promise((resolve) => setTimeout(resolve, 10));\nconsole.error("${own}2");\nconsole.log("${own}3");`,
    });
  const result = tested(folder({ "a.md": talker("a", "b"), "b.md": talker("b", "a") }));
  passes(result, "a", "b");
  assert.match(result.stdout, /# a1\n# a2\n# a3\n[\s\S]*# b1\n# b2\n# b3\n/);
});

describe("choosing tests", () => {
  const project = folder({
    "a.md": withTests("md", {
      "test: a one": "",
      "test: a two": "",
      "out/a.spec.ts": `${IMPORTS}test("a out", () => {});`,
    }),
    "sub/b.nw": withTests("nw", { "test: b one": "" }),
    "sub/c.test.mjs": `${IMPORTS}test("c", () => {});\ntest.skip("d");\ntest.todo("e");`,
    "node_modules/p/x.test.js": "throw 1;",
    "empty.md": "Words.\n",
  });
  project.litmap(["tangle"]);
  const PLAIN = ["c", "d # SKIP", "e # TODO"];

  test("all are found once, or those of what is named", () => {
    passes(tested(project), "a one", "a two", "a out", "b one", ...PLAIN);
    passes(tested(project, "a.md"), "a one", "a two", "a out");
    passes(tested(project, "sub"), "b one", ...PLAIN);
    passes(tested(project, "out/a.spec.ts", "sub/c.test.mjs"), "a out", ...PLAIN);
  });

  test("--name and --shard take a share", () => {
    passes(tested(project, "--name", "^. one$"), "a one", "b one");
    passes(tested(project, "--shard", "1/2"), "a one", "a two", "b one");
    passes(tested(project, "--shard", "2/2"), "a out", ...PLAIN);
    passes(tested(project, "--shard", "9/9"));
  });

  test("finding none fails", () => {
    for (const [args, message] of [
      [["empty.md"], /no tests were found/],
      [["--name", "absent"], /no test name matches absent/],
    ]) {
      const { status, stderr } = tested(project, ...args);
      assert.equal(status, 1);
      assert.match(stderr, message);
    }
    assert.equal(tested(folder({ "a.test.ts": "" })).status, 1);
  });

  test("a wrong flag is a usage error", () => {
    for (const args of ["--name (", "--shard 3/2", "--timeout soon", "--reporter x", "absent.test.ts"]) {
      assert.equal(project.litmap(["test", ...args.split(" ")]).status, 2, args);
    }
  });
});

test("--watch runs again when a document or a plain file changes", async (t) => {
  const project = folder({
    "doc.md": withTests("md", { "test: t": 'import { n } from "./lib/n.js";\nn; // => 1' }),
    "lib/n.ts": "export const n = 1;",
  });
  const child = project.start(["test", "--watch", "doc.md"]);
  t.after(() => child.kill());
  const heard = listen(child);
  const ends = (summary) =>
    until(
      () => heard.stdout.endsWith(`${summary}\nwatching for changes\n`),
      () => heard.stdout,
    );
  await ends("1 passed, 0 failed");
  project.edit("lib/n.ts", "1", "2");
  await ends("0 passed, 1 failed");
  project.edit("doc.md", "=> 1", "=> 2");
  await ends("1 passed, 0 failed");
});
