// The thread that runs TypeScript. It is only ever imported on demand, which makes it a bundle of its own.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { Selection } from "../../../project/project.js";
import { Workspace } from "../../../workspace/workspace.js";
import { Inputs } from "../inputs.js";
import type { TypeFacts } from "./facts.js";

export const THREAD_URL = import.meta.url;

export interface ThreadData {
  readonly selection: Selection;
  readonly outDir: string;
  /** The number of the one request that is still worth answering. */
  readonly wanted: Int32Array;
}

export type Answer = { readonly request: number } & (
  | { readonly facts: TypeFacts }
  | { readonly done: number; readonly total: number }
);

async function answerRequests(port: MessagePort, { selection, outDir, wanted }: ThreadData): Promise<void> {
  const { TypeService } = await import("../../../typescript/service.js");
  const { readTypes } = await import("./types.js");
  const workspace = new Workspace(selection);
  const types = new TypeService(workspace, { readsDocumentation: true });
  let inputs = new Inputs(selection.root, outDir);

  const { files } = types;
  const noting =
    <Result>(ask: (file: string) => Result, question?: "listing") =>
    (file: string): Result => {
      if (files.moduleAt(file) === undefined) inputs.note(file, question);
      return ask(file);
    };
  Object.assign(files, {
    fileExists: noting(files.fileExists),
    readFile: noting(files.readFile),
    directoryExists: noting(files.directoryExists),
    getDirectories: noting(files.getDirectories, "listing"),
    // A search for files asks this of each folder that it enters.
    realpath: noting(files.realpath, "listing"),
  });

  port.on("message", (request: number) => {
    const isWanted = (): boolean => Atomics.load(wanted, 0) === request;
    if (!isWanted()) return;
    // TypeScript does not read again what it has read before.
    const { stamps } = inputs;
    inputs = new Inputs(selection.root, outDir);
    inputs.askAgain(stamps);
    inputs.note(selection.root, "tree");
    workspace.projects.invalidate();
    const found = readTypes(types, (done, total) => {
      port.postMessage({ request, done, total } satisfies Answer);
      return isWanted();
    });
    const { project } = workspace;
    const own = new Set(project.program.readings.map(({ document }) => document.path));
    const others = workspace.documents.filter((file) => !own.has(file));
    // Beside other documents, ours may also feed modules that are not ours.
    for (const file of others.length > 0 ? workspace.documents : []) inputs.note(file);
    if (found) port.postMessage({ request, facts: { ...found, stamps: inputs.stamps } } satisfies Answer);
  });
}

if (parentPort && workerData?.findsTypes) void answerRequests(parentPort, workerData.findsTypes);
