// The commands that code actions and lenses name.

import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import {
  type CodeLens,
  type Connection,
  MessageType,
  type Range,
  ShowMessageNotification,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { CLI_URL } from "../../platform/installation.js";
import type { Client } from "./client.js";
import type { LiveProjects } from "./live.js";
import { APPLY_COMMAND, DEBUG_COMMAND, NAME_COMMAND, patternOf, RUN_COMMAND, type TestPlace } from "./requests.js";
import { fileOfUri } from "./texts.js";

export const COMMANDS = [APPLY_COMMAND, NAME_COMMAND, RUN_COMMAND, DEBUG_COMMAND];

export function lensesOf(uri: string, tests: readonly TestPlace[]): CodeLens[] {
  return tests.flatMap(({ name, range }) => [
    { range, command: { title: "Run", command: RUN_COMMAND, arguments: [uri, name] } },
    { range, command: { title: "Debug", command: DEBUG_COMMAND, arguments: [uri, name] } },
  ]);
}

export function handleCommands(connection: Connection, projects: LiveProjects, client: Client): void {
  const show = (type: MessageType, message: string): Promise<void> =>
    connection.sendNotification(ShowMessageNotification.type, { type, message });

  function runTest(file: string, name: string): Promise<void> {
    const args = [fileURLToPath(CLI_URL), "test", `--name=${patternOf(name)}`, file];
    return new Promise((resolve) =>
      execFile(process.execPath, args, { cwd: projects.rootOf(file) }, (failure, stdout, stderr) =>
        resolve(show(failure ? MessageType.Error : MessageType.Info, `${stdout}${stderr}`.trim())),
      ),
    );
  }

  connection.onExecuteCommand(({ command, arguments: [first, second] = [] }) => {
    if (command === APPLY_COMMAND) return connection.workspace.applyEdit(first as WorkspaceEdit);
    const file = fileOfUri(String(first));
    if (file === undefined) return undefined;
    if (command === RUN_COMMAND) return runTest(file, String(second));
    if (command === DEBUG_COMMAND)
      return show(
        MessageType.Info,
        `To debug this test in a terminal, run: litmap debug --test '${patternOf(String(second)).replaceAll("'", ".")}'`,
      );
    const canShow = command === NAME_COMMAND && client.capabilities.window?.showDocument?.support;
    return canShow
      ? connection.window.showDocument({ uri: first, selection: second as Range, takeFocus: true })
      : undefined;
  });
}
