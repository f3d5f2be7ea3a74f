import fs from "node:fs";
import type { Debugger } from "node:inspector";
import { runInThisContext } from "node:vm";
import { PROLOGUE } from "../../compile/debug-map.js";
import { mapAt } from "../../maps/origins.js";
import type { Inspection } from "../../platform/inspector.js";
import { isForeign } from "../../platform/installation.js";
import { library } from "../../platform/libraries.js";
import { pathOfUrl } from "../../platform/paths.js";
import { commonJsLoader } from "../../platform/private-apis/commonjs-loader.js";

/**
 * A debugger sets breakpoints while V8 pauses before a script with a map, and V8 never pauses before CommonJS.
 * So a script of the same name, map and positions runs first. It only makes a function, and never calls it.
 */
export function announceCommonJs(): void {
  const { prototype } = commonJsLoader;
  const compile = prototype._compile;
  prototype._compile = function (code, file, ...rest) {
    if (code.startsWith(PROLOGUE) && rest[0] === "commonjs")
      runInThisContext(`(function () {${code}})`, { filename: file });
    return compile.call(this, code, file, ...rest);
  };
}

/** DevTools shows an empty page for a stop that comes before it has read the map. */
const AFTER_A_MOMENT = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700)";

/** Node's own `--inspect-brk` would stop in the loader, or at generated code. */
function breakAtFirstStatement(condition: string | undefined): void {
  const session = new (library("node:inspector").Session)();
  session.connect();
  session.on("Debugger.scriptParsed", ({ params: { scriptId, url, sourceMapURL } }) => {
    const file = pathOfUrl(url);
    if (file === undefined || isForeign(file)) return;
    const start = { scriptId, lineNumber: 0, columnNumber: 0 };
    const origins = sourceMapURL ? mapAt(file, sourceMapURL)?.origins : undefined;
    const isWritten = ({ lineNumber, columnNumber = 0, type }: Debugger.BreakLocation): boolean =>
      type !== "return" && (origins === undefined || origins({ line: lineNumber, column: columnNumber }) !== undefined);
    session.post("Debugger.getPossibleBreakpoints", { start, restrictToFunction: true }, (_failure, result) => {
      const location = result?.locations.find(isWritten);
      if (location) session.post("Debugger.setBreakpoint", { location, condition });
    });
  });
  session.on("Debugger.paused", ({ params }) => {
    if (params.hitBreakpoints?.length) session.post("Debugger.disable");
  });
  session.post("Debugger.enable");
}

export function openInspector({ port, start, isPrompt }: Inspection): void {
  const inspector = library("node:inspector");
  if (inspector.url() === undefined) inspector.open(port, "127.0.0.1");
  if (inspector.url() === undefined) {
    fs.writeSync(2, `litmap: error: cannot listen on port ${port}; choose another port, as in --inspect=${port + 1}\n`);
    process.exit(1);
  }
  if (start !== "now") inspector.waitForDebugger();
  if (start === "brk") breakAtFirstStatement(isPrompt ? undefined : AFTER_A_MOMENT);
}
