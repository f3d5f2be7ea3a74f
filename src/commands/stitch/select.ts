import path from "node:path";
import { isDocument } from "../../../tangle/syntaxes.js";
import { canonicalPath, isFile, statOf } from "../../platform/paths.js";
import { type Selection, select, selectAround } from "../../project/project.js";
import { readFromDisk } from "../../project/readings.js";
import { Workspace } from "../../workspace/workspace.js";

/** Tells the documents and folders among some arguments from the outputs. A Markdown file without chunks counts as an output if it is one. */
export function selectWithOutputs(names: readonly string[]): { selection: Selection; files: string[] } {
  const isOutput = (name: string): boolean => {
    if (!isDocument(name)) return !statOf(name)?.isDirectory();
    const file = canonicalPath(name);
    if (!isFile(file) || readFromDisk(file, undefined).parts.count > 0) return false;
    return new Workspace(selectAround(path.dirname(file))).moduleAt(file) !== undefined;
  };
  const outputs = names.filter(isOutput);
  const documents = names.filter((name) => !outputs.includes(name));
  const files = outputs.map(canonicalPath);
  return {
    selection: documents.length === 0 && files[0] ? selectAround(path.dirname(files[0])) : select(documents),
    files,
  };
}
