import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { folder } from "./support.js";
import { faultsOf, outputsOf } from "./tangled.js";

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
    assert.deepEqual(faultsOf(chain(levels, (next) => next, "x\n")), [
      "a.nw:2002:1: error: chunks are nested more than 1000 levels deep",
    ]);
  }
});

test("a doubling chain is refused before it is expanded, even one of empty chunks", () => {
  assert.deepEqual(faultsOf(chain(999, (next) => `${next}\n${next}`, "x\n")), TOO_LARGE);
  assert.deepEqual(faultsOf(chain(60, (next) => next + next, "")), TOO_LARGE);
});

test("indentation counts towards the size", () => {
  assert.deepEqual(faultsOf(chain(1, (next) => " ".repeat(30_000) + next, "x\n".repeat(10_000))), TOO_LARGE);
});

test("the size is that of all outputs together", () => {
  const outputs = Array.from({ length: 300 }, (_, i) => `<<${i}.txt>>=\n<<a mebibyte>>\n`).join("");
  assert.match(
    faultsOf({ "a.nw": `${outputs}<<a mebibyte>>=\n${"x".repeat(2 ** 20)}\n` })[0],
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
