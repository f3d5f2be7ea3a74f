import path from "node:path";
import { adopt } from "../../commands/adopt/adopt.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, isFile } from "../../platform/paths.js";
import { parse } from "../command.js";
import { describeSteps, printLines, report } from "../print.js";

export const help = `Usage: litmap adopt [--out DOC] FILE…

Turns existing source files into a Markdown document that generates exactly
those files. In JavaScript and TypeScript, each top-level declaration becomes a
chunk (a named code block) under its own heading, ready for you to add prose.

Options:
  --out DOC   The document to create (default: the first file's name, with the
              extension .md)

Examples:
  litmap adopt src/shapes.ts            Create src/shapes.md
  litmap adopt --out app.md a.ts b.ts   Put two files in one document
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { out: { type: "string" } });
  const [first] = positionals;
  if (first === undefined) throw new UsageError("specify the files to adopt, as in litmap adopt src/main.ts");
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
