import type ts from "typescript";
import {
  type CompletionItem,
  type CompletionList,
  CompletionItemKind as Kind,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import type { TypeService } from "../../../typescript/service.js";
import type { Cursor } from "../cursor.js";
import { APPLY_COMMAND } from "../requests.js";
import { type Copy, copiesOf, FORMAT, PREFERENCES, placeOfSpan } from "./copies.js";
import { editsOf } from "./edits.js";
import { documentationOf, show } from "./hover.js";

/** What an item carries, so that its details can be found later. */
export interface ItemData extends TextDocumentPositionParams {
  readonly entry: Pick<ts.CompletionEntry, "name" | "source" | "data">;
}

const KINDS: Record<string, Kind> = {
  keyword: Kind.Keyword,
  const: Kind.Constant,
  function: Kind.Function,
  "local function": Kind.Function,
  method: Kind.Method,
  property: Kind.Field,
  getter: Kind.Field,
  setter: Kind.Field,
  class: Kind.Class,
  interface: Kind.Interface,
  type: Kind.Interface,
  "type parameter": Kind.TypeParameter,
  enum: Kind.Enum,
  "enum member": Kind.EnumMember,
  module: Kind.Module,
  "external module name": Kind.Module,
  script: Kind.File,
  directory: Kind.Folder,
  string: Kind.Value,
};

/** The names in our own code around a test. */
const OURS = /^__(?:test|testit|equal|(?:import|same)\d+)$/;

function entriesAt({ unit, file, offset }: Copy, trigger: string | undefined): ts.CompletionInfo | undefined {
  return unit.service.getCompletionsAtPosition(
    file,
    offset,
    { ...PREFERENCES, triggerCharacter: trigger as ts.CompletionsTriggerCharacter },
    FORMAT,
  );
}

export function completions(
  types: TypeService,
  cursor: Cursor,
  at: TextDocumentPositionParams,
  trigger: string | undefined,
): CompletionList | undefined {
  const { texts, document, offset } = cursor;
  const [copy] = copiesOf(types, document, offset);
  const info = copy && entriesAt(copy, trigger);
  if (copy === undefined || info === undefined) return undefined;
  const items = info.entries.flatMap(
    ({
      name,
      source,
      data,
      kind,
      kindModifiers,
      sortText,
      insertText,
      replacementSpan: span,
      sourceDisplay,
    }): CompletionItem[] => {
      if (OURS.test(name) || kind === "warning") return [];
      const newText = insertText ?? name;
      const place = span && placeOfSpan(types, copy.unit, copy.file, span);
      // The replaced text must be all the document's own, with no reference in it.
      const edit = place && place.end - place.start === span.length ? { ...place, text: newText } : undefined;
      if (span && (edit?.document.path !== document.path || edit.start > offset || edit.end < offset)) return [];
      const item: CompletionItem = {
        label: name,
        kind: KINDS[kind] ?? Kind.Variable,
        sortText,
        insertText,
        labelDetails: sourceDisplay && { description: show(sourceDisplay) },
        tags: kindModifiers?.includes("deprecated") ? [1] : undefined,
        textEdit: edit && texts.textEditOf(edit),
        // An editor matches what is typed from the edit's start, which may be a dot.
        filterText: edit && document.text[edit.start] === "." ? `.${name}` : undefined,
        data: {
          textDocument: at.textDocument,
          position: at.position,
          entry: { name, source, data },
        } satisfies ItemData,
      };
      return [item];
    },
  );
  return { isIncomplete: info.isIncomplete === true, items };
}

/** Adds an item's type and documentation, and the import that it needs in each output that has the cursor's chunk. */
export function resolved(types: TypeService, cursor: Cursor, item: CompletionItem): CompletionItem {
  const { name, source, data } = (item.data as ItemData).entry;
  const copies = copiesOf(types, cursor.document, cursor.offset);
  const answers = (source === undefined ? copies.slice(0, 1) : copies).flatMap((copy, index) => {
    // The way to a module differs from one output to the next.
    const entry =
      index === 0
        ? { source, data }
        : entriesAt(copy, undefined)?.entries.find(
            (other) => other.name === name && other.data?.fileName === data?.fileName && other.source,
          );
    const details =
      entry &&
      copy.unit.service.getCompletionEntryDetails(
        copy.file,
        copy.offset,
        name,
        FORMAT,
        entry.source,
        PREFERENCES,
        entry.data,
      );
    return details ? [{ copy, details, changes: details.codeActions?.flatMap(({ changes }) => changes) ?? [] }] : [];
  });
  const details = answers[0]?.details;
  if (details === undefined) return item;
  const edits = editsOf(types, cursor, answers) ?? [];
  const [own, others] = [true, false].map((isOwn) =>
    edits.filter(({ document }) => (document.path === cursor.document.path) === isOwn),
  );
  return {
    ...item,
    detail: show(details.displayParts),
    documentation: documentationOf(details),
    additionalTextEdits: own?.map((edit) => cursor.texts.textEditOf(edit)),
    // An item can edit only its own document.
    command: others?.length
      ? { title: "Add the import", command: APPLY_COMMAND, arguments: [cursor.texts.workspaceEditOf(others)] }
      : undefined,
  };
}

/** Finding an import takes time, so a list has no more than this for an editor that needs them at once. */
const MAX_IMPORTS = 20;

/** For an editor that never asks again: each name from another file comes with its import, or is left out. */
export function withImports(
  types: TypeService,
  cursor: Cursor,
  { isIncomplete, items }: CompletionList,
  canApply: boolean,
): CompletionList {
  const { document, offset } = cursor;
  const typed = /[\w$]*$/.exec(document.text.slice(Math.max(0, offset - 100), offset))?.[0].toLowerCase() ?? "";
  const needsImport = ({ data }: CompletionItem): boolean => (data as ItemData).entry.data !== undefined;
  const foreign = items.filter(needsImport);
  const wanted = foreign
    .filter(({ label }) => typed !== "" && label.toLowerCase().startsWith(typed))
    .slice(0, MAX_IMPORTS);
  const imported = wanted
    .map((item) => resolved(types, cursor, item))
    .filter(({ additionalTextEdits, command }) => (command ? canApply : additionalTextEdits?.length));
  return {
    isIncomplete: isIncomplete || foreign.length > wanted.length,
    items: [...items.filter((item) => !needsImport(item)), ...imported],
  };
}
