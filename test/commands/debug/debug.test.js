import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { sample, VARIANTS } from "../../helpers/debugged.js";
import { folder, isAlive, listen, spell, until, where } from "../../helpers/support.js";
import { withTests } from "../../helpers/testing.js";

/** Types commands into the debugger through a pipe. `stops` are `why DOC:LINE`, and `values` what `print` said. */
function debugged(project, args, ...commands) {
  const { status, stdout, stderr } = project.litmap(["debug", ...args], {
    input: commands.join("\n"),
    timeout: 60_000,
  });
  const stops = Array.from(
    stdout.matchAll(/^([A-Z].*?) at (\S+:\d+):\d+.*\n +\d+ \|/gm),
    ([, why, at]) => `${why} ${at}`,
  );
  const values = Array.from(stdout.matchAll(/^\(litmap\) p(?:rint)? .*\n(.*)/gm), (match) => match[1]);
  return { status, stdout, stderr, stops, values };
}

const breaks = (...places) => places.flatMap((place) => ["--break", place]);

for (const [format, type] of VARIANTS) {
  describe(`.${format}, as ${type}`, () => {
    const { name, files, at, line } = sample(format, type);
    const project = folder(files);

    test("stops at load, in an import, in a nested chunk, on a condition and in a worker", () => {
      const places = [
        at("const unit"),
        at("const seen"),
        `${at("result *=")} if side === 3`,
        at('console.log("worker'),
      ];
      const { status, stderr, stdout, stops, values } = debugged(
        project,
        [name, ...breaks(...places)],
        ...["c", "print atLoad", "continue", "p [side, result]", "c", "p twice as number", "c"],
      );
      assert.deepEqual(
        { status, stderr, stops, values },
        {
          status: 0,
          stderr: "",
          stops: places.map((place, index) => `Breakpoint ${index + 1} hit ${place.split(" ")[0]}`),
          values: ["'main'", "[ 3, 3 ]", "42"],
        },
      );
      assert.match(stdout, /\nworker 42\nThe program has ended with status 0\n$/);
    });

    test("steps into a call, through its chunks and back, and shows the way there", () => {
      const { stops, stdout } = debugged(
        project,
        [name, ...breaks(at("const got"))],
        "d",
        "s",
        "n",
        "bt",
        "n",
        "n",
        "next",
        "n",
        "n",
        "step",
        "out",
        "list",
        "q",
      );
      const steps = [
        "let result",
        "result *=",
        "return result",
        "seen.push",
        "seen.sort",
        "for (let",
        "const got",
        "let result",
        "seen.push",
      ];
      assert.deepEqual(stops, [`Breakpoint 1 hit ${at("const got")}`, ...steps.map((step) => `Stopped ${at(step)}`)]);
      assert.match(stdout, new RegExp(`\n#0 ${at("result *=")}:1 \\(area\\)\n#1 ${at("const got")}:15\n\\(litmap\\)`));
      assert.match(
        stdout,
        new RegExp(
          `\n  ${line("seen.push") - 1} \\| .*remember it.*\n> ${line("seen.push")} \\| seen.push\\(got\\);\n`,
        ),
      );
      assert.doesNotMatch(stdout, /counted/);
    });

    test("stops in every copy of a chunk, and only in one for its reference", () => {
      for (const place of [at("count +="), "<<count one>>"]) {
        const { stops, values } = debugged(
          project,
          [name, ...breaks(place)],
          "p count",
          "c",
          "p count",
          "c",
          "p count",
          "c",
        );
        assert.deepEqual(stops, Array(3).fill(`Breakpoint 1 hit ${at("count +=")}`));
        assert.deepEqual(values, ["0", "1", "2"]);
      }
      const second = `${name}:${line("let count") + 2}`;
      const { stops, values } = debugged(project, [name, ...breaks(second)], "p count", "c");
      assert.deepEqual({ stops, values }, { stops: [`Breakpoint 1 hit ${at("count +=")}`], values: ["1"] });
    });

    test("stops on entry to one test, and at a breakpoint in it", () => {
      const { status, stops, values, stdout } = debugged(
        project,
        [name, "--test", "^sq"],
        `b ${line("nine; //")}`,
        "c",
        "p nine",
        "c",
      );
      assert.deepEqual(
        { status, stops, values },
        {
          status: 0,
          stops: [`Stopped on entry ${at("const nine")}`, `Breakpoint 1 hit ${at("nine; //")}`],
          values: ["9"],
        },
      );
      assert.match(stdout, /✔ squares\n\n1 passed, 0 failed/);
    });

    test("stops on entry before any code has run, and lets the program finish at the end of input", () => {
      const project = folder({
        ...files,
        [name]: spell(format, { "a.ts": 'function f() {}\nconsole.log("ran");\nprocess.exitCode = 3;\nexport {};' }),
      });
      const { status, stdout } = debugged(project, [name], "b 6");
      assert.equal(status, 3);
      assert.match(
        stdout,
        /^Stopped on entry at doc\.\w+:\d:1\n.*\n.*\n\(litmap\) b 6\nBreakpoint 1 is at doc\.\w+:6\nran\n$/,
      );
    });
  });
}

describe("exceptions", () => {
  const fail =
    "function fail(why: string): never {\n  throw new Error(why);\n}\nasync function failLater(why: string) {\n  await 0;\n  fail(why);\n}";
  const caught = [
    'import assert from "node:assert";',
    'try { fail("caught"); } catch {}',
    'assert.throws(() => fail("expected"));',
    'try { await failLater("awaited"); } catch {}',
    'await failLater("handled").catch(() => {});',
    'await (async () => fail("at once"))().catch(() => {});',
    'await Promise.reject(new Error("rejected")).catch(() => {});',
    'await new Promise(() => fail("executor")).catch(() => {});',
    'await Promise.allSettled([failLater("settled")]);',
    'await assert.rejects(failLater("expected too"));',
  ].join("\n");

  for (const [situation, file, code] of [
    ["at the top of a module", "a.mts", `${caught}\nfail("real");`],
    ["in CommonJS", "a.cts", 'try { fail("caught"); } catch {}\nfail("real");'],
    ["after an await", "a.mts", 'try { await failLater("real"); } finally {}'],
    ["in a promise that is dropped", "a.mts", 'failLater("real");'],
    ["in a timer", "a.mts", 'setTimeout(() => fail("real"));'],
  ]) {
    test(`it stops at an uncaught one ${situation}, and at no caught one`, () => {
      const text = spell("md", { [file]: `${fail}\n${code}` });
      const { status, stops, values, stdout } = debugged(folder({ "a.md": text }), ["a.md"], "c", "p why", "c", "c");
      assert.deepEqual(
        { status, stops: stops.slice(1), values },
        { status: 1, stops: [`Uncaught exception a.md:${where(text, "throw new").split(":")[0]}`], values: ["'real'"] },
      );
      assert.match(stdout, /\^\nError: real\n/);
    });
  }

  test("a failed assertion stops in its test, with the test's variables", () => {
    const text = withTests("md", { "test: sums": "await 0;\nconst sum = 1 + 1;\nsum; // => 3" });
    const { status, stops, values } = debugged(folder({ "a.md": text }), ["--test", "sums"], "c", "p sum", "c", "c");
    assert.deepEqual(
      { status, stops, values },
      { status: 1, stops: ["Stopped on entry a.md:4", "Uncaught exception a.md:6"], values: ["2"] },
    );
  });
});

test("stepping follows an await, a callback and a require, and never shows Node's code", () => {
  const text = spell("md", {
    "main.cts": [
      'const lib = require("./lib.cjs");',
      'const events = new (require("node:events"))().on("x", lib.listen);',
      'events.emit("x");',
      "void lib.wait().then(() => {});",
    ].join("\n"),
    "lib.cts":
      "exports.listen = () => {\n  globalThis.heard = 1;\n};\nexports.wait = async () => {\n  await new Promise(setImmediate);\n  console.log('woke');\n};",
  });
  const at = (needle) => `a.md:${where(text, needle).split(":")[0]}`;
  const { stops } = debugged(folder({ "a.md": text }), ["a.md"], "n", "n", "s", "o", "s", "n", "q");
  assert.deepEqual(
    stops.slice(1),
    ["const events", "events.emit", "globalThis.heard", "void lib", "await new", "console.log"].map(
      (step) => `Stopped ${at(step)}`,
    ),
  );
});

test("next goes from the end of one callback to the next that runs", () => {
  const text = spell("md", {
    "a.mts":
      "setImmediate(() => console.log(1));\nsetTimeout(() => {\n  console.log(2);\n}, 2000);\nsetImmediate(() => {\n  console.log(3);\n});",
  });
  assert.deepEqual(debugged(folder({ "a.md": text }), ["a.md", "--break", "9"], "n", "n", "q").stops, [
    "Breakpoint 1 hit a.md:9",
    "Stopped a.md:10",
    "Stopped a.md:6",
  ]);
});

test("next passes over a call that catches its own exception", () => {
  const text = spell("md", {
    "a.mts": "function safe() {\n  try { JSON.parse('{'); } catch {\n    return 1;\n  }\n}\nsafe();\nconsole.log(2);",
  });
  assert.deepEqual(debugged(folder({ "a.md": text }), ["a.md"], "n", "q").stops, [
    "Stopped on entry a.md:9",
    "Stopped a.md:10",
  ]);
});

test("a breakpoint in mid-statement, on a comment, and in plain files stops where people expect", () => {
  const text = spell("nw", {
    "main.mts":
      'import "./plain.mjs";\nimport "./typed.mts";\nconsole.log(1, <<the second>>);\n// Then:\ntype T = 1;\nconsole.log("last");\ntype U = 2;',
    "the second": "2",
  });
  const project = folder({
    "a.nw": text,
    "plain.mjs": "let a = 1;\na++;\n",
    "typed.mts": "let b: number = 1;\n\nb++;\n",
  });
  const { stops, stdout } = debugged(
    project,
    ["a.nw", ...breaks("plain.mjs:2", "typed.mts:2", "<<the second>>", "a.nw:7", "a.nw:10")],
    ..."cccc",
  );
  assert.deepEqual(stops, [
    "Breakpoint 1 hit plain.mjs:2",
    "Breakpoint 2 hit typed.mts:3",
    "Breakpoint 3 hit a.nw:6",
    "Breakpoint 4 hit a.nw:9",
  ]);
  assert.match(stdout, /\nBreakpoint 5 was never set: the program never loaded the code at a\.nw:10\n/);
});

describe("mistakes", () => {
  const { name, files, at, line } = sample("md");
  const project = folder({ ...files, "other.md": spell("md", { "x.py": "pass" }) });

  test("a breakpoint on prose is refused, with the nearest code", () => {
    const prose = line("seen.push") - 3;
    const { status, stdout, stderr } = debugged(project, [name, ...breaks(`${name}:${prose}`)]);
    assert.deepEqual({ status, stdout }, { status: 1, stdout: "" });
    assert.equal(
      stderr.split("\n")[0],
      `${name}:${prose}:1: error: this line is not code; the nearest code is on line ${prose + 3}`,
    );
  });

  test("a wrong command says why, and the session goes on", () => {
    const wrong = {
      jump: 'unknown command jump; type "help" to list the commands',
      "next 3": "next does not take an argument",
      "b <<square itt>>": "chunk <<square itt>> is not defined; did you mean <<square it>>?",
      "b doc.md:999": `there is no line 999; doc.md has lines 1 to ${files[name].split("\n").length - 1}`,
      "b none.md:1": "none.md: no such file",
      "b main.ts:3": "main.ts is generated; set the breakpoint in its document instead (litmap locate finds the line)",
      "b other.md:4": "<<x.py>> never runs, because no JavaScript or TypeScript file or test uses it",
      "b soon": 'invalid breakpoint soon; use DOCUMENT:LINE or <<chunk>>, optionally followed by "if CONDITION"',
      "b 6 if 1 +": "1 + is not an expression: Unexpected token",
      "d 7": 'there is no breakpoint 7; type "break" to list the breakpoints',
      "p absent": "ReferenceError: absent is not defined",
    };
    const { status, stderr, stdout } = debugged(project, [name], ...Object.keys(wrong), "b");
    assert.deepEqual(
      Array.from(stderr.matchAll(/^\S+ error: (.*)/gm), (match) => match[1]),
      Object.values(wrong),
    );
    assert.equal(status, 0);
    assert.match(stdout, /There are no breakpoints\n.*counted 3/);
  });

  test("a condition that throws stops, and two breakpoints may share a place", () => {
    const { stdout, stops } = debugged(
      project,
      [name, ...breaks(`${at("result *=")} if sid > 1`, "<<square it>> if side > 1")],
      "c",
      "q",
    );
    assert.deepEqual(stops, [`Breakpoint 1 hit ${at("result *=")}`, `Breakpoint 1 and 2 hit ${at("result *=")}`]);
    assert.match(stdout, /\nThe condition of breakpoint 1 threw ReferenceError: sid is not defined\n/);
  });
});

test("the program gets its arguments, its children run freely, and it ends with the debugger", async () => {
  const code = [
    'import { fork } from "node:child_process";',
    'if (process.send) process.send("child", () => process.exit());',
    'else fork(process.argv[1]).on("message", (said) => console.error(said, process.argv[2], process.pid));',
    "setInterval(() => {}, 1000);",
  ];
  const child = folder({ "a.md": spell("md", { "a.mts": code.join("\n") }) }).start(["debug", "a.md", "--", "--flag"]);
  const heard = listen(child);
  child.stdin.write("c\n");
  const [, pid] = await until(
    () => /^child --flag (\d+)\n$/.exec(heard.stderr),
    () => heard.stderr,
  );
  child.kill();
  await once(child, "close");
  await until(() => !isAlive(pid));
});

// Without the handshake Node crashes in about one run in sixty, too seldom for a test of the status alone.
test("the debugger takes leave of a program with the closing handshake", () => {
  const tap = `
    require("node:diagnostics_channel").subscribe("net.client.socket", ({ socket }) =>
      socket.on("data", (bytes) => require("node:fs").appendFileSync("received", bytes)),
    );`;
  const project = folder({ "a.md": spell("md", { "a.mts": "process.exitCode = 7;" }), "tap.cjs": tap });
  const env = { NODE_OPTIONS: "--require ./tap.cjs" };
  assert.equal(project.litmap(["debug", "a.md"], { input: "c", env, timeout: 60_000 }).status, 7);
  const closeFrame = "\x88\0";
  assert.ok(readFileSync(project.at("received"), "latin1").includes(closeFrame));
});

test("the debugger attaches although Node is told not to print its inspector's address", () => {
  const project = folder({ "a.md": spell("md", { "main.ts": 'console.log("ran");' }) });
  const env = { NODE_OPTIONS: "--inspect-publish-uid=http" };
  assert.match(project.litmap(["debug", "a.md"], { input: "continue\n", timeout: 60_000, env }).stdout, /^ran$/m);
});
