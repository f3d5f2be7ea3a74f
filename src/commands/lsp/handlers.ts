import path from "node:path";
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Connection,
  type Location,
  type Position,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { cleanText, Document, type Place } from "../../../tangle/document.js";
import { partAt } from "../../../tangle/program.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { documentIn, seenFrom } from "../../project/project.js";
import type { TypeService } from "../../typescript/service.js";
import { isInExample } from "../../workspace/examples/blocks.js";
import { wordsNaming } from "../../workspace/prose/prose.js";
import { chunkCompletions, chunkHover, chunkSymbols, outlineOf, testsIn } from "./chunks/features.js";
import { chunkFixes } from "./chunks/fixes.js";
import { definitionsOf, type Naming, nameOfPart, namingAt, usesOf } from "./chunks/names.js";
import { originOf } from "./chunks/origin.js";
import { checkRenamable, renameChunk } from "./chunks/rename.js";
import { tangledAt } from "./chunks/tangled.js";
import type { Client } from "./client.js";
import { type Cursor, offsetOf } from "./cursor.js";
import { formattingEdits } from "./formatting.js";
import type { LiveProject, LiveProjects } from "./live.js";
import { type Followed, followedAt, mentionCompletions, proseFixes } from "./prose.js";
import { APPLY_COMMAND, ORIGIN_REQUEST, TANGLED_REQUEST, TESTS_REQUEST } from "./requests.js";
import type { ItemData } from "./script/completion.js";
import { fileOfUri, rangeOf, type Texts } from "./texts.js";

type Script = typeof import("./script/features.js");

interface Asked {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

export const CAPABILITIES = {
  hoverProvider: true,
  completionProvider: { resolveProvider: true, triggerCharacters: [".", '"', "'", "`", "/", "@", "<", "#"] },
  signatureHelpProvider: { triggerCharacters: ["(", ",", "<"], retriggerCharacters: [")"] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.SourceOrganizeImports] },
  documentFormattingProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  executeCommandProvider: { commands: [APPLY_COMMAND] },
};

/** Answers the editor's requests: about a chunk if the cursor is on its name, and else about the code. */
export function handleRequests(connection: Connection, texts: Texts, projects: LiveProjects, client: Client): void {
  function cursorOf({ textDocument, position }: Asked): (Cursor & { live: LiveProject }) | undefined {
    const file = fileOfUri(textDocument.uri);
    const live = file !== undefined && (!isDocument(file) || texts.hasCode(file)) ? projects.of(file) : undefined;
    if (live === undefined || file === undefined) return undefined;
    const { project } = live;
    const document = (isDocument(file) ? documentIn(project, file) : undefined) ?? texts.documentOf(file);
    if (document === undefined) return undefined;
    const offset = position ? offsetOf(document, position) : 0;
    // A request about a whole document is answered at the last stage that the document has.
    return {
      texts,
      live,
      document,
      offset,
      project: seenFrom(project, document, position ? offset : document.text.length),
    };
  }

  /**
   * A question about a mention is one about its declaration. The documents may change while TypeScript loads, so the
   * cursor is found again after that.
   */
  async function inCode<Result>(
    asked: Asked,
    answer: (script: Script, types: TypeService, cursor: Cursor) => Result,
  ): Promise<Result | undefined> {
    const first = cursorOf(asked);
    const isInProse =
      first &&
      asked.position &&
      isDocument(first.document.path) &&
      !partAt(first.project.program, first.document, first.offset) &&
      !isInExample(first.project, first.document, first.offset);
    const isMention = isInProse && followedAt(first.live.declarations, first)?.isDeclaration;
    if (first === undefined || (isInProse && !isMention)) return undefined;
    const types = await first.live.types(isMention === true);
    const script = types && (await import("./script/features.js"));
    const cursor = cursorOf(asked);
    first.live.show(cursor?.project.stage);
    const target = isMention && cursor && followedAt(cursor.live.declarations, cursor)?.target;
    return script && types && cursor && answer(script, types, target ? script.movedTo(types, cursor, target) : cursor);
  }

  function followed(asked: Asked): Followed | undefined {
    const cursor = cursorOf(asked);
    return cursor && followedAt(cursor.live.declarations, cursor);
  }

  /** The places of a name in code, and then those of the words in prose that name its declaration. */
  function inProseToo(asked: Asked, places: readonly Place[]): Place[] {
    const cursor = cursorOf(asked);
    return cursor ? wordsNaming(cursor.live.declarations, cursor.project, places) : [];
  }

  function named(asked: Asked): { cursor: Cursor & { live: LiveProject }; naming: Naming } | undefined {
    const cursor = cursorOf(asked);
    const naming = cursor && isDocument(cursor.document.path) && namingAt(cursor);
    return cursor && naming ? { cursor, naming } : undefined;
  }

  const locations = (places: readonly Place[] | undefined): Location[] | undefined =>
    places?.map((place) => texts.locationOf(place));

  connection.onHover(async (asked) => {
    const on = named(asked);
    if (on) return client.hover(chunkHover(on.cursor.project, on.naming));
    const hover = await inCode(asked, (script, ...rest) => script.hover(...rest));
    const word = followed(asked)?.word;
    return client.hover(hover && word ? { ...hover, range: rangeOf(word) } : hover);
  });
  connection.onSignatureHelp(async (asked) =>
    client.signatureHelp(await inCode(asked, (script, ...rest) => script.signatureHelp(...rest))),
  );
  connection.onCompletion(async (asked) => {
    const cursor = cursorOf(asked);
    const chunks =
      cursor &&
      isDocument(cursor.document.path) &&
      (chunkCompletions(cursor) ?? mentionCompletions(cursor.live.declarations, cursor));
    const list = chunks
      ? { isIncomplete: false, items: chunks }
      : await inCode(asked, (script, ...rest) => script.completions(...rest, asked, asked.context?.triggerCharacter));
    return list && { ...list, items: list.items.map((item) => client.completion(item)) };
  });
  connection.onCompletionResolve(async (item) =>
    client.completion(
      (item.data && (await inCode(item.data as ItemData, (script, ...rest) => script.resolved(...rest, item)))) ?? item,
    ),
  );
  connection.onDefinition(async (asked) => {
    const [on, target] = [named(asked), followed(asked)?.target];
    if (target) return locations([target]);
    return locations(
      on
        ? definitionsOf(on.cursor.project, on.naming.chunk)
        : await inCode(asked, (script, ...rest) => script.definitions(...rest)),
    );
  });
  connection.onReferences(async (asked) => {
    const { includeDeclaration } = asked.context;
    const on = named(asked);
    if (on === undefined) {
      const [all, wanted] =
        (await inCode(asked, (script, ...rest) =>
          [true, includeDeclaration].map((one) => script.references(...rest, one)),
        )) ?? [];
      return locations(all && wanted && [...wanted, ...inProseToo(asked, all)]);
    }
    const { chunk } = on.naming;
    return locations([...(includeDeclaration ? chunk.parts.map(nameOfPart) : []), ...usesOf(on.cursor.project, chunk)]);
  });
  connection.onPrepareRename(async (asked) => {
    const on = named(asked);
    if (on) checkRenamable(on.cursor.project, on.naming.chunk);
    const place = on?.naming ?? (await inCode(asked, (script, ...rest) => script.renamable(...rest)));
    return place && rangeOf(followed(asked)?.word ?? place);
  });
  connection.onRenameRequest(async (asked) => {
    const on = named(asked);
    const edits = on
      ? renameChunk(on.cursor.project, on.naming.chunk, asked.newName)
      : await inCode(asked, (script, ...rest) => script.rename(...rest, asked.newName));
    // An edit with a prefix or a suffix leaves the declaration's own name as it is, or renames only a local one.
    const words =
      on || !edits
        ? []
        : inProseToo(
            asked,
            edits.filter(({ text }) => text === asked.newName),
          );
    return edits && texts.workspaceEditOf([...edits, ...words.map((word) => ({ ...word, text: asked.newName }))]);
  });

  async function quickFixes({ textDocument, range, context }: CodeActionParams): Promise<CodeAction[]> {
    const asked = { textDocument, position: range.start };
    const ofScript = followed(asked)
      ? []
      : await inCode(asked, (script, types, cursor) =>
          script.scriptFixes(types, cursor, offsetOf(cursor.document, range.end)),
        );
    const cursor = cursorOf(asked);
    const ofChunks = cursor
      ? chunkFixes(cursor.project, {
          document: cursor.document,
          start: cursor.offset,
          end: offsetOf(cursor.document, range.end),
        })
      : [];
    const ofProse = cursor ? proseFixes(cursor.live.declarations, cursor, offsetOf(cursor.document, range.end)) : [];
    const { diagnostics } = context;
    return [...ofChunks, ...ofProse, ...(ofScript ?? [])].map(({ title, edits }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics,
      edit: texts.workspaceEditOf(edits),
    }));
  }

  async function importActions({ textDocument }: CodeActionParams): Promise<CodeAction[]> {
    const edits = await inCode({ textDocument }, (script, ...rest) => script.organizeImports(...rest));
    const kind = CodeActionKind.SourceOrganizeImports;
    return edits ? [{ title: "Organize imports", kind, edit: texts.workspaceEditOf(edits) }] : [];
  }

  connection.onCodeAction(async (asked) => {
    // An editor asks at each move of the cursor, so what concerns the whole document is given only on request.
    const { only = [CodeActionKind.QuickFix] } = asked.context;
    const wants = (kind: string): boolean => only.some((one) => `${kind}.`.startsWith(`${one}.`));
    return client.actions([
      ...(wants(CodeActionKind.QuickFix) ? await quickFixes(asked) : []),
      ...(wants(CodeActionKind.SourceOrganizeImports) ? await importActions(asked) : []),
    ]);
  });
  connection.onDocumentFormatting(async ({ textDocument }) => {
    const file = fileOfUri(textDocument.uri);
    const document = file !== undefined && isDocument(file) ? texts.documentOf(file) : undefined;
    if (document === undefined) return undefined;
    const edits = await formattingEdits(document, projects.rootOf(document.path) ?? path.dirname(document.path));
    return edits.map((edit) => texts.textEditOf(edit));
  });
  connection.onDocumentSymbol((asked) => {
    const cursor = cursorOf(asked);
    return client.outline(asked.textDocument.uri, cursor ? outlineOf(cursor.project, cursor.document) : []);
  });
  connection.onWorkspaceSymbol(async ({ query }) => {
    const found = projects.all.map(async (live) => {
      const types = query !== "" && (await live.types());
      const script = types && (await import("./script/features.js"));
      if (types) live.show(undefined);
      return [
        ...chunkSymbols(texts, live.project, query),
        ...(script && types ? script.scriptSymbols(types, texts, query) : []),
      ];
    });
    return (await Promise.all(found)).flat();
  });
  connection.onExecuteCommand(({ arguments: [edit] = [] }) => connection.workspace.applyEdit(edit as WorkspaceEdit));
  connection.onRequest(TESTS_REQUEST, (asked: Asked) => {
    const cursor = cursorOf(asked);
    return cursor ? testsIn(cursor.project, cursor.document) : [];
  });
  connection.onRequest(ORIGIN_REQUEST, (asked: TextDocumentPositionParams & { text: string }) => {
    const file = fileOfUri(asked.textDocument.uri);
    const module = file === undefined ? undefined : projects.of(file)?.workspace.moduleAt(file);
    const output = new Document(file ?? "", cleanText(asked.text));
    return module && texts.locationOf(originOf(module, output.text, offsetOf(output, asked.position)));
  });
  connection.onRequest(TANGLED_REQUEST, (asked: TextDocumentPositionParams) => {
    const cursor = cursorOf(asked);
    return cursor ? tangledAt(cursor) : [];
  });
}
