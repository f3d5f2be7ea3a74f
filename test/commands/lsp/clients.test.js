import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { edit } from "../../helpers/lsp-capable.js";
import { connect } from "../../helpers/lsp-connection.js";
import { edit as editPlainly } from "../../helpers/lsp-editor.js";
import { folder, spell } from "../../helpers/support.js";

const FILES = { "a.md": spell("md", { "a.txt": "<<inner>>" }), "docs/b.md": spell("md", { inner: "text" }) };

test("an editor that declares no capabilities gets plain answers", async () => {
  const editor = await editPlainly();
  assert.deepEqual((await editor.ask("hover", "b.nw", "ar‸ea(width")).contents, {
    kind: "plaintext",
    value: "function area(width: number, height: number): number\n\nWidth times height.",
  });
  const { signatures } = await editor.ask("signatureHelp", "a.md", "area(2, ‸3)");
  assert.deepEqual(
    signatures[0].parameters.map(({ label }) => label),
    ["width: number", "height: number"],
  );
  assert.deepEqual(Object.keys((await editor.ask("documentSymbol", "b.nw", "‸Shapes."))[0]), [
    "name",
    "kind",
    "location",
  ]);
  const { items } = await editor.ask("completion", "a.md", "ar‸ea(2, 3)");
  assert.ok(items.length > 0 && items.every(({ kind, labelDetails, tags }) => kind <= 18 && !labelDetails && !tags));
  editor.type("a.md", "area(2, 3);", "<<missing>>");
  assert.deepEqual(await editor.ask("codeAction", "a.md", "<<mis‸sing"), []);
});

test("locations keep the spelling of a workspace that was opened through a link", async (t) => {
  const [project, outer] = [folder(FILES), folder()];
  fs.symlinkSync(project.dir, outer.at("link"));
  const root = pathToFileURL(outer.at("link")).href;
  const server = project.start(["lsp", "--stdio"]);
  t.after(() => server.kill());
  const connection = await connect(server, root);
  const asked = { textDocument: { uri: `${root}/a.md` }, position: { line: 3, character: 4 } };
  assert.deepEqual(
    (await connection.sendRequest("textDocument/definition", asked)).map(({ uri }) => uri),
    [`${root}/docs/b.md`],
  );
});

for (const editorWatches of [true, false]) {
  test(`a folder is renamed while ${editorWatches ? "the editor" : "the server"} watches`, async () => {
    const editor = await edit(
      { "a.md": FILES["a.md"] },
      { workspace: { didChangeWatchedFiles: { dynamicRegistration: editorWatches } } },
    );
    const tell = (...changes) =>
      editorWatches &&
      editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
        changes: changes.map(([name, type]) => ({ uri: editor.uriOf(name), type })),
      });
    const { project } = editor;
    await editor.shows("a.md", "1 a.md:4 <<inner>>");
    project.write(FILES);
    tell(["docs", 1]);
    await editor.shows("a.md");
    editor.published.clear();
    fs.renameSync(project.at("docs"), project.at("moved"));
    tell(["docs", 3], ["moved", 1]);
    await editor.shows("a.md");
    assert.deepEqual((await editor.ask("definition", "a.md", "<<in‸ner")).map(editor.show), ["moved/b.md:3 inner"]);
  });
}
