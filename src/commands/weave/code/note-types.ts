import { toDocument } from "../../../../tangle/mapping/positions.js";
import { Html } from "../html.js";
import type { Entry } from "../references.js";
import { lineAnchor } from "../site.js";
import { linkTo, type Weaving } from "../weaving.js";
import { type Declared, ROW, type TypeFacts, typedIn } from "./facts.js";
import type { Definition } from "./notes.js";

/** Where an offset of an earlier text is now. Undefined between the first difference and the last. */
function follower(before: string, now: string): (offset: number) => number | undefined {
  if (before === now) return (offset) => offset;
  const shorter = Math.min(before.length, now.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head] === now[head]) head++;
  while (tail < shorter - head && before[before.length - 1 - tail] === now[now.length - 1 - tail]) tail++;
  return (offset) =>
    offset < head ? offset : offset >= before.length - tail ? offset + now.length - before.length : undefined;
}

/** Notes the types and definitions of names at their places in the documents. Of earlier code, it notes what is still there. */
export function noteTypes(weaving: Weaving, facts: TypeFacts): void {
  const { project, references, notes, site } = weaving;
  const { modules } = typedIn(project);
  const followers = new Map(
    Array.from(facts.modules, ([file, { text }]) => [file, follower(text, modules.get(file)?.expansion.text ?? "")]),
  );
  const byPlace = new Map<string, Definition>();
  const defined = new Map<Declared, { definition: Definition; offset: number } | undefined>();
  const hovers: (string | undefined)[] = [];

  /** A name that is put together from two chunks has no one place. */
  function find(file: string, start: number, name: string): { entry: Entry; offset: number } | undefined {
    const [module, at] = [modules.get(file), followers.get(file)?.(start)];
    const origin = module && at !== undefined ? toDocument(module.expansion.spans, at) : undefined;
    const entry = origin && references.entryAt(origin.document, origin.offset);
    return entry && origin.document.text.startsWith(name, origin.offset) ? { entry, offset: origin.offset } : undefined;
  }

  function define({ name, file, start, line, kind }: Declared): { definition: Definition; offset: number } | undefined {
    const { entry, offset = start } = (line === undefined && find(file, start, name)) || {};
    if (entry === undefined && line === undefined) return undefined;
    const key = `${offset} ${entry?.part.document.path ?? file}`;
    let definition = byPlace.get(key);
    if (definition === undefined) {
      const page = entry ? linkTo(weaving, entry).page : site.pageOfFile(file);
      const anchor = line === undefined ? notes.anchorFor(page, name) : lineAnchor(line);
      definition = { name, link: { page, anchor }, entry, kind, users: new Set<Entry>() };
      byPlace.set(key, definition);
      notes.definitions.push(definition);
    }
    return { definition, offset };
  }

  for (const [file, { text, names }] of facts.modules) {
    for (let row = 0; row < names.length; row += ROW) {
      const [start = 0, length = 0, hover = -1, index = -1] = names.subarray(row, row + ROW);
      const found = find(file, start, text.slice(start, start + length));
      const known = found && notes.namesIn(found.entry.part.document);
      if (found === undefined || known === undefined || known.has(found.offset)) continue;
      const declared = facts.declared[index];
      if (declared && !defined.has(declared)) defined.set(declared, define(declared));
      const { definition, offset } = (declared && defined.get(declared)) ?? {};
      const isDefining = definition?.entry === found.entry && offset === found.offset;
      if (!isDefining) definition?.users.add(found.entry);
      if (hover !== -1) hovers[hover] ??= notes.addHover(new Html(facts.hovers[hover] as string));
      known.set(found.offset, { end: found.offset + length, hover: hovers[hover], definition, isDefining });
    }
  }
}
