import path from "node:path";
import { adopt } from "../../commands/adopt/adopt.js";
import { UsageError } from "../../platform/errors.js";
import { canonicalPath, isFile, realPath, statOf } from "../../platform/paths.js";
import { toolAdvice } from "../../project/own-tools.js";
import { parse } from "../command.js";
import { describeSteps, printAdvice, printLines, report } from "../print.js";

export const help = `Usage: litmap adopt [--out DOC] FILE_OR_FOLDER…

Turns existing source files into a Markdown document that generates exactly
those files. In JavaScript and TypeScript, each top-level declaration becomes a
chunk (a named code block) under its own heading, ready for you to add prose.
For a folder, each JavaScript or TypeScript file in it gets its own document.

Options:
  --out DOC   The document to create (default: the first file's name, with the
              extension .md)

Examples:
  litmap adopt src/shapes.ts            Create src/shapes.md
  litmap adopt src                      Create a document for each file in src
  litmap adopt --out app.md a.ts b.ts   Put two files in one document
`;

export function run(args: string[]): number {
  const { values, positionals } = parse(args, { out: { type: "string" } });
  if (positionals.length === 0) throw new UsageError("specify the files to adopt, as in litmap adopt src/main.ts");
  const names = positionals.map((name) => {
    if (statOf(name)?.isDirectory()) return realPath(path.resolve(name));
    if (isFile(name)) return canonicalPath(name);
    throw new UsageError(`${name}: no such file`);
  });
  const { root, isAnnotated, done, diagnostics } = adopt([...new Set(names)], values.out && canonicalPath(values.out));
  const status = report(diagnostics);
  printLines(describeSteps(done));
  printAdvice(toolAdvice(root));
  if (isAnnotated && ["package.json", "tsconfig.json"].some((name) => isFile(path.join(root, name))))
    printLines([
      "",
      'To keep markers and source maps from your linter and your build, set "markers": false and "map": "none" in litmap.json.',
    ]);
  return status;
}
