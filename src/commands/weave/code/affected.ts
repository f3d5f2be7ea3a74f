// Which files of a program an edit can change the types of.

import ts from "typescript";
import { hashOf } from "../../../platform/hash.js";
import { append } from "../../../platform/lists.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import type { Basis } from "./facts.js";

/** Whether a file may have a say in files that do not import it. A package's may, through TypeScript's merging of its copies. */
function isGlobal(program: ts.Program, source: ts.SourceFile): boolean {
  if (program.isSourceFileFromExternalLibrary(source)) return true;
  if (!ts.isExternalModule(source)) return !source.fileName.endsWith(".json");
  return source.statements.some(
    (node) =>
      ts.isNamespaceExportDeclaration(node) ||
      (ts.isModuleDeclaration(node) &&
        (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0)),
  );
}

export function basisOf(types: TypeService, unit: Unit, typed: readonly string[]): Basis {
  const { program } = unit;
  const files = program.getSourceFiles().map((source) => {
    const { fileName, impliedNodeFormat } = source;
    const module = types.moduleAt(fileName);
    const about = JSON.stringify([unit.targetsOf(fileName), impliedNodeFormat, module?.kind]);
    return [
      fileName,
      { hash: hashOf(about, module?.expansion.text ?? source.text), isGlobal: isGlobal(program, source) },
    ] as const;
  });
  const options = hashOf(ts.version, JSON.stringify({ ...program.getCompilerOptions(), configFile: undefined }));
  return { options, files: new Map(files), typed: new Set(typed) };
}

/** The files that are new or edited, or that have moved among the others: their order is that of a union's members. */
function changedFiles(before: Basis, now: Basis): Set<string> {
  const oldOrder = [...before.files.keys()].filter((file) => now.files.has(file));
  const changed = new Set<string>();
  let index = 0;
  for (const [file, { hash }] of now.files) {
    const old = before.files.get(file);
    if (old === undefined || oldOrder[index++] !== file || old.hash !== hash) changed.add(file);
  }
  return changed;
}

/** The modules whose facts still hold: no change reaches them through imports, and none reaches a global file. */
export function unaffected(unit: Unit, before: Basis | undefined, now: Basis): Set<string> {
  // Before TypeScript 6, a union's members are in the order in which the checker first met them.
  if (before?.options !== now.options || Number.parseInt(ts.version, 10) < 6) return new Set();
  const importers = new Map<string | undefined, string[]>();
  for (const file of now.files.keys()) for (const target of unit.targetsOf(file)) append(importers, target, file);
  const affected = changedFiles(before, now);
  for (const file of affected) for (const importer of importers.get(file) ?? []) affected.add(importer);
  const hasGlobal = ({ files }: Basis): boolean =>
    [...files].some(([file, { isGlobal }]) => isGlobal && (affected.has(file) || !now.files.has(file)));
  return new Set(hasGlobal(before) || hasGlobal(now) ? [] : [...before.typed].filter((file) => !affected.has(file)));
}
