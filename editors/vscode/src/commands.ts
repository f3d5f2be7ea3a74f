// The commands of the server's lenses and actions that VS Code can do better than the server.
import * as vscode from "vscode";
import { DEBUG_COMMAND, NAME_COMMAND, patternOf, RUN_COMMAND } from "../../../src/commands/lsp/requests.js";
import { workspaceOf } from "./folders.js";
import { Installation } from "./installation.js";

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

async function rename(uri: vscode.Uri, { start }: { start: { line: number; character: number } }): Promise<void> {
  const position = new vscode.Position(start.line, start.character);
  await vscode.window.showTextDocument(uri, { selection: new vscode.Range(position, position) });
  void vscode.commands.executeCommand("editor.action.rename");
}

export function executeCommand(
  command: string,
  args: unknown[],
  next: (command: string, args: unknown[]) => unknown,
): unknown {
  const own = { [RUN_COMMAND]: run, [DEBUG_COMMAND]: debug, [NAME_COMMAND]: rename }[command];
  return own ? own(vscode.Uri.parse(String(args[0])), args[1] as never) : next(command, args);
}
