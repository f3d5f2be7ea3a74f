import type { Document, Place } from "../../../tangle/document.js";
import { printable, showPlace, underline } from "../../../tangle/report.js";
import { showPath } from "../../platform/paths.js";
import type { Frame, Stop } from "./thread.js";

/** Lines that `list` shows on each side of the one that it is about. */
const CONTEXT = 5;

/** The program's own text, which may have several lines, made safe for a terminal. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

function showFrame({ name, place, id }: Frame): string {
  const caller = `${id === undefined ? "async " : ""}${printable(name)}`.trim();
  return `${showPlace(place, showPath)}${caller && ` (${caller})`}`;
}

function headingOf({ cause }: Stop, isEntry: boolean): string {
  if (isEntry) return "Stopped on entry";
  if (cause.kind === "exception") return "Uncaught exception";
  if (cause.kind !== "breakpoint") return "Stopped";
  return `Breakpoint ${cause.hits.map(([id]) => id).join(" and ")} hit`;
}

function detailsOf({ cause }: Stop): string[] {
  if (cause.kind === "exception") return [cause.message];
  if (cause.kind !== "breakpoint") return [];
  return cause.hits.flatMap(([id, failure]) => (failure ? [`The condition of breakpoint ${id} threw ${failure}`] : []));
}

export function showStop(stop: Stop, isEntry: boolean): string {
  const [frame] = stop.frames;
  const source = underline(frame.place);
  return [`${headingOf(stop, isEntry)} at ${showFrame(frame)}`, source, ...detailsOf(stop).map(printableLines)].join(
    "\n",
  );
}

export function showBacktrace(frames: readonly Frame[]): string {
  return frames.map((frame, depth) => `#${depth} ${showFrame(frame)}`).join("\n");
}

/** The lines around one, with an arrow where the program stands. */
export function showListing(document: Document, middle: number, current: Place): string {
  const { lines, text } = document;
  const end = Math.min(middle + CONTEXT + 1, lines.count - (text.endsWith("\n") ? 1 : 0));
  const first = Math.max(0, Math.min(middle, end - 1) - CONTEXT);
  const here = current.document.path === document.path ? current.document.lines.lineAt(current.start) : undefined;
  return Array.from({ length: end - first }, (_, index) => {
    const line = first + index;
    const number = String(line + 1).padStart(String(end).length);
    return `${line === here ? ">" : " "} ${number} | ${printable(text.slice(lines.start(line), lines.end(line)))}`.trimEnd();
  }).join("\n");
}
