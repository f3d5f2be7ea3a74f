import assert from "node:assert/strict";
import { test } from "node:test";
import { edit } from "../../helpers/lsp-capable.js";
import { connect } from "../../helpers/lsp-connection.js";
import { fence, folder, until } from "../../helpers/support.js";

const text = (tax, quoted, main) =>
  [
    "# Bill\n",
    fence("ts file=src/bill.ts", `import { vat } from "${tax}";`, "export const total = vat;"),
    "## Tests\n",
    fence(`ts source=${quoted}`, "export const vat = 19;"),
    fence("ts test=total", `import { total } from "${main}";`, "total; // => 19"),
    "End\n===\n",
  ].join("\n");

const editor = await edit({
  "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "module": "nodenext" } }',
  "a.md": text("./lib/tax.js", "src/lib/tax.ts#vat", "./src/bill.js"),
  "src/lib/tax.ts": "export const vat = 19;\n",
});
const ask = (method) =>
  editor.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: editor.uriOf("a.md") } });

test("moving a plain file, its folder or a document updates the paths in the documents", async () => {
  for (const [from, to, expected] of [
    ["src/lib/tax.ts", "src/duty.ts", text("./duty.js", "src/duty.ts#vat", "./src/bill.js")],
    ["src/lib", "src/my lib", text("./my lib/tax.js", '"src/my lib/tax.ts#vat"', "./src/bill.js")],
    ["a.md", "docs/b.md", text("./lib/tax.js", "../src/lib/tax.ts#vat", "../src/bill.js")],
  ]) {
    const files = [{ oldUri: editor.uriOf(from), newUri: editor.uriOf(to) }];
    editor.apply(await editor.connection.sendRequest("workspace/willRenameFiles", { files }));
    assert.equal(editor.textOf("a.md"), expected);
    editor.reset();
  }
});

test("the outline has headings with their chunks, and both fold", async () => {
  const tree = ({ name, children = [] }) => (children.length > 0 ? [name, children.map(tree)] : name);
  assert.deepEqual((await ask("documentSymbol")).map(tree), [
    ["Bill", ["src/bill.ts", ["Tests", ["test: total"]]]],
    "End",
  ]);
  assert.deepEqual(
    (await ask("foldingRange")).map(({ startLine, endLine }) => `${startLine + 1}-${endLine + 1}`),
    ["1-17", "3-6", "8-17", "14-17", "19-20"],
  );
});

test("a test has lenses, and the one to run it shows the result", async () => {
  const messages = [];
  editor.connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  const lenses = await ask("codeLens");
  assert.deepEqual(
    lenses.map(({ range, command }) => `${range.start.line + 1} ${command.title}`),
    ["14 Run", "14 Debug"],
  );
  await editor.connection.sendRequest("workspace/executeCommand", lenses[0].command);
  assert.match(await until(() => messages[0]), /1 passed, 0 failed$/);
});

test("a byte-order mark takes a column, in questions and in answers", async () => {
  editor.set("b.nw", "\ufeff<<n>>=\n1\n@\n<<b.txt>>=\n<<n>>\n");
  editor.apply(await editor.ask("rename", "b.nw", "<<‸n>>=", { newName: "one" }));
  assert.equal(editor.textOf("b.nw"), "\ufeff<<one>>=\n1\n@\n<<b.txt>>=\n<<one>>\n");
});

test("the server outlives an editor that refuses to watch, and answers only between initialize and shutdown", async (t) => {
  const project = folder({ "a.md": fence("sh file=a.sh", "<<n>>"), "b.md": fence("sh name=n", "1") });
  const server = project.start(["lsp", "--stdio"]);
  t.after(() => server.kill());
  const codeOf = (connection) => connection.sendRequest("workspace/symbol", { query: "" }).catch(({ code }) => code);
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const connection = await connect(server, `file://${project.dir}`, capabilities, async (early) => {
    early.onRequest("client/registerCapability", () => Promise.reject(new Error("no")));
    assert.equal(await codeOf(early), -32002);
  });
  assert.equal((await codeOf(connection)).length, 2);
  project.write({ "c.md": fence("sh name=new", "") });
  await until(async () => (await codeOf(connection)).length === 3);
  await connection.sendRequest("shutdown");
  assert.equal(await codeOf(connection), -32600);
});

test("an editor that never resolves a completion gets the import with the name", async () => {
  const files = { "a.md": fence("ts file=lib.ts", "export const helper = 1;") + fence("ts file=main.ts", "help;") };
  const plain = await edit(
    { ...files, "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"] } }' },
    { textDocument: {} },
  );
  const { items } = await plain.ask("completion", "a.md", "help‸;");
  assert.match(
    items.find(({ label }) => label === "helper").additionalTextEdits[0].newText,
    /import \{ helper \} from "\.\/lib/,
  );
});

const SETTINGS = {
  rootDir: { "tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist" }, include: ["src"] } },
  outDir: { "tsconfig.json": { compilerOptions: { outDir: "dist", declaration: true } } },
  composite: { "tsconfig.json": { compilerOptions: { composite: true, rootDir: "src" }, include: ["src"] } },
  references: {
    "tsconfig.json": { files: [], references: [{ path: "src" }, { path: "lib" }] },
    "src/tsconfig.json": { compilerOptions: { composite: true }, references: [{ path: "../lib" }] },
    "lib/tsconfig.json": { compilerOptions: { composite: true } },
  },
};

for (const [name, configs] of Object.entries(SETTINGS))
  test(`the server and check give the same diagnostics with ${name}`, async () => {
    const json = ([file, config]) => [
      file,
      JSON.stringify({
        ...config,
        compilerOptions: { lib: ["es2015"], module: "nodenext", ...config.compilerOptions },
      }),
    ];
    const own = await edit({
      ...Object.fromEntries(Object.entries(configs).map(json)),
      "lib/n.ts": "export const n = 1;\n",
      "a.md": [
        fence("ts file=src/a.ts", 'import { n } from "../lib/n.js";', "export const a: string = n;"),
        fence("ts test=t", 'import { a } from "./src/a.js";', 'import { n } from "./lib/n.js";', "a.at(n);"),
      ].join(""),
    });
    const found = JSON.parse(own.project.litmap(["check", "--format=json"]).stdout).map(
      ({ code, line }) => `${code} ${line}`,
    );
    const shown = await until(() => own.published.get("a.md"));
    assert.deepEqual(
      [shown.map(({ code, range }) => `${code} ${range.start.line + 1}`), found],
      [found, ["TS2322 3", "TS2550 8"]],
    );
  });
