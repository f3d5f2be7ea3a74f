// The tables of contents of MkDocs and mdBook.
import path from "node:path";
import { parseDocument } from "yaml";
import { warning } from "../../../../tangle/diagnostic.js";
import { library } from "../../../platform/libraries.js";
import { readPublished, type WeaveContext } from "../context.js";
import { decoded } from "../site.js";
import type { Plan, Planned } from "./planned.js";

const EMPHASIS = /(?<![\w*\\])([*_])(?![\s*_])(.*?[^\s\\])\1(?![\w*])/g;

/** Labels may have HTML and Markdown in them. */
function plain(label: string): string {
  const pieces = label
    .split("`")
    .map((piece, index) =>
      index % 2 === 1 ? piece : piece.replace(EMPHASIS, "$2").replace(/<\/?[a-z][^<>]*>|\*\*|\\(?=\W)/gi, ""),
    );
  return pieces.join("").trim();
}

function navLines(nav: unknown, folder: string, depth: number, label?: string): Planned[] {
  if (typeof nav === "string") return [{ label, depth, file: path.join(folder, nav) }];
  if (nav === null || typeof nav !== "object" || depth > 20) return [];
  const inner = label === undefined ? depth : depth + 1;
  const lines = Array.isArray(nav)
    ? nav.flatMap((item) => navLines(item, folder, inner))
    : Object.entries(nav).flatMap(([key, value]) => navLines(value, folder, inner, plain(key)));
  return label === undefined ? lines : [{ label, depth }, ...lines];
}

export function mkDocsPlan(context: WeaveContext, folder: string): Plan[] {
  const document =
    readPublished(context, path.join(folder, "mkdocs.yml")) ?? readPublished(context, path.join(folder, "mkdocs.yaml"));
  if (document === undefined) return [];
  const yaml = parseDocument(document.text, { uniqueKeys: false, logLevel: "error" });
  const [problem] = yaml.errors;
  try {
    if (problem) throw problem;
    const { site_name: title, docs_dir: docs, nav } = (yaml.toJS() ?? {}) as Record<string, unknown>;
    const lines = navLines(nav, path.resolve(folder, typeof docs === "string" ? docs : "docs"), 0);
    return [{ title: typeof title === "string" ? plain(title) : undefined, lines }];
  } catch (thrown) {
    const [start = 0, end = 0] = problem?.pos ?? [];
    const reason = (thrown as Error).message.replace(/ at line .*|\n.*/s, "");
    context.warnings.push(
      warning(`cannot parse this file, so its nav and site_name are ignored: ${reason}`, { document, start, end }),
    );
    return [];
  }
}

export function mdBookPlan(context: WeaveContext, folder: string): Plan[] {
  const summary = readPublished(context, path.join(folder, "SUMMARY.md"));
  if (summary === undefined) return [];
  const lines: Planned[] = [];
  const indents: number[] = [];
  let isFirst = true;
  for (const line of summary.text.replace(/<!--.*?-->/gs, "").split("\n")) {
    const heading = /^#+ +(.+)/.exec(line)?.[1];
    const [, space, label, target] =
      /^(\s*)(?:[-*+] +|\d+\. +)?\[(.*)\]\(<?([^#>]*?)(?:#.*?)?>?\)\s*$/.exec(line) ?? [];
    // The first heading is the title of the summary itself.
    if (heading && !isFirst) lines.push({ label: plain(heading), depth: 0 });
    isFirst &&= heading === undefined && label === undefined;
    if (space === undefined || label === undefined) continue;
    const indent = space.replaceAll("\t", "    ").length;
    while ((indents.at(-1) ?? -1) >= indent) indents.pop();
    lines.push({
      label: plain(label),
      depth: indents.push(indent) - 1,
      file: target ? path.join(folder, decoded(target)) : undefined,
    });
  }
  const settings = ["..", "."].map((way) => readPublished(context, path.join(folder, way, "book.toml"))).find(Boolean);
  return [{ title: titleOfBook(settings?.text ?? ""), lines }];
}

/** mdBook's settings are its own to complain about. */
function titleOfBook(toml: string): string | undefined {
  try {
    const { title } = (library("smol-toml").parse(toml).book ?? {}) as { title?: unknown };
    return typeof title === "string" ? title : undefined;
  } catch {
    return undefined;
  }
}
