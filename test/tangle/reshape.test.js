import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Document } from "../../build/tangle/document.js";
import { applyEdits } from "../../build/tangle/mapping/apply.js";
import { endOf } from "../../build/tangle/part.js";
import { buildProgram, readDocument } from "../../build/tangle/program.js";
import { extractChunk } from "../../build/tangle/reshape/extract.js";
import { inlineChunk } from "../../build/tangle/reshape/inline.js";
import { splitPart } from "../../build/tangle/reshape/split.js";
import { documentsOf, project } from "../helpers/literate.js";
import { runs } from "../helpers/seeds.js";
import { outputsDespiteWarnings } from "../helpers/tangled.js";

const programOf = (texts) =>
  buildProgram(Object.entries(texts).map(([name, text]) => readDocument(new Document(name, text))));

const edited = (texts, edits) =>
  Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [
      name,
      applyEdits(
        text,
        edits.filter(({ document }) => document.path === name),
      ),
    ]),
  );

/** Each gives undefined where it does not apply, and else the edits or null. `pick` chooses an item of a list. */
const ACTIONS = {
  extract(program, part, pick) {
    const { document, body } = part;
    const offsets = Array.from({ length: endOf(part) - body.start + 1 }, (_, index) => body.start + index);
    const edges = offsets.filter(
      (at) => pick([true, false]) || document.text[at] === "\n" || document.text[at - 1] === "\n",
    );
    const [start, end] = [pick(edges), pick(edges)].sort((a, b) => a - b);
    return /[^\s>]/.test(document.text.slice(start, end))
      ? (extractChunk(program, { document, start, end })?.edits ?? null)
      : undefined;
  },
  inline(program, _part, pick) {
    const { graph } = program;
    const uses = graph.select(() => true).flatMap((chunk) => [...chunk.references()]);
    const { piece, target } = pick(uses) ?? {};
    return target && (inlineChunk(program, target, pick([undefined, graph.pieces.place(piece)]))?.edits ?? null);
  },
  split(program, part, pick) {
    const { document, body } = part;
    const starts = [...document.text.slice(body.start, endOf(part)).matchAll(/\n/g)].map(
      ({ index }) => body.start + index + 1,
    );
    return starts.length > 0 ? (splitPart(program, document, pick(starts)) ?? null) : undefined;
  },
};

for (const [name, least] of [
  ["extract", 0.4],
  ["inline", 0.7],
  ["split", 0.95],
])
  test(`${name} changes no output and no prose, and is usually offered`, (t) => {
    const counts = { asked: 0, offered: 0 };
    const property = fc.property(project, fc.infiniteStream(fc.nat()), (shape, numbers) => {
      const pick = (list) => list[numbers.next().value % list.length];
      const texts = documentsOf(shape);
      const program = programOf(texts);
      const part = pick(program.readings.flatMap(({ parts }) => [...parts]).filter(({ body }) => body));
      const edits = part && ACTIONS[name](program, part, pick);
      if (edits === undefined) return;
      counts.asked++;
      if (edits === null) return;
      counts.offered++;
      const after = edited(texts, edits);
      const prose = (all) =>
        Object.values(all)
          .join("")
          .match(/^Prose.*/gm);
      assert.notDeepEqual(after, texts);
      assert.deepEqual([outputsDespiteWarnings(after), prose(after)], [outputsDespiteWarnings(texts), prose(texts)]);
    });
    fc.assert(property, runs(400));
    t.diagnostic(JSON.stringify(counts));
    assert.ok(counts.asked > 50 && counts.offered > least * counts.asked, JSON.stringify(counts));
  });
