import { append } from "../../../platform/lists.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Fix } from "../chunks/fixes.js";
import type { Cursor } from "../cursor.js";
import { type Copy, copiesOf, FORMAT, PREFERENCES } from "./copies.js";
import { editsOf, type Proposal } from "./edits.js";

/** TypeScript's fixes for the errors that a copy of a range touches. Those that do the same in different copies have one key. */
function proposalsFor(copy: Copy, length: number): { key: string; title: string; proposal: Proposal }[] {
  const {
    unit: { service },
    file,
    offset,
  } = copy;
  const errors = [...service.getSyntacticDiagnostics(file), ...service.getSemanticDiagnostics(file)];
  return errors.flatMap(({ start = 0, length: width = 0, code }) => {
    if (start > offset + length || start + width < offset) return [];
    const fixes = service
      .getCodeFixesAtPosition(file, start, start + width, [code], FORMAT, PREFERENCES)
      .filter(({ commands }) => !commands?.length);
    return fixes.map(({ fixName, description: title, changes }, index) => ({
      // An import's title has a path, which differs from one output to the next.
      key: `${start - offset} ${fixName === "import" ? `import ${index}` : title}`,
      title,
      proposal: { copy, changes },
    }));
  });
}

export function scriptFixes(types: TypeService, cursor: Cursor, end: number): Fix[] {
  const { document, offset } = cursor;
  // The range may start on the marks of a quote or a list.
  const start = offset + (/^[\s>]*/.exec(document.text.slice(offset, end))?.[0].length ?? 0);
  const byKey = new Map<string, { title: string; proposal: Proposal }[]>();
  for (const copy of copiesOf(types, document, start))
    for (const found of proposalsFor(copy, end - start)) append(byKey, found.key, found);
  return [...byKey.values()].flatMap((same) => {
    const edits = editsOf(
      types,
      cursor,
      same.map(({ proposal }) => proposal),
    );
    return edits && same[0] ? [{ title: same[0].title, edits }] : [];
  });
}
