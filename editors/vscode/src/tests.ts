import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node.js";
import { TESTS_REQUEST, type TestPlace } from "../../../src/commands/lsp/requests.js";
import { DOCUMENTS, workspaceOf } from "./client.js";
import { Installation } from "./installation.js";

function patternOf(name: string): string {
  return `^${name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`;
}

/** No shell sees the test's name, and VS Code fills in no variable there, since each `$` and `{` is escaped. */
async function run(uri: vscode.Uri, name: string): Promise<void> {
  const cwd = workspaceOf(uri);
  const litmap = Installation.find(uri.fsPath, cwd);
  if (litmap === undefined || !(await vscode.workspace.saveAll())) return;
  const execution = new vscode.ProcessExecution(
    "node",
    [litmap.bundle("litmap.cjs"), "test", `--name=${patternOf(name)}`, uri.fsPath],
    { cwd },
  );
  const task = new vscode.Task(
    { type: "litmap" },
    vscode.workspace.getWorkspaceFolder(uri) ?? vscode.TaskScope.Workspace,
    "test",
    "litmap",
    execution,
  );
  task.presentationOptions = { clear: true, echo: false };
  await vscode.tasks.executeTask(task);
}

async function debug(uri: vscode.Uri, name: string): Promise<void> {
  const launch = { type: "litmap", request: "launch", name: "Test", program: uri.fsPath, test: patternOf(name) };
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), launch);
}

/** Puts Run and Debug above each test. */
export function addTestLenses(client: LanguageClient): vscode.Disposable[] {
  async function provideCodeLenses({ uri }: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const tests = await client.sendRequest<TestPlace[]>(TESTS_REQUEST, { textDocument: { uri: uri.toString() } });
    return tests.flatMap(({ name, range }) =>
      ["Run", "Debug"].map(
        (title) =>
          new vscode.CodeLens(client.protocol2CodeConverter.asRange(range), {
            title,
            command: `litmap.${title.toLowerCase()}Test`,
            arguments: [uri, name],
          }),
      ),
    );
  }
  return [
    vscode.commands.registerCommand("litmap.runTest", run),
    vscode.commands.registerCommand("litmap.debugTest", debug),
    vscode.languages.registerCodeLensProvider(DOCUMENTS, { provideCodeLenses }),
  ];
}
