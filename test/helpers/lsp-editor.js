import assert from "node:assert/strict";
import { once } from "node:events";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { connect } from "./lsp-connection.js";
import { fence, folder, until, where } from "./support.js";

const quoted = (text) => text.replace(/^(?=.)/gm, "> ");

/** One program for all features: with CRLF, a fence in a quote, astral characters and a chunk that is used twice. */
export const SAMPLE = {
  "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "module": "nodenext" } }',
  "package.json": '{ "type": "module" }',
  "a.md": [
    "The prose names <<report it>>.\n",
    fence(
      "ts file=main.ts",
      "<<imports>>",
      "export function first(item: string) {",
      "  <<report it>>",
      "}",
      "export function second(item: number) {",
      "  <<report it>>",
      "}",
    ),
    quoted(fence('ts name="report it"', 'const mark = "🧵"; log(mark, item);', "area(2, 3);")),
    quoted(fence("ts #imports", 'import { area } from "./shapes.js";', 'import { log } from "./plain.js";')),
    fence("ts test-setup", 'import { area } from "./shapes.js";', "const side = 4;"),
    fence('ts test="squares"', 'import { area } from "./shapes.js";', "area(side, 1); // => side"),
    fence('ts test="again"', "side.toFixed();"),
  ]
    .join("\n")
    .replaceAll("\n", "\r\n"),
  "b.nw":
    "Shapes.\n<<shapes.ts>>=\n/** Width times height. */\nexport function area(width: number, height: number) {\n  return <<the product>>;\n}\nexport const perimeter = 0;\n@ %def area\nSee [[<<the product>>]].\n<<the product>>=\nwidth * height\n@\n",
  "plain.ts":
    'import { area } from "./shapes.js";\nexport function log(...values: unknown[]) {\n  return { area, values };\n}\nexport const spare = 1;\n',
};

/** An editor on a fresh folder, with the real server, which ends after the tests. The documents are open. */
export async function edit(files = SAMPLE, capabilities = undefined) {
  const project = folder(files);
  const server = project.start(["lsp", "--stdio"]);
  const uriOf = (name) => pathToFileURL(project.at(name)).href;
  const nameOf = (uri) => path.relative(project.dir, fileURLToPath(uri));
  const connection = await connect(server, uriOf("."), capabilities);
  const open = new Map();
  const published = new Map();
  const logged = [];
  connection.onNotification(
    "textDocument/publishDiagnostics",
    ({ uri, diagnostics }) => void published.set(nameOf(uri), diagnostics),
  );
  connection.onNotification("window/logMessage", ({ message }) => void logged.push(message));
  after(async () => {
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
    assert.deepEqual([await once(server, "exit"), logged], [[0, null], []]);
  });
  const textOf = (name) => open.get(name) ?? project.read(name);
  const documentOf = (name) => TextDocument.create("", "", 0, textOf(name));

  const editor = {
    project,
    connection,
    published,
    textOf,
    uriOf,
    /** Opens a file, or changes it, and does not save it. */
    set(name, text = textOf(name)) {
      const textDocument = { uri: uriOf(name), version: performance.now() };
      if (open.has(name))
        connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
      else
        connection.sendNotification("textDocument/didOpen", {
          textDocument: { ...textDocument, languageId: "", text },
        });
      open.set(name, text);
    },
    type(name, from, to) {
      where(textOf(name), from);
      editor.set(
        name,
        textOf(name).replace(from, () => to),
      );
    },
    reset() {
      for (const name of open.keys()) if (project.has(name)) editor.set(name, project.read(name));
    },
    /** Asks about the place of the `‸` in a needle that stands once in the file. */
    ask(method, name, needle, more) {
      const text = textOf(name);
      const plain = needle.replace("‸", "");
      where(text, plain);
      const position = documentOf(name).positionAt(text.indexOf(plain) + needle.indexOf("‸"));
      const params = {
        textDocument: { uri: uriOf(name) },
        position,
        range: { start: position, end: position },
        context: { diagnostics: [], includeDeclaration: true },
        ...more,
      };
      return connection.sendRequest(method.includes("/") ? method : `textDocument/${method}`, params);
    },
    /** A location as `name:line`, and the text that it covers. */
    show: ({ uri, range }) => `${nameOf(uri)}:${range.start.line + 1} ${documentOf(nameOf(uri)).getText(range)}`,
    apply({ changes }) {
      for (const [uri, edits] of Object.entries(changes))
        editor.set(nameOf(uri), TextDocument.applyEdits(documentOf(nameOf(uri)), edits));
    },
    /** Waits until a file's diagnostics are these, each as its code or severity, its line and its text. */
    async shows(name, ...expected) {
      const now = () =>
        published
          .get(name)
          ?.map(({ code, severity, range }) => `${code ?? severity} ${editor.show({ uri: uriOf(name), range })}`);
      await until(
        () => JSON.stringify(now()) === JSON.stringify(expected),
        () => JSON.stringify([now(), published.get(name), logged]),
      );
      return published.get(name);
    },
    /** Has the server check the documents as they now are, and demands that they are sound. */
    async isSound() {
      for (const name of ["a.md", "b.nw"]) published.delete(name);
      editor.set("a.md");
      for (const name of ["a.md", "b.nw"]) await editor.shows(name);
    },
  };
  for (const name of Object.keys(files).filter((one) => /\.(?:md|nw)$/.test(one))) editor.set(name);
  return editor;
}
