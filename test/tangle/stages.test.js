import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Document } from "../../build/tangle/document.js";
import { expand } from "../../build/tangle/expand.js";
import { buildProgram, readDocument } from "../../build/tangle/program.js";
import { runs } from "../helpers/seeds.js";
import { fence } from "../helpers/support.js";
import { checkSpans, diagnosticsOf, outputsOf } from "../helpers/tangled.js";

const stage = (name) => `<!-- litmap: stage ${name} -->\n\n`;
const programOf = (documents, options) =>
  buildProgram(
    Object.entries(documents).map(([path, text]) => readDocument(new Document(path, text))),
    options,
  );
const filesOf = ({ outputs }) => Object.fromEntries(outputs.map(({ path, chunk }) => [path, expand(chunk).text]));
const stagesOf = (documents) => {
  const program = programOf(documents);
  return Object.fromEntries(program.stages.map((one) => [one.name, filesOf(program.at(one))]));
};

const NAMES = ["a.ts", "b.ts", "c0", "c1", "c2", "c3", "c4"];
const headerOf = (name) => (name.endsWith(".ts") ? `ts file=${name}` : `ts name=${name}`);

/** A block refers only to names after its own, so there is no cycle. */
const block = fc.record({
  name: fc.nat(NAMES.length - 1),
  replaces: fc.boolean(),
  lines: fc.array(fc.tuple(fc.constantFrom("text", "alone", "indented", "inline"), fc.nat(9)), { maxLength: 3 }),
});
const book = fc.record({
  base: fc.array(block, { maxLength: 2 }),
  stages: fc.array(fc.record({ isNewDocument: fc.boolean(), blocks: fc.array(block, { maxLength: 5 }) }), {
    minLength: 1,
    maxLength: 6,
  }),
});

/** Numbers the blocks, and makes sure that each replacement and each reference has a chunk. */
function blocksOf({ base, stages }) {
  const all = [base, ...stages.map(({ blocks }) => blocks)].flatMap((blocks, at) =>
    blocks.map((one) => ({ ...one, stage: at - 1 })),
  );
  return all.map(({ name, replaces, lines, stage }, index) => {
    const targets = NAMES.filter((_, at) => at > Math.max(name, 1) && all.some((other) => other.name === at));
    const code = lines.map(([kind, pick], line) => {
      const reference = `<<${targets[pick % targets.length]}>>`;
      const forms =
        targets.length > 0 ? { alone: reference, indented: `  ${reference}`, inline: `f(${reference});` } : {};
      return forms[kind] ?? `b${index}_${line};`;
    });
    const isFirst = all.findIndex((other) => other.name === name) === index;
    return { name: NAMES[name], code, stage, replaces: replaces && stage >= 0 && !isFirst };
  });
}

/** The project without stages that is left once the later text and the replaced parts are deleted. */
function plainAt(blocks, at) {
  const written = blocks.filter(({ stage }) => stage <= at);
  const left = written.filter(
    (one, index) => !written.slice(index + 1).some((later) => later.name === one.name && later.replaces),
  );
  const isRemoved = ({ name }) => {
    const own = left.filter((one) => one.name === name);
    return name.endsWith(".ts") && own[0].replaces && own.every(({ code }) => code.length === 0);
  };
  const text = left.filter((one) => !isRemoved(one)).map(({ name, code }) => fence(headerOf(name), ...code));
  // A chunk that only a later stage defines is empty until then.
  const later = NAMES.slice(2).filter((name) => !left.some((one) => one.name === name));
  return programOf({ "plain.md": [...text, ...later.map((name) => fence(headerOf(name)))].join("\n") });
}

test("each stage equals the plain project that is made by deleting the later text and the replaced parts", () => {
  const seen = { replaced: 0, removed: 0, unused: 0 };
  fc.assert(
    fc.property(book, (shape) => {
      const blocks = blocksOf(shape);
      const textAt = (at) =>
        blocks
          .filter(({ stage }) => stage === at)
          .map(({ name, code, replaces }) => fence(headerOf(name) + (replaces ? " replace" : ""), ...code))
          .join("\n");
      const documents = {};
      const listed = [];
      for (const [at, { isNewDocument }] of shape.stages.entries()) {
        // Their paths sort backwards, so only the list gives their order.
        if (isNewDocument || at === 0) listed.push(`${9 - at}.md`);
        const isMarked = !isNewDocument || shape.stages[at + 1]?.isNewDocument === false;
        documents[listed.at(-1)] = `${documents[listed.at(-1)] ?? ""}${isMarked ? stage(`s${at}`) : ""}${textAt(at)}\n`;
      }
      const program = programOf({ ...documents, "z.md": textAt(-1) }, { stages: { listed } });
      assert.equal(program.stages.length, shape.stages.length);
      const unused = new Set(blocks.map(({ name }) => name).filter((name) => !name.endsWith(".ts")));
      for (const one of program.stages) {
        const [staged, plain] = [program.at(one), plainAt(blocks, one.index)];
        assert.deepEqual(filesOf(staged), filesOf(plain));
        for (const { chunk } of staged.outputs) checkSpans(expand(chunk));
        const idle = plain.diagnostics.map(({ message }) => /<<(.*?)>>/.exec(message)[1]);
        for (const { name, stage } of blocks) if (stage <= one.index && !idle.includes(name)) unused.delete(name);
        seen.removed += Number(
          one.index > 0 && staged.outputs.length < program.at(program.stages[one.index - 1]).outputs.length,
        );
      }
      assert.deepEqual(filesOf(program), filesOf(plainAt(blocks, Infinity)));
      assert.deepEqual(
        program.diagnostics.map(({ message }) => message).sort(),
        [...unused].sort().map((name) => `chunk <<${name}>> is not used by any generated file or test`),
      );
      seen.replaced += blocks.filter(({ replaces }) => replaces).length;
      seen.unused += unused.size;
    }),
    runs(1000),
  );
  assert.ok(Math.min(...Object.values(seen)) > 20, JSON.stringify(seen));
});

test("text before a marker is a stage only if it has a chunk, and a marker that is shown as code is none", () => {
  const shown = `${fence("md", stage("a"))}\nWrite \`${stage("b").trim()}\`.\n\n    ${stage("c")}`;
  const marked = `{/* litmap: stage the end */}\n\n${fence("ts file=a.ts", "2;")}`;
  assert.deepEqual(stagesOf({ "a.md": shown + marked }), { "the end": { "a.ts": "2;\n" } });
  assert.deepEqual(stagesOf({ "a.md": fence("ts file=a.ts", "1;") + marked }), {
    "a.md": { "a.ts": "1;\n" },
    "the end": { "a.ts": "1;\n2;\n" },
  });
});

test("a replacement keeps its chunk's file name and mode, and a noweb chunk is no file while nothing refers to it", () => {
  const program = programOf(
    {
      "1.nw": "<<helper>>=\nh\n<<run.sh>>=\none\n@\n",
      "2.md": fence("sh name=main file=go.sh mode=755", "<<helper>>") + fence("sh name=run.sh replace", "two"),
      "3.md": fence("sh name=main replace", "three"),
    },
    { stages: { listed: ["1.nw", "2.md", "3.md"] } },
  );
  assert.deepEqual(filesOf(program.at(program.stages[0])), { "run.sh": "one\n" });
  assert.deepEqual(filesOf(program), { "run.sh": "two\n", "go.sh": "three\n" });
  assert.deepEqual([program.outputs[1].mode, program.diagnostics], [0o755, []]);
});

test("two chunks may change places from one stage to the next", () => {
  const first = fence("ts file=a.ts", "<<x>>") + fence("ts #x", "x(<<y>>);") + fence("ts #y", "1");
  const second =
    fence("ts file=a.ts replace", "<<y>>") + fence("ts #y replace", "y(<<x>>);") + fence("ts #x replace", "2");
  assert.deepEqual(outputsOf(stage("one") + first + stage("two") + second), { "a.ts": "y(2);\n" });
});

test("each mistake is reported at its place, with the stage that has it", () => {
  const file = fence("ts file=a.ts", "<<total>>") + fence("ts name=total", "1;");
  const fixed = stage("two") + fence("ts name=total replace", "2;");
  for (const [text, expected] of [
    [
      stage("one") + file + stage("two") + fence("ts name=totl replace", "<<total>>"),
      /^a.md:11:17: error: there is nothing to replace/,
    ],
    [stage("one") + file + stage("one"), /^a.md:9:1: error: there are two stages named "one"/],
    [stage("One") + file + stage("one"), /^a.md:9:1: error: .* the same folder/],
    [stage("all") + file, /^a.md:1:1: error: a stage cannot be named "all"/],
    [stage("../up") + file, /^a.md:1:1: error: .* cannot name a folder/],
    [stage("one") + file.replace("1;", "<<total>>") + fixed, /^a.md:7:1: error: .*contains itself.* \(at stage one\)$/],
    [stage("one") + file.replace("1;", "<<nope>>") + fixed, /^a.md:7:1: error: .*not defined \(at stage one\)$/],
    [file + fence("ts name=total replace", "2;"), /^a.md:7:18: warning: replace has no effect outside a stage/],
    [stage("one") + file + fence("ts name=total replce", "2;"), /^a.md:9:18: warning: unknown attribute "replce"/],
    ...["litmap: stgae one", "litmap stage one", "litmpa: stage one", "Litmap: Stage: one"].map((words) => [
      `<!-- ${words} -->\n\n${file}`,
      /^a.md:1:1: error: this stage marker is misspelled/,
    ]),
  ])
    assert.match(diagnosticsOf(text).find((one) => !one.includes("not used")) ?? "", expected, text);
});
