import assert from "node:assert/strict";
import { SourceMap } from "node:module";
import { test } from "node:test";
import fc from "fast-check";
import { SourceMapConsumer } from "source-map";
import { render } from "../../../build/src/maps/render.js";
import { cleanText, Document } from "../../../build/tangle/document.js";
import { Lines } from "../../../build/tangle/lines.js";
import { toDocument, toOutput } from "../../../build/tangle/mapping/positions.js";
import { buildProgram, readDocument } from "../../../build/tangle/program.js";
import { runs } from "../../helpers/seeds.js";
import { checkSpans } from "../../helpers/tangled.js";

const CHUNKS = 4;
const word = fc.constantFrom(
  "x",
  "total",
  "a_rather_long_identifier",
  "é",
  "𝒳",
  "🧵",
  " ",
  "  ",
  "\t",
  "\u00a0",
  "\u2028",
  "(",
  ";",
  "@<< ",
  "1 > 2",
);
const indent = fc.constantFrom("", "  ", "\t", " \t");

/** A line of chunk `level`, which refers only to deeper ones, so that there is no cycle. */
function lineAt(level) {
  const code = fc.array(word, { maxLength: 6 }).map((words) => words.join(""));
  if (level === CHUNKS - 1) return code;
  const reference = fc.integer({ min: level + 1, max: CHUNKS - 1 }).map((deeper) => `<<chunk ${deeper}>>`);
  const joined = (...pieces) => fc.tuple(...pieces).map((all) => all.join(""));
  return fc.oneof(
    code,
    joined(indent, reference),
    joined(code, reference, code),
    joined(code, reference, code, reference),
  );
}

const partAt = (level) =>
  fc.record({
    level: fc.constant(level),
    lines: fc.array(lineAt(level), { maxLength: 4 }),
    prefixes: fc.constantFrom(
      ["", ""],
      ["", ""],
      ["> ", "> "],
      [">", ">"],
      ["- ", "  "],
      ["  ", "  "],
      ["1. > ", "   > "],
      ["-\t", "\t"],
    ),
    isInSecond: fc.boolean(),
  });
const levels = Array.from({ length: CHUNKS }, (_, level) => level);
const program = fc.record({
  parts: fc
    .tuple(...[...levels, ...levels].map(partAt))
    .chain((parts) => fc.shuffledSubarray(parts, { minLength: parts.length })),
  formats: fc.tuple(fc.constantFrom("md", "nw"), fc.constantFrom("md", "nw")),
});

function spellPart({ level, lines, prefixes: [first, rest] }, format) {
  const name = level === 0 ? "out.ts" : `chunk ${level}`;
  if (format === "nw") return [`<<${name}>>=`, ...lines, "@ Prose 🧵.", ""].join("\n");
  const block = [...lines, "```"].map((line) => rest + line);
  return [`${first}\`\`\`ts ${level === 0 ? "file" : "name"}="${name}"`, ...block, "", "Prose 🧵.", "", ""].join("\n");
}

function tangled({ parts, formats }, save = (text) => text) {
  const readings = formats.map((format, index) => {
    const text = parts.flatMap((part) => (part.isInSecond === (index === 1) ? spellPart(part, format) : [])).join("");
    return readDocument(new Document(`docs/${index}.${format}`, cleanText(save(text))));
  });
  const { outputs, diagnostics } = buildProgram(readings);
  assert.deepEqual(
    diagnostics.filter((found) => found.severity === "error").map((found) => found.message),
    [],
  );
  return render(outputs[0].chunk, "out.ts", true);
}

test("every span's output is its source text, with markers and without", () => {
  fc.assert(
    fc.property(program, (given) => {
      const rendering = tangled(given);
      checkSpans(rendering.bare);
      checkSpans(rendering.expansion());
      assert.equal(rendering.expansion().text.replace(/^\/\/#line .*\n/gm, ""), rendering.bare.text);
    }),
    runs(600),
  );
});

test("the check of spans notices a text that has moved", () => {
  const parts = [{ level: 0, lines: ["ab"], prefixes: ["", ""], isInSecond: false }];
  const { text, spans } = tangled({ parts, formats: ["md", "md"] }).bare;
  assert.throws(() => checkSpans({ text: ` ${text}`, spans }), assert.AssertionError);
});

test("CRLF, CR and a byte-order mark change neither the output nor the map", () => {
  const saves = [
    (text) => text.replaceAll("\n", "\r\n"),
    (text) => text.replaceAll("\n", "\r"),
    (text) => `\ufeff${text}`,
  ];
  fc.assert(
    fc.property(program, fc.constantFrom(...saves), (given, save) => {
      const [clean, saved] = [tangled(given), tangled(given, save)];
      checkSpans(saved.expansion());
      assert.deepEqual([saved.bytes(), saved.map()], [clean.bytes(), clean.map()]);
    }),
    runs(200),
  );
});

test("Node reads each word and mark of the map at its place, and each marker as unmapped", () => {
  fc.assert(
    fc.property(program, (given) => {
      const rendering = tangled(given);
      const { text, spans } = rendering.expansion();
      const { sources, mappings } = rendering.map();
      const map = new SourceMap({ version: 3, names: [], sources, mappings: Buffer.from(mappings).toString() });
      const lines = Lines.ofScript(text);
      for (const { index } of text.matchAll(/[$\p{ID_Continue}]+|\S/gu)) {
        const { line, column } = lines.positionAt(index);
        const entry = map.findEntry(line, column);
        const origin = toDocument(spans, index);
        const expected = origin && { source: origin.document.path, ...origin.document.lines.positionAt(origin.offset) };
        const found = entry.originalSource && {
          source: entry.originalSource,
          line: entry.originalLine,
          column: entry.originalColumn,
        };
        assert.deepEqual(found, expected);
        if (origin) assert.ok(toOutput(spans, origin).includes(index));
      }
    }),
    runs(300),
  );
});

test("the source-map package finds each word's place, and each copy of that place", async () => {
  await fc.assert(
    fc.asyncProperty(program, async (given) => {
      const rendering = tangled(given);
      const { text, spans } = rendering.expansion();
      const { sources, mappings } = rendering.map();
      const lines = Lines.ofScript(text);
      const json = { version: 3, names: [], sources, mappings: Buffer.from(mappings).toString() };
      await SourceMapConsumer.with(json, null, (map) => {
        for (const { index } of text.matchAll(/[$\p{ID_Continue}]+|\S/gu)) {
          const { line, column } = lines.positionAt(index);
          const found = map.originalPositionFor({ line: line + 1, column });
          const origin = toDocument(spans, index);
          const expected = origin?.document.lines.positionAt(origin.offset);
          assert.deepEqual(
            [found.source, found.line, found.column],
            origin ? [origin.document.path, expected.line + 1, expected.column] : [null, null, null],
          );
          if (origin) assert.ok(map.allGeneratedPositionsFor(found).some((copy) => copy.line === line + 1));
        }
      });
    }),
    runs(200),
  );
});

test("counting from the markers leads to each line's first text", () => {
  fc.assert(
    fc.property(program, (given) => {
      const { text, spans } = tangled(given).expansion();
      let counted;
      for (const { 0: line, index } of text.matchAll(/[^\n]*\n/g)) {
        const marker = /^\/\/#line (\d+) "(.*)"/.exec(line);
        const first = line.search(/[^ \t\n]/);
        if (marker === null && first !== -1) {
          const { document, offset } = toDocument(spans, index + first);
          assert.deepEqual(counted, [document.path, document.lines.lineAt(offset) + 1]);
        }
        counted = marker ? [marker[2], Number(marker[1])] : counted && [counted[0], counted[1] + 1];
      }
    }),
    runs(300),
  );
});
