import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { terminalProgress } from "../../commands/weave/progress.js";
import { isPicture } from "../../commands/weave/prose/links.js";
import { PROSE_LANGUAGES } from "../../commands/weave/prose/tree.js";
import { Weaver } from "../../commands/weave/weave.js";
import { UsageError } from "../../platform/errors.js";
import { isInside, realPath } from "../../platform/paths.js";
import { select } from "../../project/project.js";
import type { WriteResult } from "../../write/commit.js";
import { parse } from "../command.js";
import { reportDelivery } from "../print.js";
import { WATCHING, watching } from "../watch.js";

export const help = `Usage: litmap weave [options] [documents or folders…]

Makes a static site of the documents: prose, chunks that open in place, types, indexes and search.

  --out-dir DIR                 Where to write (default: site, in the project's root)
  --prose markdown|latex|html   The language of noweb prose (default: detected)
  --no-types                    Leave out the types and the links between names, which take time
  --allow-html                  Keep all raw HTML in the prose, scripts too
  --force                       Replace files that were edited, or that litmap did not write
  --watch                       Serve the site on 127.0.0.1, and reload it on each change
  --port PORT                   The port for --watch
`;

async function weave(weaver: Weaver, started: number): Promise<WriteResult> {
  const progress = terminalProgress(process.stderr, started);
  return weaver.weave(progress.report).finally(progress.end);
}

async function watch(weaver: Weaver, outDir: string, port: number | undefined): Promise<number> {
  const server = await (await import("../../commands/weave/serve.js")).serve(outDir, port);
  const again = async (): Promise<void> => {
    const result = await weave(weaver, performance.now());
    reportDelivery(result, outDir);
    if (result.done.length > 0) server.reload();
  };
  const matters = (file: string): boolean =>
    !isInside(outDir, file) && (isScript(file) || isPicture(file) || file.endsWith(".json"));
  return watching(weaver.workspace, again, { alsoMatters: matters, notice: `serving ${server.url}; ${WATCHING}` });
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, {
    "out-dir": { type: "string" },
    prose: { type: "string" },
    "no-types": { type: "boolean" },
    "allow-html": { type: "boolean", default: false },
    force: { type: "boolean", default: false },
    watch: { type: "boolean" },
    port: { type: "string" },
  });
  const prose = PROSE_LANGUAGES.find((language) => language === values.prose);
  if (values.prose !== undefined && prose === undefined)
    throw new UsageError(`--prose takes markdown, latex or html, not ${values.prose}`);
  if (values.port !== undefined && !values.watch) throw new UsageError("--port goes with --watch");
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(values.port) < 2 ** 16))
    throw new UsageError(`--port takes a number up to 65535, not ${values.port}`);
  const selection = select(positionals);
  const outDir = realPath(path.resolve(values["out-dir"] ?? path.join(selection.root, "site")));
  if (values.watch && isInside(outDir, selection.root))
    throw new UsageError("--watch would serve the whole project; name a folder of its own with --out-dir");
  const weaver = new Weaver(selection, {
    outDir,
    prose,
    hasTypes: !values["no-types"],
    allowsHtml: values["allow-html"],
    force: values.force,
  });
  if (values.watch) return watch(weaver, outDir, values.port === undefined ? undefined : Number(values.port));
  return reportDelivery(await weave(weaver, 0), outDir);
}
