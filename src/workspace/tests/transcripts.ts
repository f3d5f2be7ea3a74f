// Reads the commands of a console test, and writes them for the harness.

import type { Chunk } from "../../../tangle/chunk.js";
import { type Diagnostic, error } from "../../../tangle/diagnostic.js";
import type { Place, Range } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { rangeToDocument } from "../../../tangle/mapping/ranges.js";
import type { Expansion } from "../../../tangle/mapping/spans.js";
import type { ConsoleProject } from "../../platform/expectations.js";
import { relativePath } from "../../platform/paths.js";
import type { Project } from "../../project/project.js";
import { callerAt, siteOf } from "./sites.js";

/** A line with its line end. */
interface Line extends Range {
  readonly text: string;
}

interface Command {
  readonly lines: Line[];
  readonly printed: Line[];
}

export function consoleProjectOf({ root, named, program, at }: Project): ConsoleProject {
  return {
    root,
    stage: program.stage?.name,
    named: named.map((file) => relativePath(root, file)),
    outputs: at(undefined).program.outputs.map(({ path }) => path),
    hasOutputs: program.outputs.length > 0,
  };
}

/** The elements of an array of the harness's `Command`. */
export function transcriptOf(chunk: Chunk, diagnostics: Diagnostic[]): (Expansion | string)[] {
  const expansion = expand(chunk);
  const placeOf = ({ start, end }: Range): Place => rangeToDocument(expansion, start, end - 1) ?? chunk.header;
  const commands: Command[] = [];
  let stray: Line | undefined;
  for (const { 0: whole, index } of expansion.text.matchAll(/[^\n]*\n/g)) {
    const line = { text: whole.slice(0, -1), start: index, end: index + whole.length };
    const last = commands.at(-1);
    if (line.text.startsWith("$ ")) commands.push({ lines: [line], printed: [] });
    else if (last?.printed.length === 0 && /^>(?: |$)/.test(line.text)) last.lines.push(line);
    else if (last) last.printed.push(line);
    else if (line.text.trim() !== "") stray ??= line;
  }
  if (stray || commands.length === 0) {
    const fix = 'start each command with "$ ", and write what it prints below it';
    diagnostics.push(error("a console test must start with a command", stray ? placeOf(stray) : chunk.header, { fix }));
  }
  return commands.flatMap(({ lines, printed: all }) => {
    const printed = all.slice(0, all.findLastIndex(({ text }) => text.trim() !== "") + 1);
    const [first, start] = [lines[0] as Line, (lines.at(-1) as Line).end];
    const data = {
      code: lines.map(({ text }) => text.slice(2)).join("\n"),
      expected: printed.map(({ text }) => text.trimEnd()),
      site: siteOf(chunk, { start, end: printed.at(-1)?.end ?? start }, placeOf(first), false),
    };
    const callers = [first, ...printed].flatMap((line) => [callerAt(placeOf(line)), ", "]);
    return [`{ ...${JSON.stringify(data)}, at: [`, ...callers, "] },\n"];
  });
}
