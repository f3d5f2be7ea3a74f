import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { tangle } from "litmap";
import { readText } from "../../build/src/platform/decode.js";
import { DiagnosticError } from "../../build/src/platform/errors.js";
import { Workspace } from "../../build/src/workspace/workspace.js";
import { stitch } from "../../build/src/write/stitch/stitch.js";
import { tangleProject } from "../../build/src/write/tangle.js";
import { documentsOf, ENCODINGS, edits, project, withRandomEdits } from "../helpers/literate.js";
import { runs } from "../helpers/seeds.js";
import { folder } from "../helpers/support.js";

const withoutBlanks = (text) => text.replace(/^[ \t]+$/gm, "").replace(/^\n$/, "");
const withoutOurs = (text) => text.replace(/^\/\/#(?:line \d+ "d\d\.\w+"| sourceMappingURL=.*)\n/gm, "");

function bytesIn({ dir, at }) {
  const names = fs.readdirSync(dir, { recursive: true }).filter((name) => fs.statSync(at(name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, fs.readFileSync(at(name), "latin1")]));
}

/** A document's bytes, less the code of its chunks and the length of their fences. */
function proseOf(bytes, encoding) {
  const units = encoding === "UTF-16BE" ? Buffer.from(bytes).swap16() : bytes;
  const text = units.toString(encoding.startsWith("UTF-16") ? "utf16le" : "latin1");
  return text
    .replace(/^([^\n`~]*)(([`~])\3{2,})(x (?:file|name)=.*\r?\n)[\s\S]*?^([ >]*)\2(?=\r?\n)/gm, "$1$3$4$5")
    .replace(/^(<<c[ \d][^>]*>>=\r?\n)[\s\S]*?^@(?=\r?\n)/gm, "$1");
}

/** The chunks that the outputs have more than one copy of. */
function isShared(documents) {
  const references =
    Object.values(documents)
      .join("")
      .match(/<<c \d>>(?!=)/g) ?? [];
  return new Set(references).size < references.length;
}

/** Tangles, edits the first output and perhaps the documents, and stitches. Says whether the edit was carried. */
function check(given, list, addsToDocuments) {
  const { encoding, lineEnd, extension } = given;
  const save = (documents) =>
    Object.fromEntries(
      Object.entries(documents).map(([name, text]) => [name, ENCODINGS[encoding](text.replaceAll("\n", lineEnd))]),
    );
  let documents = documentsOf(given);
  const place = folder(save(documents));
  const workspace = new Workspace({ root: place.dir, named: [] });
  assert.deepEqual(tangleProject(workspace.projects, workspace.selection).diagnostics, []);
  const name = `c0.${extension}`;
  const original = withoutOurs(place.read(name));
  const edited = withRandomEdits(original, list);
  // Whether the file is unedited, or emptied, is tested elsewhere.
  fc.pre(edited !== original && /\S/.test(edited));
  place.write({ [name]: edited });
  let wanted = edited;
  if (addsToDocuments) {
    const [first, second] = Object.keys(documents);
    const added = second.endsWith("nw") ? `<<${name}>>=\nzzz\n@\n` : `\`\`\`x file="${name}"\nzzz\n\`\`\`\n`;
    documents = { [first]: `More prose.\n\n${documents[first]}`, [second]: documents[second] + added };
    place.write(save(documents));
    wanted = `${edited}zzz\n`;
    fc.pre(/\S/.test(original));
  }

  const before = bytesIn(place);
  try {
    assert.deepEqual(stitch(workspace).diagnostics, []);
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    assert.deepEqual(bytesIn(place), before);
    return false;
  }
  const sources = Object.keys(documents).map((path) => ({ path, text: readText(place.at(path)).document.text }));
  const { text } = tangle(sources, { markers: false }).outputs.find(({ path }) => path === name);
  assert.equal(withoutOurs(place.read(name)), text);
  if (!isShared(documents)) assert.equal(withoutBlanks(text), withoutBlanks(wanted));
  // Other copies change too, but every new word must be there.
  else for (const word of new Set(wanted.split(/\s+/))) assert.ok(original.includes(word) || text.includes(word), word);
  for (const path of Object.keys(documents)) {
    const bytes = fs.readFileSync(place.at(path));
    assert.equal(proseOf(bytes, encoding), proseOf(Buffer.from(before[path], "latin1"), encoding));
    if (lineEnd === "\r\n" && !encoding.startsWith("UTF-16"))
      assert.doesNotMatch(bytes.toString("latin1"), /(?<!\r)\n/);
  }
  return true;
}

for (const [sides, addsToDocuments, share] of [
  ["an output", false, 0.65],
  ["an output and its documents", true, 0.5],
]) {
  test(`random edits to ${sides} are carried exactly, with the prose unchanged, or change no file`, () => {
    const carried = [];
    fc.assert(
      fc.property(project, edits, (given, list) => void carried.push(check(given, list, addsToDocuments))),
      runs(500),
    );
    assert.ok(
      carried.filter(Boolean).length > share * carried.length,
      `${carried.filter(Boolean).length} of ${carried.length}`,
    );
  });
}

test("the check of the prose notices a change to a prefix, and none to the code", () => {
  const prose = (text) => proseOf(Buffer.from(text), "UTF-8");
  const text = 'Prose.\n\n> ```x file="a"\n> one\n> ```\n';
  assert.equal(prose(text.replace("one", "two")), prose(text));
  assert.notEqual(prose(text.replace("> ```\n", ">```\n")), prose(text));
});
