// What changes in the documents when the editor moves or renames files and folders.

import path from "node:path";
import type { DocumentEdit, Place } from "../../../tangle/document.js";
import { rangeToDocument } from "../../../tangle/mapping/ranges.js";
import { isScript } from "../../../tangle/script/kind.js";
import { importsIn } from "../../platform/imports.js";
import { isInside, relativePath, statOf } from "../../platform/paths.js";
import { filesUnder } from "../../project/discover.js";
import type { Project } from "../../project/project.js";
import { typedExamplesOf, typedModulesOf } from "../../typescript/modules.js";
import { modulesOf, type VirtualModule } from "../../workspace/modules.js";
import { proseReadings } from "../../workspace/prose/prose.js";
import { quotationsIn } from "../../workspace/prose/quotations.js";
import type { LiveProject } from "./live.js";

export type Move = readonly [from: string, to: string];

type Moved = (file: string) => string;

/** The edit to a relative path, which starts from a document's folder and is written at a place. */
function pathEdit(moved: Moved, home: string, place: Place, spell: (relative: string) => string): DocumentEdit[] {
  const written = place.document.text.slice(place.start, place.end);
  const target = path.resolve(home, "..", written);
  const [was, is] = [relativePath(path.dirname(home), target), relativePath(path.dirname(moved(home)), moved(target))];
  return was === is ? [] : [{ ...place, text: spell(is) }];
}

function quotationEdits(project: Project, moved: Moved): DocumentEdit[] {
  return proseReadings(project).flatMap(({ document }) =>
    quotationsIn(document).flatMap(({ source: { start, end, value } }) => {
      const [name = ""] = value.split("#");
      const isQuoted = /["']/.test(document.text[start - 1] ?? "");
      const edits = pathEdit(
        moved,
        document.path,
        { document, start, end: start + name.length },
        (relative) => relative,
      );
      const part = value.slice(name.length);
      return edits.map((edit) =>
        /\s/.test(edit.text) && !isQuoted ? { ...edit, end, text: `"${edit.text}${part}"` } : edit,
      );
    }),
  );
}

/** The imports of tests and examples start from their document. */
function testImportEdits({ chunk, file, expansion }: VirtualModule, moved: Moved): DocumentEdit[] {
  return importsIn(file, expansion.text).flatMap(({ specifier, start, end }) => {
    const place = specifier.startsWith(".") ? rangeToDocument(expansion, start + 1, end - 1) : undefined;
    const spell = (relative: string): string => relative.replace(/^(?!\.\.?(?:\/|$))/, "./");
    return place ? pathEdit(moved, chunk.header.document.path, place, spell) : [];
  });
}

export async function moveEdits(live: LiveProject, moves: readonly Move[]): Promise<DocumentEdit[]> {
  const { project } = live;
  // An output stays where its `file=` says, unless that starts from its document's folder.
  const isFixed = (file: string): boolean =>
    project.settings.outputBase !== "document" &&
    [file, file.replace(/js(x?)$/, "ts$1")].some((one) => modulesOf(project).has(one));
  const moved: Moved = (file) => {
    const [from, to] = (!isFixed(file) && moves.find(([one]) => isInside(one, file))) || [];
    return from === undefined || to === undefined ? file : path.join(to, path.relative(from, file));
  };
  const stays = ({ kind, chunk: { header } }: VirtualModule): boolean =>
    kind === "output" || moved(header.document.path) === header.document.path;
  const plain = moves
    .flatMap(([from]) => (statOf(from)?.isDirectory() ? filesUnder(from, project.root, isScript) : from))
    .filter((file) => isScript(file) && isInside(project.root, file) && !modulesOf(project).has(file));
  const types = plain.length > 0 ? await live.types() : undefined;
  const script = types && (await import("./script/features.js"));
  const edits = quotationEdits(live.project, moved);
  for (const { project: stage } of live.workspace.stages) {
    for (const module of [...typedModulesOf(stage, false), ...typedExamplesOf(stage)])
      if (!stays(module)) edits.push(...testImportEdits(module, moved));
    if (!types || !script) continue;
    live.show(stage.stage);
    for (const file of plain) edits.push(...script.importEdits(types, file, moved(file), stays));
  }
  // Several stages and copies may ask for the same edit.
  return [...new Map(edits.map((edit) => [`${edit.start} ${edit.document.path}`, edit])).values()];
}
