import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { folder } from "../helpers/support.js";
import { diagnosticsOf, outputsOf } from "../helpers/tangled.js";

function chain(levels, refer, leaf) {
  const links = Array.from(
    { length: levels },
    (_, i) => `<<${i === 0 ? "a.txt" : `c ${i}`}>>=\n${refer(`<<c ${i + 1}>>`)}\n`,
  );
  return { "a.nw": `${links.join("")}<<c ${levels}>>=\n${leaf}` };
}

const TOO_LARGE = ["a.nw:1:1: error: <<a.txt>> would take the output past the limit of 256 MiB"];

test("chunks nest 1,000 deep, and no deeper", () => {
  assert.deepEqual(outputsOf(chain(1000, (next) => next, "x\n")), { "a.txt": "x\n" });
  for (const levels of [1001, 100_000]) {
    assert.deepEqual(diagnosticsOf(chain(levels, (next) => next, "x\n")), [
      "a.nw:2002:1: error: chunks are nested more than 1000 levels deep",
    ]);
  }
});

test("a doubling chain is refused before it is expanded, even one of empty chunks", () => {
  assert.deepEqual(diagnosticsOf(chain(999, (next) => `${next}\n${next}`, "x\n")), TOO_LARGE);
  assert.deepEqual(diagnosticsOf(chain(60, (next) => next + next, "")), TOO_LARGE);
});

test("indentation counts towards the size", () => {
  assert.deepEqual(diagnosticsOf(chain(1, (next) => " ".repeat(30_000) + next, "x\n".repeat(10_000))), TOO_LARGE);
});

test("the size is that of all outputs together", () => {
  const outputs = Array.from({ length: 300 }, (_, i) => `<<${i}.txt>>=\n<<a mebibyte>>\n`).join("");
  assert.match(
    diagnosticsOf({ "a.nw": `${outputs}<<a mebibyte>>=\n${"x".repeat(2 ** 20)}\n` })[0],
    /<<255\.txt>> would take the output past/,
  );
});

test("a huge or binary file is refused, by tangle and by notangle", () => {
  const project = folder({ "huge.nw": "", "image.md": Buffer.from([0x89, 0x50, 0, 0xff]) });
  fs.truncateSync(project.at("huge.nw"), 128 * 2 ** 20 + 1);
  assert.match(
    project.litmap(["tangle", "huge.nw"]).stderr,
    /^huge\.nw:1:1: error: the document is larger than the limit of 128 MiB/,
  );
  assert.match(project.litmap(["notangle", "huge.nw"]).stderr, /^huge\.nw:1:1: error: the document is larger/);
  assert.match(project.litmap(["tangle", "image.md"]).stderr, /^image\.md:1:1: error: the file is not text/);
});

test("each command refuses what is past a limit in a small heap, with its place", () => {
  const inputs = {
    doubling: [chain(999, (next) => `${next}\n${next}`, "x\n")["a.nw"], /past the limit/],
    empty: [chain(60, (next) => next + next, "")["a.nw"], /past the limit/],
    deep: [chain(20_000, (next) => next, "x\n")["a.nw"], /nested more than/],
    cycle: ["<<a.txt>>=\n<<b>>\n<<b>>=\n<<c>>\n<<c>>=\n<<b>>\n", /contains itself/],
  };
  for (const [name, [text, reason]] of Object.entries(inputs)) {
    const project = folder({ "a.nw": text.replace("a.txt", "a.ts") });
    const commands =
      name === "doubling"
        ? ["tangle", "run", "test", "debug", "check", "build", "notangle -Ra.ts"]
        : ["tangle", "notangle -Ra.ts"];
    for (const command of commands) {
      const { status, stderr } = project.litmap([...command.split(" "), "a.nw"], {
        env: { NODE_OPTIONS: "--max-old-space-size=512" },
      });
      assert.ok(
        status > 0 && reason.test(stderr) && /^a\.nw:\d+:\d+: error: /.test(stderr),
        `${name}, ${command}: ${stderr.slice(0, 500)}`,
      );
    }
  }
});
