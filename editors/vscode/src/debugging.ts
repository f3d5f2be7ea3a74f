import path from "node:path";
import * as vscode from "vscode";
import { CopyBreakpoints } from "./copies.js";
import { Installation } from "./installation.js";
import { nodeLaunch } from "./launch.js";

const NOT_INSTALLED = "litmap is not installed. Add it to the project with npm, or put its command on the PATH.";

const configurations: vscode.DebugConfigurationProvider = {
  /** With no launch.json, F5 gives an empty configuration. */
  resolveDebugConfiguration(folder, given) {
    const program: string | undefined = given.program ?? vscode.window.activeTextEditor?.document.uri.fsPath;
    if (program === undefined) return undefined;
    // Variables are filled in only later, and the type cannot change then.
    const open = vscode.window.activeTextEditor?.document.uri.fsPath ?? "";
    const workspace = folder?.uri.fsPath ?? path.dirname(open);
    const filled = (text: string): string =>
      text.replace(/\$\{(file|workspaceFolder)\}/g, (_, name) => (name === "file" ? open : workspace));
    const launch = { ...given, program: filled(program), cwd: filled(given.cwd ?? workspace) };
    const litmap = Installation.find(path.resolve(launch.cwd, launch.program), workspace);
    if (litmap === undefined) {
      void vscode.window.showErrorMessage(NOT_INSTALLED);
      return undefined;
    }
    return { ...nodeLaunch(launch, litmap), name: given.name ?? path.basename(launch.program), request: "launch" };
  },
};

const trackers: vscode.DebugAdapterTrackerFactory = {
  createDebugAdapterTracker(session) {
    let first = session;
    while (first.parentSession) first = first.parentSession;
    return new CopyBreakpoints((document, lines) => {
      const cwd: string = first.configuration.cwd ?? first.workspaceFolder?.uri.fsPath ?? path.dirname(document);
      return Installation.find(document, cwd)?.ask(document, lines, cwd)?.lines;
    });
  },
};

export function addDebugging(): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider("litmap", configurations),
    vscode.debug.registerDebugAdapterTrackerFactory("pwa-node", trackers),
  ];
}
