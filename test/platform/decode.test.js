import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { folder, ROOT } from "../helpers/support.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

/** The ways in which people's editors and habits change a document. */
const WAYS = {
  "a byte-order mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => utf16(text.replaceAll("\n", "\r\n")),
  "UTF-16, big end first": (text) => utf16(text).swap16(),
  "Windows-1252": (text) => Buffer.from(`${text}Café.\n`, "latin1"),
  "spaces at the ends of lines": (text) => text.replaceAll("\n", "  \n"),
  "no last line end": (text) => text.trimEnd(),
  "TS as the language": (text) => text.replaceAll("```ts", "```TS"),
  "TypeScript as the language, and single quotes": (text) =>
    text.replace(/```ts.*/g, (line) => line.replace("ts", " TypeScript").replaceAll('"', "'")),
};

for (const name of ["critical-path.md", "wrap.nw"]) {
  test(`${name} gives the same code and the same tests however it is saved`, () => {
    const text = fs.readFileSync(`${ROOT}examples/${name}`, "utf8");
    function resultOf(file, content) {
      const project = folder({ [file]: content });
      const { status, stderr } = project.litmap(["tangle", "--map", "none"]);
      const { [file]: _, ...outputs } = project.snapshot();
      const code = JSON.stringify(outputs)
        .replaceAll(file, name)
        .replace(/ +(?=\\n|\))/g, "");
      return { status, code, roots: project.litmap(["roots"]).stdout, warning: /warning: (.*)/.exec(stderr)?.[1] };
    }
    const clean = resultOf(name, text);
    assert.match(clean.roots, /test: /);
    for (const [way, save] of Object.entries(WAYS)) {
      const warning = way === "Windows-1252" ? "the file is not UTF-8, so it is read as Windows-1252" : undefined;
      assert.deepEqual(
        resultOf(
          name.replace(/\.\w+$/, (extension) => extension.toUpperCase()),
          save(text),
        ),
        { ...clean, warning },
        way,
      );
    }
  });
}
