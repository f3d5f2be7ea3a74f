import * as vscode from "vscode";

/** The workspace folder that holds a file, or else the file's own folder. */
export function workspaceOf(uri: vscode.Uri): string {
  return (vscode.workspace.getWorkspaceFolder(uri)?.uri ?? vscode.Uri.joinPath(uri, "..")).fsPath;
}
