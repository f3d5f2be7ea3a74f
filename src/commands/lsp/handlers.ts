import path from "node:path";
import type { Connection, Location, TextDocumentPositionParams } from "vscode-languageserver";
import { cleanText, Document, type DocumentEdit, type Place } from "../../../tangle/document.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { wordsNaming } from "../../workspace/prose/prose.js";
import { ACTION_KINDS, codeActions } from "./actions.js";
import { chunkCompletions, chunkHover, chunkSymbols, testsIn } from "./chunks/features.js";
import { definitionsOf, type Naming, nameOfPart, namingAt, usesOf } from "./chunks/names.js";
import { originOf } from "./chunks/origin.js";
import { checkRenamable, renameChunk } from "./chunks/rename.js";
import { tangledAt } from "./chunks/tangled.js";
import type { Client } from "./client.js";
import { COMMANDS, lensesOf } from "./commands.js";
import { type Cursor, offsetOf } from "./cursor.js";
import { formattingEdits } from "./formatting.js";
import type { LiveProject, LiveProjects } from "./live.js";
import { type Move, moveEdits } from "./moves.js";
import { foldsOf, outlineOf } from "./outline.js";
import { type Followed, followedAt, mentionCompletions } from "./prose.js";
import { type Asked, questionsOver } from "./questions.js";
import { ORIGIN_REQUEST, TANGLED_REQUEST, TESTS_REQUEST, type TestPlace } from "./requests.js";
import type { ItemData } from "./script/completion.js";
import { fileOfUri, rangeOf, type Texts } from "./texts.js";

export const CAPABILITIES = {
  hoverProvider: true,
  completionProvider: { resolveProvider: true, triggerCharacters: [".", '"', "'", "`", "/", "@", "<", "#"] },
  signatureHelpProvider: { triggerCharacters: ["(", ",", "<"], retriggerCharacters: [")"] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: ACTION_KINDS },
  codeLensProvider: {},
  foldingRangeProvider: true,
  documentFormattingProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  executeCommandProvider: { commands: COMMANDS },
};

/** Answers the editor's requests: about a chunk if the cursor is on its name, and else about the code. */
export function handleRequests(connection: Connection, texts: Texts, projects: LiveProjects, client: Client): void {
  const questions = questionsOver(texts, projects);
  const { cursorOf, inCode } = questions;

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
      : await inCode(asked, (script, ...rest) => {
          const found = script.completions(...rest, asked, asked.context?.triggerCharacter);
          const canApply = client.capabilities.workspace?.applyEdit === true;
          return found && !client.resolvesImports ? script.withImports(...rest, found, canApply) : found;
        });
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

  connection.onCodeAction(async (asked) => client.actions(await codeActions(questions, asked)));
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
  connection.onFoldingRanges((asked) => {
    const cursor = cursorOf(asked);
    return cursor && foldsOf(cursor.project, cursor.document);
  });
  const testsOf = (asked: Asked): TestPlace[] => {
    const cursor = cursorOf(asked);
    return cursor ? testsIn(cursor.project, cursor.document) : [];
  };
  connection.onCodeLens((asked) => lensesOf(asked.textDocument.uri, testsOf(asked)));
  connection.onRequest(TESTS_REQUEST, testsOf);
  connection.workspace.onWillRenameFiles(async ({ files }) => {
    const moves = files.flatMap(({ oldUri, newUri }): Move[] => {
      const [from, to] = [fileOfUri(oldUri), fileOfUri(newUri)];
      return from && to ? [[from, to]] : [];
    });
    const edits: DocumentEdit[] = [];
    for (const live of new Set(moves.flatMap(([from]) => projects.of(from) ?? [])))
      edits.push(...(await moveEdits(live, moves)));
    return edits.length > 0 ? texts.workspaceEditOf(edits) : null;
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
