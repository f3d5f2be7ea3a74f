import path from "node:path";
import { error } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { PROSE_LANGUAGES } from "../../../tangle/noweb/prose-marks.js";
import { isScript } from "../../../tangle/script/kind.js";
import { terminalProgress } from "../../commands/weave/progress.js";
import type { Weaver, Woven } from "../../commands/weave/weaver.js";
import { DiagnosticError, UsageError } from "../../platform/errors.js";
import { isFile, isInside, realPath, showPath } from "../../platform/paths.js";
import { select } from "../../project/project.js";
import { Workspace } from "../../workspace/workspace.js";
import { parse } from "../command.js";
import { printLines, reportDelivery, reportThrown, strictStatus } from "../print.js";
import { WATCHING, watching } from "../watch.js";

export const help = `Usage: litmap weave [options] [documents or folders…]

Generates a static website for reading your documents. It shows the prose and
the code, with chunk references that expand in place, types on hover, indexes
and search.

Options:
  --format FORMAT    html (the default), or markdown for GitHub and for site
                     generators, which needs --out-dir
  --out-dir DIR      Write the site to DIR (default: site in the project root)
  --prose LANGUAGE   The language of the prose in noweb (.nw) documents:
                     markdown, latex or html (default: detected)
  --no-types         Skip types and links to definitions, which is faster
  --allow-html       Keep all raw HTML in the prose, including scripts
  --strict           Fail if there is any warning
  --force            Overwrite files that were edited, or that litmap did not
                     write
  --pdf FILE         Also save the documents as one PDF, using Chrome or
                     Chromium
  --watch            Serve the site on 127.0.0.1, and update open pages whenever
                     a file changes
  --port PORT        The port for --watch (default: 4780, or any free port)

Examples:
  litmap weave                  Write the site to the folder site
  litmap weave --watch          Preview the site while you edit
  litmap weave --pdf book.pdf   Also make a PDF
  litmap weave --format markdown --out-dir out
`;

const MAY_BE_READ = /\.(?:json|ya?ml|toml|tex|bib|pdf|svg|png|jpe?g|gif|webp|avif)$/i;

function mattersTo(outDir: string): (file: string) => boolean {
  return (file) => !isInside(outDir, file) && (isScript(file) || MAY_BE_READ.test(file));
}

async function weave(weaver: Weaver, started: number, signal?: AbortSignal): Promise<Woven> {
  const progress = terminalProgress(process.stderr, started);
  return weaver.weave(progress.report, signal).finally(progress.end);
}

/** Each change first gets a draft of the pages that show it. The whole site follows, unless another change comes first. */
async function watch(weaver: Weaver, outDir: string, port: number | undefined): Promise<number> {
  const server = await (await import("../../commands/weave/serve.js")).serve(outDir, port);
  const { root } = weaver.workspace.selection;
  let last: { stop: AbortController; ended: Promise<void> } | undefined;
  const complete = async (signal: AbortSignal): Promise<void> => {
    try {
      const result = await weave(weaver, performance.now(), signal);
      reportDelivery(result, outDir);
      server.update(result.done.length > 0, result.diagnostics);
    } catch (thrown) {
      if (signal.aborted && thrown === signal.reason) return;
      reportThrown(thrown);
      server.update(
        false,
        thrown instanceof DiagnosticError ? thrown.diagnostics : [error((thrown as Error).message, placeOfFile(root))],
      );
    }
    printLines([`serving ${server.url}; ${WATCHING}`]);
  };
  const again = async (): Promise<void> => {
    last?.stop.abort();
    await last?.ended;
    // The whole weave meets the same errors, and reports them.
    if (await weaver.draft(server.openPages()).catch(() => false)) server.update(true);
    const stop = new AbortController();
    const isFirst = last === undefined;
    last = { stop, ended: complete(stop.signal) };
    // It finds the other files to watch.
    if (isFirst) await last.ended;
  };
  const matters = mattersTo(outDir);
  const files = (): string[] =>
    weaver.filesRead.filter((file) => !matters(file) && isInside(root, file) && isFile(file));
  return watching(weaver.workspace, again, { alsoMatters: matters, files });
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, {
    format: { type: "string", default: "html" },
    "out-dir": { type: "string" },
    prose: { type: "string" },
    "no-types": { type: "boolean" },
    "allow-html": { type: "boolean", default: false },
    force: { type: "boolean", default: false },
    strict: { type: "boolean" },
    watch: { type: "boolean" },
    port: { type: "string" },
    pdf: { type: "string" },
  });
  const prose = PROSE_LANGUAGES.find((language) => language === values.prose);
  if (values.prose !== undefined && prose === undefined)
    throw new UsageError(`--prose must be markdown, latex or html, not ${values.prose}`);
  if (values.port !== undefined && !values.watch) throw new UsageError("--port can only be used with --watch");
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(values.port) < 2 ** 16))
    throw new UsageError(`--port must be a number from 0 to 65535, not ${values.port}`);
  if (values.pdf !== undefined && values.watch) throw new UsageError("--pdf cannot be used with --watch");
  const selection = select(positionals);
  const outDir = realPath(path.resolve(values["out-dir"] ?? path.join(selection.root, "site")));
  if (values.watch && isInside(outDir, selection.root))
    throw new UsageError("--watch would serve the whole project; use --out-dir to give the site its own folder");
  if (values.format === "markdown") {
    const other = (["pdf", "port"] as const).find((flag) => values[flag] !== undefined);
    if (other || values["out-dir"] === undefined)
      throw new UsageError(`--format markdown ${other ? `cannot be used with --${other}` : "needs --out-dir"}`);
    const { weaveToMarkdown } = await import("../../commands/weave/to-markdown.js");
    const workspace = new Workspace(selection);
    const once = (): number => {
      const result = weaveToMarkdown(workspace, { outDir, prose, force: values.force });
      return strictStatus(reportDelivery(result, outDir), values.strict, result.diagnostics.length > 0);
    };
    return values.watch ? watching(workspace, once, { alsoMatters: mattersTo(outDir), notice: WATCHING }) : once();
  }
  if (values.format !== "html") throw new UsageError(`--format must be html or markdown, not ${values.format}`);
  const weaver = new (await import("../../commands/weave/weaver.js")).Weaver(selection, {
    outDir,
    prose,
    hasTypes: !values["no-types"],
    allowsHtml: values["allow-html"],
    force: values.force,
    isWatching: values.watch === true,
  });
  if (values.watch) return watch(weaver, outDir, values.port === undefined ? undefined : Number(values.port));
  const pdf = values.pdf === undefined ? undefined : path.resolve(values.pdf);
  const print = pdf && (await import("../../commands/weave/pdf/print.js")).printerFor(pdf, values.force);
  const woven = await weave(weaver, 0);
  const status = reportDelivery(woven, outDir);
  if (print && woven.book) {
    await print(outDir, woven.book);
    printLines([`wrote ${showPath(pdf)}`]);
  }
  return strictStatus(status, values.strict, woven.diagnostics.length > 0);
}
