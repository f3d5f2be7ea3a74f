// Times completion after a keystroke: in `litmap lsp` on a document, and in TypeScript's bare service on its tangled files.
// Then it times code actions against a hover.
//
//   node bench/lsp.js [FOLDER]    a project with one document, book.md, and a tsconfig.json
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { connect } from "../test/helpers/lsp-connection.js";
import { LITMAP, median } from "./measure.js";
import { modulesDocument, TSCONFIG } from "./modules.js";

const ROUNDS = 21;
const WARM_UP = 4;
const PREFERENCES = {
  includeCompletionsForModuleExports: true,
  includeCompletionsWithInsertText: true,
  allowIncompleteCompletions: true,
};

const CAPABILITIES = {
  textDocument: {
    completion: { completionItem: { resolveSupport: { properties: ["additionalTextEdits"] } } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } },
  },
};

const cwd = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "litmap-bench-")));
const book = path.join(cwd, "book.md");
if (process.argv[2]) fs.cpSync(process.argv[2], cwd, { recursive: true });
else {
  fs.writeFileSync(book, modulesDocument(250));
  fs.writeFileSync(path.join(cwd, "tsconfig.json"), TSCONFIG);
}
const litmap = (...args) => execFileSync(LITMAP[0], [LITMAP[1], ...args], { cwd, encoding: "utf8" });
litmap("tangle", "--no-markers", "--map", "none");

/** The first `this.` in code from the middle of the document on: its position there, and its place in an output. */
function findSite(text) {
  const at = text.length / 2 + text.slice(text.length / 2).search(/(?<=^[ \w(=]+ )this\.\w/m);
  const lines = text.slice(0, at).split("\n");
  const position = { line: lines.length - 1, character: lines.at(-1).length };
  const [file, line, column] = litmap("locate", `book.md:${position.line + 1}:${position.character + 1}`)
    .trim()
    .split(":");
  return { position, file: path.join(cwd, file), line: line - 1, column: column - 1 };
}

function bareService({ file, line, column }) {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(path.join(cwd, "tsconfig.json"), {}, ts.sys);
  let text = ts.sys.readFile(file);
  let version = 0;
  const start = text.split("\n").slice(0, line).join("\n").length + 1 + column;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => fileNames,
    getScriptVersion: (name) => String(name === file ? version : 0),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
  });
  return (ahead) => {
    text = `${text.slice(0, start)} ${text.slice(start)}`;
    return service.getCompletionsAtPosition(file, start + ++version + ahead, PREFERENCES).entries.length;
  };
}

async function server({ position }, text) {
  const child = spawn(LITMAP[0], [LITMAP[1], "lsp", "--stdio"]);
  process.on("exit", () => child.kill());
  const connection = await connect(child, pathToFileURL(cwd).href, {
    ...CAPABILITIES,
    workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
  });
  const uri = pathToFileURL(book).href;
  let version = 0;
  connection.sendNotification("textDocument/didOpen", { textDocument: { uri, version, languageId: "markdown", text } });
  const complete = async (ahead) => {
    const contentChanges = [{ range: { start: position, end: position }, text: " " }];
    connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: ++version },
      contentChanges,
    });
    const at = { ...position, character: position.character + version + ahead };
    return (await connection.sendRequest("textDocument/completion", { textDocument: { uri }, position: at })).items
      .length;
  };
  /** Asks about a range of the same line, after a keystroke at its end. */
  async function ask(method, from, to, context) {
    const end = { line: position.line, character: 1e6 };
    const contentChanges = [{ range: { start: end, end }, text: " " }];
    connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: version + 1 },
      contentChanges,
    });
    const [start, stop] = [from, to].map((ahead) => ({ ...position, character: position.character + version + ahead }));
    const params = { textDocument: { uri }, position: start, range: { start, end: stop }, context };
    return connection.sendRequest(`textDocument/${method}`, params);
  }
  return Object.assign(complete, { ask });
}

const text = fs.readFileSync(book, "utf8");
const site = findSite(text);
const peers = [bareService(site), await server(site, text)];
const rows = [];
for (const [name, ahead] of [
  ["a member", "this.".length],
  ["a name, with imports", 2],
]) {
  // One after the other: between keystrokes the server checks the document, and would slow its peer.
  const results = [];
  for (const complete of peers) {
    const times = [];
    let items;
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      const start = performance.now();
      items = await complete(ahead);
      if (round >= 0) times.push(performance.now() - start);
    }
    results.push({ ms: Math.round(median(times)), items });
  }
  const [bare, ours] = results;
  rows.push({
    name,
    "bare ms": bare.ms,
    "litmap ms": ours.ms,
    "goal ms": bare.ms * 1.5 + 50,
    ratio: Number((ours.ms / bare.ms).toFixed(2)),
    items: `${bare.items}, ${ours.items}`,
  });
}
console.log(`Completion after a keystroke, in a document of ${text.length} characters`);
console.table(rows);

const questions = {
  hover: ["hover", 6, 6],
  "code actions at the cursor": ["codeAction", 6, 6, { diagnostics: [], triggerKind: 2 }],
  "refactorings for a selection": ["codeAction", 0, 9, { diagnostics: [], triggerKind: 1, only: ["refactor"] }],
};
const answers = [];
for (const [name, question] of Object.entries(questions)) {
  const times = [];
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    const start = performance.now();
    await peers[1].ask(...question);
    if (round >= 0) times.push(performance.now() - start);
  }
  const ms = Math.round(median(times));
  answers.push({ name, ms, ratio: Number((ms / (answers[0]?.ms ?? ms)).toFixed(2)) });
}
console.table(answers);
fs.rmSync(cwd, { recursive: true });
process.exit();
