import { isUtf8 } from "node:buffer";
import path from "node:path";
import type { ParserOptions } from "prettier";
import { Document } from "../../../tangle/document.js";
import { readDocument } from "../../../tangle/program.js";
import type { Reading } from "../../../tangle/syntax.js";
import { syntaxOf } from "../../../tangle/syntaxes.js";
import { readIfPresent } from "../../platform/files.js";
import { canonicalPath, currentFolder } from "../../platform/paths.js";
import { prettierFrom } from "../../platform/project-prettier.js";
import { formatDiagnostics } from "../../platform/terminal.js";
import type { PolledProjects } from "../../workspace/open-document.js";
import { syncOnExit } from "../../write/sync.js";
import { ChunkFormatter } from "./chunks.js";
import { keepingMeaning, meaningOf } from "./guard.js";
import { isOurs } from "./outputs.js";
import { formatProse, hasMeaning, isIgnored } from "./prose.js";
import { Caller } from "./settings.js";

/** The formatted text of a document, or of any other file that Prettier hands to the plugin. */
export async function formatFile(projects: PolledProjects, text: string, options: ParserOptions): Promise<string> {
  const { filepath, parser, parentParser } = options;
  const file = filepath ? canonicalPath(filepath) : path.join(currentFolder(), "stdin.md");
  const prettier = (await prettierFrom(file)) ?? (await prettierFrom(import.meta.url));
  if (prettier === undefined) throw new Error("litmap/prettier cannot find the prettier package");
  const caller = new Caller(prettier, options);
  const syntax = syntaxOf(file)?.name;
  const isMarkdown = parser !== "litmap" || syntax === "markdown";
  const formatMarkdown = (markdown: string): Promise<string> =>
    caller.formatPlain(markdown, parser === "mdx" ? "mdx" : "markdown");
  if (parentParser !== undefined) return formatMarkdown(text);
  if (isOurs(projects.saved, file)) return text;
  if (!isMarkdown && syntax === undefined) return caller.formatPlain(text);

  // Markdown under another name, or with none, is in no project. Its chunks are still kept from Prettier.
  const opened = projects.open(syntax ? file : `${file}.md`, text);
  const project = filepath && syntax ? opened.project : undefined;
  let { reading } = opened;
  const read = (markdown: string): Reading =>
    readDocument(new Document(reading.document.path, markdown), opened.dialect);
  if (syntax === "noweb" ? reading.parts.count === 0 : !hasMeaning(reading))
    return syntax === "noweb"
      ? text
      : keepingMeaning(text, await formatMarkdown(text), (some) => meaningOf(read(some)));
  if (text.includes("\ufffd") && !isUtf8(readIfPresent(file) ?? Buffer.alloc(0)))
    throw new Error("this document is not UTF-8, so Prettier would damage its text; save it as UTF-8");
  if (project) {
    syncOnExit(project, file);
    const formatter = new ChunkFormatter(project, reading, await caller.forOutputs(file), isIgnored);
    reading = await formatter.run();
    if (formatter.warnings.size > 0) process.stderr.write(formatDiagnostics([...formatter.warnings]));
  }
  if (syntax === "noweb") return reading.document.text;
  return formatProse(reading, formatMarkdown, read);
}
