// Random documents, and random edits to what they give.
import fc from "fast-check";

const WORDS = [
  "a",
  "total",
  "f(x)",
  "{",
  "}",
  ";",
  "=",
  "é",
  "1",
  "if (b) {",
  "x << 2",
  "y >> 1",
  "@",
  "`",
  "\t",
  "return",
];
/** What only an edit brings in, since it must be escaped. */
const TRICKY = [
  "```",
  "~~~~",
  "<<c1>>",
  "<<c2>>=",
  "@<<",
  "@>>",
  "@@",
  "@ %def",
  "<<",
  "> q",
  "- i",
  "€",
  "<<no such>>",
  "[[",
  "  ",
];
const CHUNKS = 5;

const words = (list) => fc.array(fc.constantFrom(...list), { maxLength: 4 }).map((some) => some.join(" "));
const indent = fc.constantFrom("", "", "  ", "    ", "\t");
const line = fc.record({
  indent,
  text: words(WORDS.filter((word) => !/<<|@/.test(word))),
  reference: fc.option(fc.nat(), { freq: 2 }),
  after: fc.constantFrom("", "", ";", " + b"),
  isAlone: fc.boolean(),
});
const part = fc.record({
  chunk: fc.nat(CHUNKS - 1),
  lines: fc.array(line, { maxLength: 5 }),
  document: fc.nat(1),
  container: fc.constantFrom(["", ""], ["", ""], ["> ", "> "], ["- ", "  "], ["1. > ", "   > "], [">", "> "]),
  fence: fc.constantFrom("```", "````", "~~~"),
});

export const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
};

export const project = fc.record({
  parts: fc.array(part, { minLength: 1, maxLength: 7 }),
  formats: fc.tuple(fc.constantFrom("md", "nw"), fc.constantFrom("md", "nw")),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  extension: fc.constantFrom("txt", "ts"),
});

/** Chunks 0 and 1 are the outputs. A chunk refers only to later ones, of which some are used several times. */
export function documentsOf({ parts, formats, extension }) {
  const nameOf = (chunk) => (chunk < 2 ? `c${chunk}.${extension}` : `c ${chunk}`);
  const defined = [...new Set(parts.map(({ chunk }) => chunk))];
  const texts = ["", ""];
  for (const [index, { chunk, lines, document, container, fence }] of [{ ...parts[0], chunk: 0 }, ...parts].entries()) {
    const later = defined.filter((other) => other > Math.max(chunk, 1));
    const code = lines.map(({ indent, text, reference, after, isAlone }) => {
      if (reference === null || later.length === 0) return text && indent + text;
      const written = `<<${nameOf(later[reference % later.length])}>>`;
      return indent + (isAlone ? written : `${text} ${written}${after}`);
    });
    const info = `x ${chunk < 2 ? "file" : "name"}="${nameOf(chunk)}"`;
    const block =
      formats[document] === "nw"
        ? [`<<${nameOf(chunk)}>>=`, ...code, "@"]
        : [container[0] + fence + info, ...[...code, fence].map((one) => container[1] + one)];
    texts[document] += [`Prose ${index}, café.`, "", ...block, "", ""].join("\n");
  }
  return Object.fromEntries(texts.map((text, at) => [`d${at}.${formats[at]}`, text]));
}

const newLine = fc.tuple(indent, words([...WORDS, ...TRICKY])).map((pieces) => pieces.join(""));
export const edits = fc.array(
  fc.record({
    kind: fc.constantFrom("insert", "delete", "replace", "word", "indent", "dedent", "join", "break"),
    at: fc.nat(),
    count: fc.integer({ min: 1, max: 3 }),
    text: newLine,
  }),
  { minLength: 1, maxLength: 3 },
);

export function withRandomEdits(original, list) {
  const lines = original.split("\n").slice(0, -1);
  for (const { kind, at, count, text } of list) {
    const line = at % Math.max(1, lines.length);
    const range = lines.slice(line, line + count);
    const pieces = (lines[line] ?? "").split(" ");
    const cut = at % pieces.length;
    if (kind === "insert") lines.splice(at % (lines.length + 1), 0, text);
    else if (kind === "delete") lines.splice(line, count);
    else if (kind === "replace") lines.splice(line, count, text);
    else if (kind === "word") lines.splice(line, 1, pieces.with(cut, text.trim()).join(" "));
    else if (kind === "indent") lines.splice(line, count, ...range.map((one) => one && `  ${one}`));
    else if (kind === "dedent") lines.splice(line, count, ...range.map((one) => one.replace(/^ {1,2}/, "")));
    else if (kind === "join") lines.splice(line, 2, lines.slice(line, line + 2).join(" "));
    else lines.splice(line, 1, pieces.slice(0, cut).join(" "), pieces.slice(cut).join(" "));
  }
  return lines.map((one) => `${one}\n`).join("");
}
