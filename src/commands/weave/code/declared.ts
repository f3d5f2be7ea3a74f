// noweb's `@ %def` lines, by which an author says where the names of any language are defined.
import { lazy } from "../../../platform/lists.js";
import type { Entry } from "../../../project/cross-references.js";
import { linkTo, type WeaveContext } from "../context.js";
import { addUser, type Definition } from "./notes.js";

const DEF_LINES = /(?:\n@ %def .*)+/y;
const WORD = /[\p{ID_Continue}$]+/gu;

function declaredAfter({ part, end }: Entry): string[] {
  const { text } = part.document;
  DEF_LINES.lastIndex = part.body ? end : text.indexOf("\n", end);
  return DEF_LINES.exec(text)?.[0].replaceAll("@ %def ", "").match(/\S+/g) ?? [];
}

/** Adds these names to the index. As in noweb, every word of that spelling is a use, unless the compiler knows better. */
export function noteDeclared(context: WeaveContext): void {
  const { documents, references, notes } = context;
  const entries = documents.flatMap((document) => references.entriesIn(document));
  const compiled = lazy(
    () => new Map(notes.definitions.map((known) => [`${known.entry?.anchor} ${known.link.page} ${known.name}`, known])),
  );
  const byName = new Map<string, Definition>();
  for (const entry of entries) {
    const link = linkTo(context, entry);
    for (const name of declaredAfter(entry)) {
      const known = compiled().get(`${link.anchor} ${link.page} ${name}`);
      if (known) {
        known.kind ??= "";
        continue;
      }
      const definition = { name, link, entry, kind: "", users: undefined };
      notes.definitions.push(definition);
      if (!byName.has(name)) byName.set(name, definition);
    }
  }
  for (const entry of byName.size > 0 ? entries : []) {
    const { document } = entry.part;
    const names = notes.namesIn(document);
    for (const { start, end } of entry.runs.flat().filter(({ target }) => target === undefined)) {
      for (const { 0: word, index } of document.text.slice(start, end).matchAll(WORD)) {
        const definition = byName.get(word);
        if (definition === undefined || definition.entry === entry || names.has(start + index)) continue;
        addUser(definition, entry);
        names.set(start + index, { length: word.length, definition, isDefining: false });
      }
    }
  }
}
