import { type Diagnostic, error, warning } from "../diagnostic.js";
import type { Document, Place } from "../document.js";
import { endOf, type Part, type ScriptTest, type Setting, TEST_PREFIX, TEST_SETUP } from "../part.js";
import { Parts } from "../parts.js";
import { nearest } from "../spelling.js";
import type { Dialect, Reading } from "../syntax.js";
import { type Attribute, namesChunk, readFenceHeader, readInfo } from "./attributes.js";
import { findFences } from "./fences.js";
import { isInContainer } from "./loose-fences.js";
import { lmtWarning, ordinaryFenceWarnings, swallowedWarning, synonymWarning } from "./near-misses.js";
import type { Fence, HiddenOpener } from "./open-fence.js";
import { type Candidate, markerCandidates, markerErrors } from "./stage-markers.js";

/** The attributes that we read, by the key that `readInfo` gives them. */
type Known = Partial<Record<(typeof WITH_VALUE)[number] | (typeof FLAGS)[number] | "test-setup", Attribute>>;

const WITH_VALUE = ["file", "name", "mode", "test", "runner", "expect"] as const;
/** These mean something only on a chunk. Other tools use the same words on ordinary blocks. */
const FLAGS = ["replace", "hidden"] as const;

const EXTENSION = /[^./]\.[a-z]\w*$/i;

/** YAML front matter: its first line is a key, which tells it from a document that opens with a rule. */
const FRONT_MATTER_OPENER = /^---[ \t]*\n(?=[\w"'-]+:)/;

export function frontMatterEnd(text: string): number {
  if (!FRONT_MATTER_OPENER.test(text)) return 0;
  const closer = /\n---[ \t]*(?:\n|$)/.exec(text);
  return closer ? closer.index + closer[0].length : 0;
}

function placeOfAttribute(document: Document, { start, end }: { start: number; end: number }): Place {
  return { document, start, end };
}

function slotOf(key: string): keyof Known | undefined {
  if (key === "name" || key === "#" || key === "<<") return "name";
  return key === "test-setup" ? key : WITH_VALUE.find((known) => known === key);
}

function flagOf({ key, value = "true" }: Attribute): (typeof FLAGS)[number] | undefined {
  return FLAGS.find((flag) => flag === key && value === "true");
}

/** `file=my notes.py` and `test=adds up`: the value ends at the space, which cannot have been meant. */
function withRestOfValue(
  document: Document,
  attribute: Attribute,
  all: readonly Attribute[],
  diagnostics: Diagnostic[],
): Attribute {
  const { key, value = "", start, valueStart } = attribute;
  if ((key !== "file" && key !== "test") || valueStart + value.length !== attribute.end) return attribute;
  const after = all.slice(all.indexOf(attribute) + 1);
  const stop = after.findIndex((one) => one.value !== undefined);
  const words = (stop === -1 ? after : after.slice(0, stop)).filter((one) => !flagOf(one));
  const last =
    key === "test" ? words.findLast((one) => /^\p{Ll}+$/u.test(one.key)) : words.find((one) => EXTENSION.test(one.key));
  if (last === undefined || (key === "file" && EXTENSION.test(value))) return attribute;
  const whole = document.text.slice(valueStart, last.end);
  const place = { document, start, end: last.end };
  const taken = key === "file" ? whole : value;
  diagnostics.push(
    warning(`this value contains a space but is not quoted, so it is read as "${taken}"`, place, {
      fix: `write ${key}="${whole}"`,
    }),
  );
  return { ...attribute, value: taken, end: valueStart + taken.length };
}

function gather(document: Document, attributes: readonly Attribute[], diagnostics: Diagnostic[]): Known {
  const known: Known = {};
  for (const attribute of attributes) {
    const { key, value } = attribute;
    const [slot, flag] = [slotOf(key), flagOf(attribute)];
    if (flag) known[flag] = attribute;
    else if (slot === undefined) {
      const synonym = synonymWarning(document, attribute, attributes);
      if (synonym) {
        diagnostics.push(synonym);
        continue;
      }
      const words = namesChunk(attributes) ? ["test-setup", ...FLAGS] : ["test-setup"];
      const meant = nearest(key, value === undefined ? words : WITH_VALUE, 1);
      if (meant === undefined || attributes.some((other) => other.key === meant)) continue;
      const fix = `did you mean "${meant}"?`;
      diagnostics.push(
        warning(`unknown attribute "${key}" is ignored`, placeOfAttribute(document, attribute), { fix }),
      );
    } else if (attribute.isUnclosed) {
      diagnostics.push(error(`the quote after ${key}= is never closed`, placeOfAttribute(document, attribute)));
    } else if (value || key === "<<" || key === "test-setup" || (key === "expect" && value === "")) {
      known[slot] ??= withRestOfValue(document, attribute, attributes, diagnostics);
    } else {
      const [what, fix] =
        key === "#" ? ["id", "in YAML, # starts a comment: write id: name"] : [key, `write ${key}="…"`];
      const report = value === undefined ? warning : error;
      diagnostics.push(report(`"${what}" has no value`, placeOfAttribute(document, attribute), { fix }));
    }
  }
  return known;
}

function readMode(document: Document, mode: Attribute, diagnostics: Diagnostic[]): number | undefined {
  const digits = /^(?:0o?)?([0-7]{3})$/.exec(mode.value ?? "")?.[1];
  if (digits !== undefined) return Number.parseInt(digits, 8);
  const fix = "write three octal digits, as in mode=755";
  diagnostics.push(error(`"${mode.value}" is not a valid file mode`, placeOfAttribute(document, mode), { fix }));
  return undefined;
}

function readScript(document: Document, { runner, expect }: Known, diagnostics: Diagnostic[]): ScriptTest | undefined {
  const setting = (attribute: Attribute): Setting => ({
    ...placeOfAttribute(document, attribute),
    value: attribute.value as string,
  });
  if (runner && expect) return { runner: setting(runner), expected: setting(expect) };
  const alone = runner ?? expect;
  if (alone) diagnostics.push(error("a script test needs both runner= and expect=", placeOfAttribute(document, alone)));
  return undefined;
}

function readPart(document: Document, fence: Fence, parts: Parts, diagnostics: Diagnostic[]): void {
  const header = readFenceHeader(document.text, fence.infoStart, fence.end, fence.body);
  const { language, attributes, body } = header;
  const known = gather(document, attributes, diagnostics);
  const testName = known.test ? TEST_PREFIX + known.test.value : known["test-setup"] && TEST_SETUP;
  const name = testName ?? known.name?.value ?? known.file?.value;
  if (name === undefined) {
    diagnostics.push(...ordinaryFenceWarnings(document, fence, header));
    return;
  }
  const extra = testName && (known.name ?? known.file);
  if (extra) {
    const fix = "move the code to a separate chunk, and refer to that chunk from the test";
    diagnostics.push(
      error("a test block cannot also have a chunk name or a file name", placeOfAttribute(document, extra), { fix }),
    );
  }
  if (!fence.isClosed) {
    const fix = `end it with ${document.text.slice(fence.start, fence.infoStart)}, inside the same list item or blockquote if it is in one`;
    diagnostics.push(
      warning(`the fence of chunk <<${name}>> is never closed`, placeOfAttribute(document, fence), { fix }),
    );
  }
  const part: Part = {
    document,
    start: fence.start,
    end: fence.end,
    name,
    nameStart: known.name?.valueStart,
    body,
    hasNowebHeader: known.name?.key === "<<",
    language,
    file: known.file && { ...placeOfAttribute(document, known.file), path: known.file.value as string },
    mode: known.mode && readMode(document, known.mode, diagnostics),
    script: known.test && readScript(document, known, diagnostics),
    replaces: known.replace && placeOfAttribute(document, known.replace),
    isHidden: known.hidden !== undefined,
  };
  parts.add(part);
}

const HIDDEN_BY = {
  html: ["it is part of an HTML block", "put a blank line between the HTML and the fence"],
  indentation: ["it is indented by four columns or more", "indent it less"],
  space: ["there is a non-breaking space before it", "remove that space"],
};

function hiddenChunkWarning(document: Document, opener: HiddenOpener, isEntangled: boolean): Diagnostic[] {
  if (typeof opener.by === "object") return swallowedWarning(document, opener, opener.by);
  const { attributes } = readInfo(document.text, opener.infoStart, opener.end);
  if (!attributes.some(({ key, value }) => value !== undefined && slotOf(key))) return [];
  // An indented fence is how Markdown shows an example, but it looks like a chunk in an admonition, and to Entangled.
  if (opener.by === "indentation" && !isEntangled && !isInContainer(document, opener)) return [];
  const [reason, fix] = HIDDEN_BY[opener.by];
  return [warning(`this block is not a chunk, because ${reason}`, placeOfAttribute(document, opener), { fix })];
}

/** What Entangled would have read differently. */
function entangledWarnings(document: Document, frontMatter: string): Diagnostic[] {
  const table = /^entangled:/m.exec(frontMatter);
  if (table === null) return [];
  const place = { document, start: table.index, end: table.index + table[0].length };
  return [warning("Entangled's settings in front matter are not supported, so the output may differ", place)];
}

/** Finds the parts of a Markdown document. */
export function readMarkdown(document: Document, dialect: Dialect): Reading {
  const isEntangled = dialect === "entangled";
  const start = frontMatterEnd(document.text);
  const parts = new Parts(document);
  const diagnostics = isEntangled ? entangledWarnings(document, document.text.slice(0, start)) : [];
  const leading: Fence[] = [];
  const candidates = markerCandidates(document, start);
  const shown = new Set<Candidate>();
  let next = 0;
  const hidden = findFences(document, start, (fence) => {
    for (let one = candidates[next]; one && one.start < endOf(fence); one = candidates[++next])
      if (one.start > fence.start) shown.add(one);
    readPart(document, fence, parts, diagnostics);
    if (parts.count === 0) leading.push(fence);
  });
  if (parts.count === 0) diagnostics.push(...lmtWarning(document, leading));
  for (const opener of hidden) diagnostics.push(...hiddenChunkWarning(document, opener, isEntangled));
  const markers = candidates.filter((one) => !shown.has(one));
  diagnostics.push(...markerErrors(markers));
  return { document, rules: isEntangled ? "entangled" : "markdown", parts, markers, diagnostics };
}
