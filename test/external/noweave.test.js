import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { runNotangle } from "../../build/src/commands/notangle/notangle.js";
import { runNoweave } from "../../build/src/commands/noweave/noweave.js";
import { runs } from "../helpers/seeds.js";
import { folder } from "../helpers/support.js";

const EXAMPLES = "/usr/share/doc/noweb/examples";
const work = folder();
const real = (command, args) => work.exec(command, args, { encoding: "latin1" });

/** The text of the PDF, once the references have settled. Undefined if LaTeX fails. */
function printed(latex) {
  const paper = folder({ "a.tex": Buffer.from(latex, "latin1") });
  for (let run = 0; run < 3; run++)
    if (paper.exec("pdflatex", ["-interaction=batchmode", "a.tex"]).status !== 0) return undefined;
  return paper.exec("pdftotext", ["a.pdf", "-"]).stdout;
}

async function compare(args) {
  const theirs = printed(real("noweave", args).stdout);
  if (theirs !== undefined)
    assert.equal(printed((await runNoweave(args)).output.toString("latin1")), theirs, args.join(" "));
  return theirs;
}

test("each of noweb's examples that compiles gives a PDF with the same text", async (t) => {
  const compiled = [];
  for (const name of fs.readdirSync(EXAMPLES).filter((one) => one.endsWith(".nw"))) {
    const file = `${EXAMPLES}/${name}`;
    const hasPreamble = /\\document(?:class|style)/.test(fs.readFileSync(file, "latin1"));
    if (await compare([hasPreamble ? "-delay" : "-latex", "-index", file])) compiled.push(name);
  }
  t.diagnostic(compiled.join(" "));
  assert.ok(compiled.length >= 5, compiled.join(" "));
});

test("noweb's btdefn and emptydefn give the same results", async () => {
  work.write({
    "a.nw":
      "[[sum]]\n<<*>>=\nint `sum, `a_b;\n\t<<rest>>\n@\n<<rest>>=\nsum = a_b;\n<<>>=\nsum++;\n@ \\nowebchunks\\nowebindex\n",
  });
  const args = ["-filter", "btdefn", "-filter", "emptydefn", work.at("a.nw")];
  for (const flags of [[], ["-L"], ["-t4"]])
    assert.equal(
      (await runNotangle([...flags, ...args])).output.toString(),
      real("notangle", [...flags, ...args]).stdout,
    );
  assert.match(await compare([...args, "-index"]), /Defines:/);
});

test("a filter is given what noweb would give it, and one that changes nothing changes no output", async () => {
  const marks = [
    "<<",
    ">>",
    "<<a>>",
    "<",
    ">",
    "[[",
    "]]",
    "]",
    "@",
    "@@",
    " ",
    "\t",
    "x",
    "\n",
    "\n@ ",
    "\n<<a>>=\n",
    "\n@ %def x\n",
  ];
  const texts = fc
    .array(fc.constantFrom(...marks), { maxLength: 12, size: "max" })
    .map((all) => `<<*>>=\n${all.join("")}\n<<a>>=\ny\nz\n`);
  const file = work.at("b.nw");
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      work.write({ "b.nw": text });
      const plain = await runNotangle([file]);
      fc.pre(plain.status !== 1);
      const teed = await runNotangle(["-filter", `tee ${work.at("seen")}`, file]);
      assert.equal(work.read("seen"), real("/usr/lib/noweb/markup", [file]).stdout);
      assert.deepEqual([teed.status, teed.output.toString()], [plain.status, plain.output.toString()]);
    }),
    runs(60),
  );
});
