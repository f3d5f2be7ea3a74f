import assert from "node:assert/strict";
import { test } from "node:test";
import { whichSideChanged } from "../../build/src/write/sides/decide.js";
import { mergeTexts } from "../../build/tangle/diff/merge.js";

const codeOf = ([a, b]) => `a = ${a}\nfirst()\nsecond()\nb = ${b}\n`;
const VALUES = [0, 1, 2].flatMap((a) => [0, 1, 2].map((b) => [a, b]));
const decide = (evidence) => whichSideChanged({ earlier: [], merges: [], ...evidence });

/** The values after a command that follows the finding, or undefined if it refuses. */
function outcomeOf(evidence) {
  const finding = decide(evidence);
  if (finding.side === "documents") return evidence.documents;
  const merged = finding.side === "file" ? mergeTexts(finding.base.code, evidence.file, evidence.documents) : undefined;
  return merged?.clashes.length === 0 ? merged.text : undefined;
}

/** Each value that one side changed. Undefined if both changed one in different ways. */
function rightOutcome(base, file, documents) {
  const values = base.map((was, at) =>
    file[at] === was ? documents[at] : [was, file[at]].includes(documents[at]) ? file[at] : undefined,
  );
  return values.includes(undefined) ? undefined : codeOf(values);
}

function* everyHistory() {
  for (const other of VALUES)
    for (const base of VALUES)
      for (const file of VALUES) for (const documents of VALUES) yield { other, base, file, documents };
}

test("with one known base, every pair of edits is merged rightly, from whichever evidence names that base", () => {
  for (const { base, file, documents } of everyHistory())
    for (const source of ["sealed", "checkedOut", "written"]) {
      const evidence = { file: codeOf(file), documents: codeOf(documents), [source]: { code: codeOf(base) } };
      assert.equal(outcomeOf(evidence), rightOutcome(base, file, documents), JSON.stringify(evidence));
    }
});

test("a file that was restored without a trace, and edited in another place, never reverts the documents", () => {
  let refused = 0;
  for (const { other: written, base, file, documents } of everyHistory()) {
    const isEditedElsewhere = base.every((value, at) => value === written[at] || value === file[at]);
    if (!isEditedElsewhere) continue;
    const versions = { written: { code: codeOf(written) }, earlier: [{ code: codeOf(base) }] };
    const outcome = outcomeOf({ file: codeOf(file), documents: codeOf(documents), ...versions });
    if (outcome === undefined) refused++;
    else assert.equal(outcome, rightOutcome(base, file, documents), JSON.stringify({ written, base, file, documents }));
  }
  assert.ok(refused > 0);
});

test("an older version does not stand in the way of an edit that takes nothing back", () => {
  for (const { other, base, file, documents } of everyHistory()) {
    const takesBack = other.some((value, at) => value !== base[at] && [file[at], documents[at]].includes(value));
    const versions = { written: { code: codeOf(base) }, earlier: [{ code: codeOf(other) }] };
    const evidence = { file: codeOf(file), documents: codeOf(documents), ...versions };
    if (!takesBack) assert.equal(outcomeOf(evidence), rightOutcome(base, file, documents), JSON.stringify(evidence));
  }
});

test("a map that seals an unknown version outweighs every known one", () => {
  const evidence = { file: codeOf([0, 1]), documents: codeOf([0, 0]), written: { code: codeOf([0, 0]) } };
  assert.equal(decide(evidence).side, "file");
  assert.equal(decide({ ...evidence, sealed: { code: undefined } }).side, "unknown");
});

test("conflict markers are git's work only around the lines of two unedited outputs", () => {
  const conflicted = (line) => `${line}\n<<<<<<< HEAD\nb = 1\n||||||| base\nb = 0\n=======\nb = 2\n>>>>>>> side\n`;
  const evidence = { documents: "a\nb = 3\n", written: { code: "a\nb = 1\n" }, merges: [["a\nb = 1\n", "a\nb = 2\n"]] };
  assert.equal(decide({ ...evidence, file: conflicted("a") }).side, "git");
  assert.equal(decide({ ...evidence, file: conflicted("a\nby hand") }).side, "conflict");
  assert.equal(decide({ ...evidence, file: conflicted("a"), merges: [] }).side, "conflict");
});
