import { cleanText, type Document } from "../../../../tangle/document.js";
import { Lines } from "../../../../tangle/lines.js";
import { toDocument } from "../../../../tangle/mapping/positions.js";
import { memoized } from "../../../platform/lists.js";
import { withForwardSlashes } from "../../../platform/paths.js";
import type { Entry } from "../../../project/cross-references.js";
import { isInStage, type Project } from "../../../project/project.js";
import { linkTo, type WeaveContext } from "../context.js";
import { Html } from "../html.js";
import { lineAnchor } from "../site.js";
import { type Declared, declaredAt, keyAt, type ModuleFacts, ROW, type TypeFacts, typedIn } from "./facts.js";
import { addUser, type Definition, type Name } from "./notes.js";

/** Where an offset of an earlier text is now. Undefined between the first difference and the last. */
function offsetMap(before: string, now: string): (offset: number) => number | undefined {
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
export function noteTypes(context: WeaveContext, facts: TypeFacts): void {
  const { project, references, notes, site } = context;
  const { all: modules } = typedIn(project);
  const offsetMaps = new Map(
    Array.from(facts.modules, ([file, { text }]) => [file, offsetMap(text, modules.get(file)?.expansion.text ?? "")]),
  );
  /** By document or plain file, and then by offset. */
  const definitionsIn = memoized((_: string) => new Map<number, Definition>());

  /** A name that is put together from two chunks has no one place. */
  function find(key: string, start: number, name: string): { entry: Entry; offset: number } | undefined {
    const [module, at] = [modules.get(key), offsetMaps.has(key) ? offsetMaps.get(key)?.(start) : start];
    const origin = module && at !== undefined ? toDocument(module.expansion.spans, at) : undefined;
    const entry = origin && references.entryAt(origin.document, origin.offset);
    return entry && origin.document.text.startsWith(name, origin.offset) ? { entry, offset: origin.offset } : undefined;
  }

  function define({ name, file, start, line, kind }: Declared, stage: Project): Definition | undefined {
    const { entry, offset = start } = (line === undefined && find(keyAt(stage, file), start, name)) || {};
    if (entry === undefined && line === undefined) return undefined;
    const known = definitionsIn(entry?.part.document.path ?? file);
    if (!known.has(offset)) {
      const page = entry ? linkTo(context, entry).page : site.pageOfFile(file);
      const anchor = line === undefined ? notes.anchorFor(page, name) : lineAnchor(line);
      const definition = { name, link: { page, anchor }, entry, kind, users: undefined };
      known.set(offset, definition);
      notes.definitions.push(definition);
    }
    return known.get(offset);
  }

  /** A plain file is noted only as it was typed. TypeScript's text of it may have other line ends. */
  function notePlain(document: Document, module: ModuleFacts): void {
    const { text, names, strings } = module;
    const lines = Lines.of(text);
    for (let row = 0; row < names.length && cleanText(text) === document.text; row += ROW) {
      const [start = 0, length = 0, markup = 0, declared = -1] = names.subarray(row, row + ROW);
      const target = declared === -1 ? undefined : declaredAt(module, declared);
      const isDefining = target?.start === start && target.file === document.path;
      // Only the code of chunks adds to the index of identifiers.
      const definition = target && !isDefining ? define({ ...target, kind: undefined }, project) : undefined;
      const hover = notes.addHover(new Html(strings[markup] as string));
      const offset = document.lines.offsetAt(lines.positionAt(start)) ?? start;
      notes.namesIn(document).set(offset, { length, hover, definition, isDefining });
    }
  }

  for (const [key, module] of facts.modules) {
    const stage = modules.get(key)?.project;
    if (stage === undefined) continue;
    const { text, names, strings } = module;
    const hovers = new Map<number, string>();
    /** The last use of each declaration. Most uses are alike, and share one object. */
    const uses = new Map<number, Name>();
    for (let row = 0; row < names.length; row += ROW) {
      const [start = 0, length = 0, markup = 0, declared = -1] = names.subarray(row, row + ROW);
      const found = find(key, start, text.slice(start, start + length));
      if (found === undefined || !isInStage(stage, found.entry.part)) continue;
      const { entry, offset } = found;
      const known = notes.namesIn(entry.part.document);
      if (known.has(offset)) continue;
      const last = uses.get(declared);
      const definition = last || declared === -1 ? last?.definition : define(declaredAt(module, declared), stage);
      const hover = hovers.get(markup) ?? notes.addHover(new Html(strings[markup] as string));
      const isDefining = definition !== undefined && definitionsIn(entry.part.document.path).get(offset) === definition;
      const isAlike = last?.hover === hover && last.length === length && last.isDefining === isDefining;
      const name = isAlike ? last : { length, hover, definition, isDefining };
      if (definition) addUser(definition, entry);
      hovers.set(markup, hover);
      uses.set(declared, name);
      known.set(offset, name);
    }
  }
  for (const document of context.plain) {
    const module = facts.modules.get(withForwardSlashes(document.path));
    if (module) notePlain(document, module);
  }
}
