import type { NowebRun } from "../project/noweb-input.js";
import { complain, report } from "./print.js";

/** Gives the exit status. */
export function printRun({ output, diagnostics, complaints, status }: NowebRun): number {
  process.stdout.write(output);
  for (const complaint of complaints) complain(complaint);
  report(diagnostics);
  return status;
}
