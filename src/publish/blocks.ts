// A part or a quotation as lines of plain Markdown: a caption, a fence with only its language, and links.

import path from "node:path";
import { patchBetween } from "../../tangle/diff/print.js";
import { expand } from "../../tangle/expand.js";
import { isTestName, TEST_PREFIX } from "../../tangle/part.js";
import { relativePath } from "../platform/paths.js";
import type { Entry } from "../project/cross-references.js";
import { linesOf, textOf } from "../project/entry-lines.js";
import type { Project } from "../project/project.js";
import type { Quotation } from "../workspace/examples/blocks.js";
import type { Declarations } from "../workspace/prose/declarations.js";
import { placeOfQuoted, resolveQuotation, splitSource } from "../workspace/prose/quotations.js";
import { anchorOf, type Links } from "./links.js";
import { chunkName, collapsed, escaped, fenced, inlineCode, link } from "./text.js";

export interface Context {
  readonly project: Project;
  readonly links: Links;
  readonly declarations: Declarations;
}

function titleOf({ chunk: { name } }: Entry): string {
  if (name.startsWith(TEST_PREFIX)) return `Test&#58; ${escaped(name.slice(TEST_PREFIX.length))}`;
  return isTestName(name) ? "Test set-up" : chunkName(name);
}

/** noweb names no language, so it is that of the file which the chunk ends up in. */
function languageOf({ links }: Context, entry: Entry): string | undefined {
  const chain = new Set([entry]);
  for (const { part, chunk } of chain) {
    const [user] = links.references.usersOf(chunk);
    if (part.language || isTestName(chunk.name)) return part.language ?? "ts";
    if (user === undefined) return path.extname(part.file?.path ?? chunk.name.replace(/\]\]$/, "")).slice(1);
    chain.add(user);
  }
  return undefined;
}

function codeOf(entries: readonly Entry[]): string[] {
  return entries.flatMap(linesOf).map(textOf);
}

function diffOf(earlier: readonly Entry[], entry: Entry): string[] {
  const [was, is] = [earlier, [entry]].map((some) =>
    codeOf(some)
      .map((line) => `${line}\n`)
      .join(""),
  );
  return patchBetween(was as string, is as string).flatMap(({ lines }, index) =>
    index > 0 ? [" ⋯", ...lines] : lines,
  );
}

function footerOf({ links, project }: Context, entry: Entry): string[] {
  const { references } = links;
  const to = (other: Entry, label = titleOf(other)): string => link(label, links.toEntry(entry.part.document, other));
  const version = (other: Entry): string =>
    to(other, escaped(other.stage?.name ?? relativePath(project.root, other.part.document.path)));
  const targets = new Set(entry.runs.flat().flatMap(({ target }) => target ?? []));
  const used = Array.from(targets, (chunk) => to(references.firstOf(chunk, entry.stage ? entry.from : entry.to - 1)));
  const users = references.usersOfEntry(entry).map((user) => to(user));
  const { earlier, later } = references.versionsAround(entry);
  const [before, after] = [entry.version[entry.index - 1], entry.version[entry.index + 1]];
  const sentences = [
    used.length > 0 && `Uses ${used.join(", ")}.`,
    users.length > 0 && `Used in ${users.join(", ")}.`,
    before && `Continues ${to(before, `part ${entry.index}`)}.`,
    after && `Continued in ${to(after, `part ${entry.index + 2}`)}.`,
    !before && earlier && `Replaces the version in ${version(earlier)}.`,
    later && `${later.part.body ? "Replaced" : "Removed"} in ${version(later)}.`,
  ].filter(Boolean);
  return sentences.length > 0 ? ["", `<small>${sentences.join(" ")}</small>`] : [];
}

export function partLines(context: Context, entry: Entry): string[] {
  const { part, chunk, index } = entry;
  const earlier = index === 0 ? context.links.references.versionsAround(entry).earlier : undefined;
  const sign = earlier
    ? part.body
      ? " is replaced"
      : " is removed"
    : index > 0
      ? " +≡"
      : isTestName(chunk.name)
        ? ""
        : " ≡";
  const file = part.file && part.file.path !== chunk.name ? ` in ${escaped(part.file.path)}` : "";
  const caption = `<a id="${anchorOf(entry)}"></a><b>${titleOf(entry)}</b>${sign}${file}`;
  const whole = fenced(languageOf(context, entry), codeOf([entry]));
  const changes = earlier ? diffOf(earlier.version, entry) : [];
  const code =
    changes.length === 0
      ? whole
      : [...fenced("diff", changes), ...(part.body ? ["", ...collapsed("Show whole", whole)] : [])];
  const content = [...code, ...footerOf(context, entry)];
  return part.isHidden ? collapsed(caption, content) : [caption, "", ...content];
}

/** A copy that is out of date is shown as the document has it, and says so. */
export function quotationLines({ project, links, declarations }: Context, quotation: Quotation): string[] {
  const { chunk, source } = quotation;
  const found = resolveQuotation(declarations, project, quotation);
  const quoted = "severity" in found ? undefined : found;
  const { file, part } = splitSource(quotation);
  const place = quoted && placeOfQuoted(quoted);
  const name = link(
    inlineCode(quoted ? relativePath(project.root, file) : source.value),
    place && links.toPlace(source.document, place),
  );
  const caption = `From ${name}${quoted && part ? `, ${inlineCode(part)}` : ""}${quoted?.isCurrent ? "" : " (may be out of date)"}`;
  return [
    `<small>${caption}</small>`,
    "",
    ...fenced(chunk.header.language, expand(chunk).text.split("\n").slice(0, -1)),
  ];
}
