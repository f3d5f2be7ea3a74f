// The thread that runs TypeScript. It is only ever imported on demand, which makes it a bundle of its own.
import path from "node:path";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { upwardFrom } from "../../../platform/paths.js";
import type { Stamps } from "../../../platform/stamps.js";
import type { Selection } from "../../../project/project.js";
import { Workspace } from "../../../workspace/workspace.js";
import { siteInputs } from "../inputs.js";
import type { Bases } from "./facts.js";
import type { Found } from "./types.js";

export const THREAD_URL = import.meta.url;

export interface ThreadData {
  readonly selection: Selection;
  readonly outDir: string;
  /** The plain files to find types in. */
  readonly plain: readonly string[];
  /** Of the facts that are known already. */
  readonly bases: Bases;
}

export type Answer =
  { readonly found: Found; readonly stamps: Stamps } | { readonly done: number; readonly total: number };

/** One of these changes when a project installs, upgrades or removes its TypeScript. */
const COMPILER_FILES = ["node_modules/typescript/package.json", ".pnp.cjs"];

async function answer(port: MessagePort, { selection, outDir, plain, bases }: ThreadData): Promise<void> {
  const inputs = siteInputs(selection.root, outDir);
  for (const folder of upwardFrom(selection.root))
    for (const name of COMPILER_FILES) inputs.note(path.join(folder, name));
  const { keepCompilerCode } = await import("../../../typescript/compiler.js");
  const { TypeService } = await import("../../../typescript/service.js");
  const { readTypes } = await import("./types.js");
  const workspace = new Workspace(selection);
  const types = new TypeService(workspace, { readsDocumentation: true });
  inputs.note(types.compiler.manifest);

  const { files } = types;
  const noting =
    <Result>(ask: (file: string) => Result, question?: "listing") =>
    (file: string): Result => {
      if (files.moduleAt(file) === undefined) inputs.note(question ? `${question} ${file}` : file);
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

  inputs.note(`tree ${selection.root}`);
  const found = readTypes(types, bases, (done, total) => port.postMessage({ done, total } satisfies Answer), plain);
  keepCompilerCode();
  const hasOthers = workspace.documents.length > workspace.project.program.readings.length;
  // Beside other documents, ours may also feed modules that are not ours.
  for (const file of hasOthers ? workspace.documents : []) inputs.note(file);
  port.postMessage({ found, stamps: inputs.stamps } satisfies Answer);
}

if (parentPort && workerData?.findsTypes) void answer(parentPort, workerData.findsTypes);
