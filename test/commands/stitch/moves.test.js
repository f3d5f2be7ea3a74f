// Code keeps its prose, and an edit keeps its chunk, whichever side moves things.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { FORMATS, folder, spell } from "../../helpers/support.js";

const body = (name, check = "login") =>
  `function ${name}() {\n  open();\n  ${check}();\n  close();\n  return ${name}Data;\n}`;
const indented = (code) => code.replace(/^/gm, "  ");
const [READ, WRITE, SEND] = ["read", "write", "send"].map((name) => body(name));
const CHUNKS = {
  "a.ts": "<<read it>>\n\n<<write it>>",
  "b.ts": "<<send it>>",
  "read it": READ,
  "write it": WRITE,
  "send it": SEND,
};

/** Each has new files, the chunks that the documents changed meanwhile, and the chunks that the stitch changes. */
const CASES = {
  "two functions that change places": [
    { "a.ts": `${WRITE}\n\n${READ}\n` },
    {},
    { "a.ts": "<<write it>>\n\n<<read it>>" },
  ],
  "a function that is moved and edited": [
    { "a.ts": `${WRITE}\n\n${body("read", "admin")}\n` },
    {},
    { "a.ts": "<<write it>>\n\n<<read it>>", "read it": body("read", "admin") },
  ],
  "a function that moves to another file": [
    { "a.ts": `${WRITE}\n`, "b.ts": `${SEND}\n\n${READ}\n` },
    {},
    { "a.ts": "<<write it>>", "b.ts": "<<send it>>\n\n<<read it>>" },
  ],
  "a function that moves into a new block": [
    { "a.ts": `${WRITE}\n\nnamespace N {\n${indented(READ)}\n}\n` },
    {},
    { "a.ts": "<<write it>>\n\nnamespace N {\n  <<read it>>\n}" },
  ],
  "a comment and a decorator above a function": [
    { "a.ts": `${READ}\n\n/**\n * Writes.\n */\n@log({\n  all: true,\n})\n${WRITE}\n` },
    {},
    { "write it": `/**\n * Writes.\n */\n@log({\n  all: true,\n})\n${WRITE}` },
  ],
  "an edit to a shared line, while the references change places": [
    { "a.ts": `${READ}\n\n${body("write", "admin")}\n` },
    { "a.ts": "<<write it>>\n\n<<read it>>" },
    { "write it": body("write", "admin") },
  ],
  "an edit to a chunk that the documents moved to another file": [
    { "a.ts": `${body("read", "admin")}\n\n${WRITE}\n` },
    { "a.ts": "<<write it>>", "b.ts": "<<read it>>\n<<send it>>" },
    { "read it": body("read", "admin") },
  ],
  "an edit to code that the documents moved to a chunk of another name": [
    { "a.ts": `${body("read", "admin")}\n\n${WRITE}\n` },
    { "a.ts": "<<write it>>\n\n<<read it>>", "read it": WRITE, "write it": READ },
    { "write it": body("read", "admin") },
  ],
  "a move in the file, while the documents edit the moved chunk": [
    { "a.ts": `${WRITE}\n\n${READ}\n` },
    { "read it": body("read", "admin") },
    { "a.ts": "<<write it>>\n\n<<read it>>" },
  ],
};

function edited(format, chunks, files, meanwhile) {
  const project = folder({ [`a.${format}`]: spell(format, chunks) });
  project.litmap(["tangle"]);
  return project.write({ ...files, [`a.${format}`]: spell(format, { ...chunks, ...meanwhile }) });
}

for (const format of FORMATS)
  describe(`stitching in ${format} carries`, () => {
    for (const [name, [files, meanwhile, stitched]] of Object.entries(CASES))
      test(name, () => {
        const project = edited(format, CHUNKS, files, meanwhile);
        const { status, stderr } = project.litmap(["stitch"]);
        assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
        assert.equal(project.read(`a.${format}`), spell(format, { ...CHUNKS, ...meanwhile, ...stitched }));
      });
  });

/** Each has chunks, a new file, the chunks that the documents changed meanwhile, and the error. */
const REFUSED = {
  "an edit to a shared line, while its function moves within one chunk": [
    { "a.ts": `${READ}\n${WRITE}` },
    `${READ}\n${body("write", "admin")}\n`,
    { "a.ts": `${WRITE}\n${READ}` },
    /changed on one side and moved on the other/,
  ],
  "two chunks within a line that change places": [
    { "a.ts": "f(<<the width>>, <<the height>>);", "the width": "w * 2", "the height": "h + 1" },
    "f(h + 1, w * 2);\n",
    {},
    /<<the width>> seems to have moved/,
  ],
  "the deletion of a chunk's code that the documents changed": [
    CHUNKS,
    `${WRITE}\n`,
    { "read it": body("read", "admin") },
    /changed both here and in its document/,
  ],
};

for (const [name, [chunks, file, meanwhile, message]] of Object.entries(REFUSED))
  test(`stitch refuses ${name}`, () => {
    const project = edited("md", chunks, { "a.ts": file }, meanwhile);
    const before = project.snapshot();
    const { status, stderr } = project.litmap(["stitch"]);
    assert.equal(status, 1);
    assert.match(stderr, message);
    assert.deepEqual(project.snapshot(), before);
  });
