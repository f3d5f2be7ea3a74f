import fs from "node:fs";
import { reportOf } from "../../platform/load-errors.js";

/** Ends the process with a plain diagnostic, and no stack of Node's or ours, when a module failed to load and nobody caught that. */
export function reportUncaughtDiagnostics(): void {
  process.on("uncaughtExceptionMonitor", (thrown) => {
    if (process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback()) return;
    const report = reportOf(thrown);
    if (report === undefined) return;
    fs.writeSync(2, `${report.text}\n`);
    process.exit(1);
  });
}
