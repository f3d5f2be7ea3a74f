import path from "node:path";
import { eject } from "../../commands/eject/eject.js";
import { canonicalPath, currentFolder, realPath, showPath, statOf } from "../../platform/paths.js";
import { selectAround } from "../../project/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { parse } from "../command.js";
import { printLines, report } from "../print.js";

export const help = `Usage: litmap eject [generated files, folders or documents…]

Turns generated files back into plain source files, without markers or source
maps. The blocks that only they used become ordinary code blocks, and your prose
stays. If you name nothing, it ejects every file. litmap undo takes it back.

Examples:
  litmap eject src/shapes.ts   Edit this file directly from now on
  litmap eject                 Stop generating files from the documents
`;

export function run(args: string[]): number {
  const isFolder = (name: string): boolean => statOf(name)?.isDirectory() === true;
  const names = parse(args, {}).positionals.map((name) =>
    isFolder(name) ? realPath(path.resolve(name)) : canonicalPath(name),
  );
  const [first = currentFolder()] = names;
  const workspace = new Workspace(selectAround(isFolder(first) ? first : path.dirname(first)));
  const { files, documents, diagnostics } = eject(workspace, names);
  const status = report(diagnostics);
  printLines([
    ...files.map((file) => `ejected ${showPath(file)}`),
    ...documents.map((file) => `updated ${showPath(file)}`),
  ]);
  return status;
}
