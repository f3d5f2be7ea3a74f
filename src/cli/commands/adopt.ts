import path from "node:path";
import { adopt } from "../../commands/adopt/adopt.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, isFile } from "../../platform/paths.js";
import { parse } from "../command.js";
import { describeSteps, printLines, report } from "../print.js";

export const help = `Usage: litmap adopt [--out DOC] FILE…

Makes a Markdown document that generates exactly these files, which become its outputs. In JavaScript
and TypeScript, each top-level declaration gets a chunk under a heading with its name.

  --out DOC   The document to write (default: the first file's name, with the extension .md)
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { out: { type: "string" } });
  const [first] = positionals;
  if (first === undefined) throw new UsageError("name a file to adopt");
  const missing = positionals.find((name) => !isFile(name));
  if (missing !== undefined) throw new UsageError(`${missing}: no such file`);
  const { dir, name } = path.parse(first);
  const { done, diagnostics } = adopt(
    [...new Set(positionals.map(canonicalPath))],
    canonicalPath(values.out ?? path.join(dir, `${name}.md`)),
  );
  const status = report(diagnostics);
  printLines(describeSteps(done));
  return status;
}
