import assert from "node:assert/strict";
import path from "node:path";
import { after, test } from "node:test";
import { fence, folder, linkPackages, listen, ROOT, spell, until, where } from "../../helpers/support.js";

const DOCUMENT = (
  spell("md", {
    "src/lib.ts": "export const answer = 42;\nexport function a() {\n  <<use>>\n}\nexport function b() {\n  <<use>>\n}",
    use: "/* 🧵 */ return answer + 1;",
  }) + fence('ts test="right"', 'import { answer } from "./src/lib.js";', "answer; // => 42")
).replaceAll("\n", "\r\n");
const options = { module: "nodenext", lib: ["es5"], rootDir: "src", plugins: [{ name: "litmap/tsserver" }] };
const project = linkPackages(
  folder({
    "litmap.json": "{}",
    "tsconfig.json": JSON.stringify({ compilerOptions: options, include: ["src"] }),
    "a.md": DOCUMENT,
    "b.nw": spell("nw", { "src/deep/other.ts": 'import * as lib from "../lib.js";\nlib.answer;' }),
    "src/main.ts": 'import * as lib from "./lib.js";\nconst n: number = lib.answer;\n',
  }),
  "litmap",
);
const flags = ["--disableAutomaticTypingAcquisition", "--pluginProbeLocations", project.dir];
const server = project.spawn(process.execPath, [`${ROOT}node_modules/typescript/lib/tsserver.js`, ...flags]);
const heard = listen(server);
after(() => server.kill());
let count = 0;

function tell(command, more) {
  const request = {
    seq: ++count,
    type: "request",
    command,
    arguments: { file: project.at("src/main.ts"), line: 2, offset: 24, ...more },
  };
  server.stdin.write(`${JSON.stringify(request)}\n`);
  return count;
}

async function ask(command, more) {
  const pattern = new RegExp(`^.*"request_seq":${tell(command, more)},.*\\n`, "m");
  const { success, message, body } = JSON.parse(
    (
      await until(
        () => pattern.exec(heard.stdout),
        () => heard.stdout,
      )
    )[0],
  );
  assert.ok(success, message);
  return body;
}

const shown = ({ file, start }) => `${path.relative(project.dir, file)}:${start.line}:${start.offset}`;
const at = (name, needle) => `${name}:${where(project.read(name), needle)}`;
const errors = async () => (await ask("semanticDiagnosticsSync")).map(({ code }) => code);
const everywhere = () =>
  [
    ...["answer = 42", "answer + 1", "answer }", "answer; //"].map((needle) => at("a.md", needle)),
    at("b.nw", "answer"),
    "src/main.ts:2:23",
  ].sort();
const renamed = async () =>
  (await ask("rename")).locs.flatMap(({ file, locs }) => locs.map(({ start }) => shown({ file, start }))).sort();

tell("open");

test("a plain file imports an output that is not on disk, and its definition is in the document", async () => {
  assert.deepEqual(await errors(), []);
  assert.deepEqual(await ask("compilerOptionsDiagnostics-full", { projectFileName: project.at("tsconfig.json") }), []);
  assert.deepEqual((await ask("definitionAndBoundSpan")).definitions.map(shown), [at("a.md", "answer = 42")]);
});

test("references and a rename reach each place in the documents once, tests included", async () => {
  assert.deepEqual((await ask("references")).refs.map(shown).sort(), everywhere());
  assert.deepEqual(await renamed(), everywhere());
});

test("an output that is open in the editor, with its markers, leads to the same places", async () => {
  assert.equal(project.litmap(["tangle"]).status, 0);
  tell("open", { file: project.at("src/lib.ts"), fileContent: project.read("src/lib.ts") });
  assert.deepEqual(await renamed(), everywhere());
  tell("close", { file: project.at("src/lib.ts") });
});

test("renaming a file edits the plain files that import it, and no output", async () => {
  const edits = await ask("getEditsForFileRename", {
    oldFilePath: project.at("src/lib.ts"),
    newFilePath: project.at("src/other.ts"),
  });
  assert.deepEqual(
    edits.map(({ fileName }) => path.relative(project.dir, fileName)),
    ["src/main.ts"],
  );
});

test("an edit to a document changes the types and the places", async () => {
  project.write({ "a.md": `More prose.\r\n\r\n${DOCUMENT.replace("= 42", "= 42 + ''")}` });
  assert.deepEqual(await renamed(), everywhere());
  assert.deepEqual(await errors(), [2322]);
});

test("a new output is found without a restart", async () => {
  tell("open", { fileContent: 'import { late } from "./new/late.js";\nlate;\n' });
  assert.deepEqual(await errors(), [2307]);
  project.write({ "c.md": spell("md", { "src/new/late.ts": "export const late = 1;" }) });
  await until(async () => (await errors()).length === 0);
  assert.deepEqual(await errors(), []);
});
