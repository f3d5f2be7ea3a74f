import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { connect } from "../helpers/lsp-connection.js";
import { fence, until } from "../helpers/support.js";
import { windowsFolder } from "../helpers/windows.js";

test("the language server answers with URIs as VS Code spells them", async (context) => {
  const text = fence("ts file=src/main.ts", 'import { area } from "./area.js";', "area(side);");
  const project = windowsFolder({
    "main.md": "",
    "my docs/area.md": fence("ts file=src/area.ts", "export const area = (side: number) => side * side;"),
    "src/plain.ts": 'import { area } from "./area.js";\n',
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }',
  });
  const uriOf = (name) => `file:///${project.at(name).split("\\").map(encodeURIComponent).join("/")}`;
  const server = project.start(["lsp", "--stdio"]);
  const connection = await connect(server, uriOf("."));
  context.after(() => server.kill() && once(server, "exit"));
  const published = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
    published.set(uri, diagnostics);
  });
  const textDocument = { uri: uriOf("main.md"), languageId: "markdown", version: 1, text };
  const ask = (method, more) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument, position: { line: 2, character: 1 }, ...more });

  await connection.sendNotification("textDocument/didOpen", { textDocument });
  const [{ code, range }] = await until(
    () => published.get(textDocument.uri)?.length && published.get(textDocument.uri),
  );
  assert.deepEqual([code, range.start], ["TS2304", { line: 2, character: 5 }]);
  assert.match(JSON.stringify(await ask("hover")), /side: number/);
  const [{ uri, range: defined }] = await ask("definition");
  assert.deepEqual([uri, defined.start], [uriOf("my docs/area.md"), { line: 1, character: 13 }]);
  const references = await ask("references", { context: { includeDeclaration: true } });
  assert.deepEqual(
    new Set(references.map((place) => place.uri)),
    new Set(["main.md", "my docs/area.md", "src/plain.ts"].map(uriOf)),
  );
  project.edit("my docs/area.md", "(side: number)", "(side: bigint)");
  await until(
    async () => JSON.stringify(await ask("hover")).includes("bigint"),
    () => "the edit on disk was not seen",
  );
});
