// The order of a LaTeX book: that in which its main file inputs what noweave makes of the documents.
import fs from "node:fs";
import path from "node:path";
import type { Document } from "../../../../tangle/document.js";
import { unlessSystemError } from "../../../platform/errors.js";
import { documentBehind, readPublished, type WeaveContext } from "../context.js";
import type { Plan, Planned } from "./planned.js";

const ARGUMENT = /\s*\{((?:[^{}]|\{[^{}]*\})*)\}/.source;
const STEP = new RegExp(`\\\\(input|include|subfile|part)\\*?${ARGUMENT}`, "g");
const TITLE = new RegExp(`\\\\title${ARGUMENT}`);

function uncommented({ text }: Document): string {
  return text.replace(/\\.|%.*\n?/g, (found) => (found[0] === "%" ? "" : found));
}

function plain(latex: string): string {
  return latex
    .replace(/\\\\/g, " ")
    .replace(/\\[a-z]+(?=\{)|\\|[{}]/gi, "")
    .replace(/[\s~]+/g, " ")
    .trim();
}

function planOf(context: WeaveContext, master: Document): Plan {
  const lines: Planned[] = [];
  const seen = new Set<string>();
  let base = 0;
  const follow = (document: Document, depth: number): void => {
    if (seen.has(document.path)) return;
    seen.add(document.path);
    const isWoven = context.site.pageOfDocument(document.path) !== undefined;
    if (isWoven) lines.push({ depth: base + depth, file: document.path });
    for (const [, macro, name = ""] of uncommented(document).matchAll(STEP)) {
      if (macro === "part") {
        lines.push({ label: plain(name), depth: 0 });
        base = 1;
        continue;
      }
      const files = [master, document].map((from) =>
        path.resolve(path.dirname(from.path), `${name.trim().replace(/\.tex$/, "")}.tex`),
      );
      const next = files.map((file) => documentBehind(context, file) ?? readPublished(context, file)).find(Boolean);
      if (next) follow(next, isWoven && document !== master ? depth + 1 : depth);
    }
  };
  follow(master, 0);
  return { title: plain(TITLE.exec(uncommented(master))?.[1] ?? "") || undefined, lines, master: master.path };
}

export function latexPlan(context: WeaveContext, folder: string): Plan[] {
  if (!context.documents.some((document) => document.path.endsWith(".nw"))) return [];
  context.inputs.note(`listing ${folder}`);
  const names = unlessSystemError(() => fs.readdirSync(folder))?.filter((name) => /\.(?:tex|nw)$/.test(name)) ?? [];
  const files = new Set(names.sort().map((name) => path.join(folder, name.replace(/\.nw$/, ".tex"))));
  return [...files]
    .flatMap((file) => documentBehind(context, file) ?? readPublished(context, file) ?? [])
    .filter(({ text }) => /^[^%\n]*\\documentclass/m.test(text))
    .map((master) => planOf(context, master))
    .filter(({ lines, master }) => lines.some(({ file }) => file !== undefined && file !== master))
    .sort((a, b) => b.lines.length - a.lines.length);
}
