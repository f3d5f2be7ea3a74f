import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { runNotangle } from "../../build/src/commands/notangle/notangle.js";
import { runs } from "../helpers/seeds.js";
import { folder, frames, spell, where } from "../helpers/support.js";

/** Debian's examples. `NOWEB_CORPUS` names another folder of documents to compare on. */
const CORPUS = process.env.NOWEB_CORPUS ?? "/usr/share/doc/noweb/examples";
const work = folder();

function real(command, args) {
  const result = work.exec(command, args, { encoding: "latin1" });
  assert.ifError(result.error);
  return result;
}

/** The status is always the same, and so are the bytes unless a cycle has cut the output short. */
async function agree(args) {
  const theirs = real("notangle", args);
  const ours = await runNotangle(args);
  assert.equal(ours.status, theirs.status, `status of ${args.join(" ")}`);
  if (theirs.status < 2) assert.equal(ours.output.toString("latin1"), theirs.stdout, `output of ${args.join(" ")}`);
  return theirs.status;
}

test("every root of noweb's examples is the same bytes, with each kind of option", async (t) => {
  const names = fs.readdirSync(CORPUS, { recursive: true }).filter((name) => name.endsWith(".nw"));
  let clean = 0;
  let all = 0;
  for (const file of names.map((name) => path.join(CORPUS, name))) {
    const roots = Array.from(real("noroots", [file]).stdout.matchAll(/^<<(.*)>>$/gm), (match) => match[1]);
    for (const root of roots.filter((name) => !name.includes("'"))) {
      for (const options of [[], ["-L"], ["-t8"], ["-L%F:%+1L%N", "-t4"]]) {
        all++;
        if ((await agree([`-R${Buffer.from(root, "latin1")}`, ...options, file])) === 0) clean++;
      }
    }
  }
  t.diagnostic(`${names.length} files, ${all} runs, ${clean} with status 0`);
  assert.ok(clean * 2 > all);
});

const bit = fc.constantFrom(
  ...[
    "x",
    "é",
    " ",
    "  ",
    "\t",
    "<<a>>",
    "<<b>>",
    "<<b>>",
    "<<c\td>>",
    "<<[[>>]]>>",
    "<<",
    ">>",
    "<",
    ">",
    "@<<",
    "@>>",
    "@",
    "@@",
  ],
  ...["[[", "]]", "]", "[[x]]", "@[[", "=", "\r"],
);
const tame = fc.constantFrom("x", "é", " ", "   ", "\t", "@<<", "@>>", ">>");
const text = (bits) => fc.array(bits, { maxLength: 5 }).map((all) => all.join(""));
const lines = (line, maxLength) => fc.array(line, { maxLength }).map((all) => all.map((one) => `${one}\n`).join(""));
const ending = fc.constantFrom("", "@\n", "@ prose\n", "@\tprose\n", "@ %def x\n", "@ %def x\n@ %def y\nprose\n");
const options = fc.shuffledSubarray(["-L", "-L/*%L*/", "-t", "-t0", "-t3", "-t8", "-R*", "-Ra", "-Rb"], {
  maxLength: 3,
});

async function agreeOn(texts, flags, isCut) {
  const files = Object.fromEntries(texts.map((one, index) => [`${index}.nw`, isCut ? one.replace(/\n$/, "") : one]));
  work.write(files);
  return agree([...flags, ...Object.keys(files).map(work.at)]);
}

test("generated well-formed documents are the same bytes", async () => {
  const part = (name, ...refs) => {
    const bits = refs.length > 0 ? fc.oneof(tame, fc.constantFrom(...refs)) : tame;
    return fc.tuple(lines(text(bits), 4), ending).map(([body, end]) => `<<${name}>>=\n${body}${end}`);
  };
  const document = fc
    .tuple(part("*", "<<a>>", "<<b>>"), part("b"), part("a", "<<b>>"), part("b"))
    .map((parts) => parts.join(""));
  let clean = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(document, { minLength: 1, maxLength: 2 }), options, fc.boolean(), async (...given) => {
      if ((await agreeOn(...given)) === 0) clean++;
    }),
    runs(500),
  );
  assert.ok(clean >= 400);
});

test("generated wild documents are the same bytes, or fail with the same status", async () => {
  const line = fc.oneof(
    text(bit),
    text(bit).map((name) => `<<${name}>>=`),
    text(bit).map((rest) => `@ ${rest}`),
    fc.constantFrom("<<*>>=", "@ %def "),
  );
  const document = lines(line, 4).map((body) => `<<a>>=\nA\n\ta\n<<b>>=\n<<*>>=\n${body}`);
  await fc.assert(
    fc.asyncProperty(fc.tuple(document), options, fc.boolean(), async (...given) => {
      await agreeOn(...given);
    }),
    runs(1000),
  );
});

for (const format of ["-L", '-L//#line %L "%F"%N']) {
  test(`what notangle ${format} writes runs under the loader, with columns`, () => {
    const source = spell("nw", {
      "*": "function f(n: number) {\n    <<body>>\n}\nconst r = [<<value>>, f(1)];",
      body: 'if (n) throw new Error("x");',
      value: "2",
    });
    const project = folder({ "doc.nw": source });
    project.write({ "out/main.ts": project.exec("notangle", [format, "doc.nw"]).stdout });
    assert.deepEqual(frames(project.node(["out/main.ts"]).stderr, project.dir), [
      `doc.nw:${where(source, "new Error")}`,
      `doc.nw:${where(source, "f(1)")}`,
    ]);
  });
}
