import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { spellingOf } from "../../build/src/platform/path-spelling.js";
import { fence } from "../helpers/support.js";
import { diagnosticsOf, outputsOf } from "../helpers/tangled.js";

const windows = spellingOf(path.win32);
const posix = spellingOf(path.posix);

test("on Windows, ways have forward slashes, and neither case nor the kind of slash matters", () => {
  assert.equal(windows.relativePath("C:\\p\\src", "c:/P/docs/a b.md"), "../docs/a b.md");
  const inside = ["C:\\p", "c:\\P\\a.md", "C:/p/..a/b", "C:\\p2\\a", "C:\\p\\..\\a", "D:\\p\\a", "\\\\host\\share\\p"];
  assert.deepEqual(
    inside.map((file) => windows.isInside("C:\\p", file)),
    [true, true, true, false, false, false, false],
  );
  const packaged = [
    "C:\\p\\node_modules\\mocha\\a.js",
    "C:/p/node_modules/mocha/a.js",
    "C:\\p\\node_modules\\mocha2\\a.js",
  ];
  assert.deepEqual(
    packaged.map((file) => windows.isInPackage(file, "mocha")),
    [true, true, false],
  );
});

test("on Windows, a map's URL leads to its document, also on another drive or a share", () => {
  for (const document of ["C:\\p\\docs\\é #1%.md", "D:\\my docs\\a.md", "\\\\host\\share\\a b.md"]) {
    const url = new URL(windows.urlFrom("C:\\p\\out", document), "file:///C:/p/out/a.ts.map");
    assert.equal(fileURLToPath(url, { windows: true }), document);
  }
});

test("elsewhere, a backslash in a file's name is a letter", () => {
  assert.deepEqual(
    [posix.relativePath("/p", "/p/a\\b.md"), posix.urlFrom("/p", "/p/a\\b.md")],
    ["a\\b.md", "a%5Cb.md"],
  );
});

test("in a document, an output's path means the same on every system", () => {
  assert.deepEqual(Object.keys(outputsOf(fence("txt file=src\\deep\\a.txt", "x"))), ["src/deep/a.txt"]);
  for (const file of ["C:\\a.txt", "c:a.txt", "\\\\host\\share\\a.txt"])
    assert.match(diagnosticsOf(fence(`txt file=${file}`, "x"))[0], /is an absolute path/);
});

test("Windows allows no name of a device or a stream, nor one that ends in a dot or a space", () => {
  const allowed = ["a b.ts", ".gitignore", "console.ts", "a.nul", "[id].tsx"];
  const refused = ["a:b", "a?.py", "NUL", "com1.tar.gz", "a.", "a ", "n".repeat(256)];
  assert.deepEqual([...allowed, ...refused].filter(windows.allowsName), allowed);
  assert.ok(refused.every(posix.allowsName));
});
