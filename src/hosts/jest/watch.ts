import { isDocument } from "../../../tangle/syntaxes.js";
import type { FileChanges, HasteMap } from "../../platform/private-apis/jest.js";
import { wrapMethod } from "../../platform/private-apis/wrap-method.js";
import { QUIET_MS } from "../../platform/quiet.js";
import type { Selection } from "../../project/project.js";
import { watchProject } from "../../project/watch.js";

/** Long enough for a sync, and for Jest to see what it wrote. */
const HOLD_MS = QUIET_MS * 8;

/**
 * Keeps the outputs current in watch mode. Jest ignores the changes that come during a run, so news of a document is
 * held back until that of its outputs has joined it.
 */
export function followDocuments(tool: string, hasteMap: HasteMap, selection: Selection, sync: () => void): void {
  watchProject(selection, sync).catch((thrown) => console.error(thrown));
  let held: FileChanges["eventsQueue"] = [];
  let timer: NodeJS.Timeout | undefined;
  wrapMethod(tool, hasteMap, "emit", (emit) => (event, changes) => {
    if (event !== "change") return emit(event, changes);
    const eventsQueue = [...held, ...changes.eventsQueue];
    if (!eventsQueue.some(({ filePath }) => isDocument(filePath))) return emit(event, changes);
    held = eventsQueue;
    clearTimeout(timer);
    timer = setTimeout(() => {
      held = [];
      emit(event, { ...changes, eventsQueue });
    }, HOLD_MS);
    return true;
  });
}
