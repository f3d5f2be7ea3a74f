import {
  DidChangeWatchedFilesNotification,
  FileChangeType,
  MessageType,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
  WatchKind,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { isError } from "../../../tangle/diagnostic.js";
import { isScript } from "../../../tangle/script/kind.js";
import { DOCUMENT_EXTENSIONS, isDocument } from "../../../tangle/syntaxes.js";
import { isFile, realPath } from "../../platform/paths.js";
import type { Selection } from "../../project/project.js";
import { Projects } from "../../workspace/projects.js";
import { Workspace } from "../../workspace/workspace.js";
import { sync } from "../../write/sync.js";
import { Client } from "./client.js";
import { handleCommands } from "./commands.js";
import { connectToEditor } from "./connection.js";
import { Publisher } from "./diagnostics.js";
import { CAPABILITIES, handleRequests } from "./handlers.js";
import { LiveProjects } from "./live.js";
import { fileOfUri, Texts } from "./texts.js";

const WATCHED = [
  `**/*{${DOCUMENT_EXTENSIONS}}`,
  "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json,toml,dhall}",
  "**/.gitignore",
];

/** A folder that is renamed or deleted gives one event, under its own name and not those of its files. */
const FOLDERS = { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete };

/** Serves an editor on standard input and output. The protocol's library ends the process. */
export function serve(): Promise<never> {
  const connection = connectToEditor();
  const documents = new TextDocuments(TextDocument);
  const texts = new Texts();
  const projects = new LiveProjects(
    texts,
    (selection) => void watchIfNobodyDoes(selection),
    (notice) => connection.console.warn(notice),
  );
  const client = new Client();
  const publisher = new Publisher(connection, texts, projects, client);
  /** The open files that a change to can change a program. Others, such as Markdown without chunks, cost nothing. */
  const mattering = new Set<string>();
  const saved = new Projects();
  let editorWatches = false;
  /** The editor may still refuse to watch these. */
  const unwatched: Selection[] = [];

  function foldersOf(uris: readonly { uri: string }[]): string[] {
    return uris.flatMap(({ uri }) => {
      const named = fileOfUri(uri);
      const folder = named && realPath(named);
      if (folder) texts.noteSpelling(uri, folder);
      return folder || [];
    });
  }

  function changed(hasMoved: boolean): void {
    projects.projects.invalidate(hasMoved ? "files" : "text");
    publisher.schedule();
  }

  async function watchIfNobodyDoes(selection: Selection): Promise<void> {
    if (editorWatches) return void unwatched.push(selection);
    const { watchProject } = await import("../../project/watch.js");
    // A document on its own may lie in a folder that is far too large to watch.
    const alsoMatters =
      selection.named.length > 0 ? undefined : (file: string): boolean => isScript(file) || file.endsWith(".json");
    await watchProject(selection, () => changed(true), { alsoMatters }).catch((thrown: Error) =>
      connection.console.warn(`cannot watch for changes: ${thrown.message}`),
    );
  }

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    const { workspace, textDocument } = capabilities;
    client.capabilities = capabilities;
    projects.folders = foldersOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    editorWatches = workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    connection.onInitialized(() => {
      if (editorWatches)
        connection.client
          .register(DidChangeWatchedFilesNotification.type, {
            watchers: [...WATCHED.map((globPattern) => ({ globPattern })), FOLDERS],
          })
          .catch(() => {
            editorWatches = false;
            for (const selection of unwatched.splice(0)) void watchIfNobodyDoes(selection);
          });
      if (!workspace?.workspaceFolders) return;
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        projects.folders = [
          ...projects.folders.filter((folder) => !foldersOf(removed).includes(folder)),
          ...foldersOf(added),
        ];
        changed(true);
      });
    });
    return {
      serverInfo: { name: "litmap" },
      capabilities: {
        ...CAPABILITIES,
        ...(!textDocument?.rename?.prepareSupport && { renameProvider: true }),
        ...(!textDocument?.codeAction?.codeActionLiteralSupport && { codeActionProvider: true }),
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        workspace: {
          workspaceFolders: { supported: true, changeNotifications: true },
          fileOperations: { willRename: { filters: [{ scheme: "file", pattern: { glob: "**" } }] } },
        },
      },
    };
  });

  documents.onDidChangeContent(({ document }) => {
    const file = fileOfUri(document.uri);
    if (file === undefined || !(isDocument(file) || isScript(file))) return;
    const isNew = texts.documentOf(file) === undefined;
    const hadChunks = isNew ? texts.hasCode(file) : mattering.has(file);
    texts.set(file, document.uri, document.getText());
    const matters = isScript(file) || texts.hasCode(file);
    if (matters) mattering.add(file);
    else mattering.delete(file);
    // A file that has just been opened may have been moved there, and the watcher's word of that may come later.
    if (matters || hadChunks) changed(isNew && isDocument(file) && !projects.lists(file));
  });
  documents.onDidSave(({ document }) => {
    const file = fileOfUri(document.uri);
    const live = file !== undefined && isDocument(file) ? projects.of(file) : undefined;
    if (!live?.project.settings.sync) return;
    // Outputs come from what is saved, and other documents may have unsaved changes.
    saved.invalidate();
    const [refusal] = sync(new Workspace(live.workspace.selection, { projects: saved })).filter(isError);
    const message =
      refusal &&
      `litmap did not update the generated files: ${refusal.message}${refusal.fix ? `; ${refusal.fix}` : ""}`;
    if (message) void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    publisher.schedule();
  });
  documents.onDidClose(({ document }) => {
    const file = fileOfUri(document.uri);
    if (file === undefined) return;
    texts.close(file);
    projects.close(file);
    if (mattering.delete(file) || texts.hasCode(file)) changed(!isFile(file));
  });
  connection.onDidChangeWatchedFiles(({ changes }) =>
    changed(changes.some(({ uri, type }) => type !== FileChangeType.Changed || !(isDocument(uri) || isScript(uri)))),
  );

  handleRequests(connection, texts, projects, client);
  handleCommands(connection, projects, client);
  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}
