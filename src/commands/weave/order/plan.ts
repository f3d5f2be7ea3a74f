import path from "node:path";
import { warning } from "../../../../tangle/diagnostic.js";
import { isInside, relativePath, upwardFrom } from "../../../platform/paths.js";
import { sorted } from "../../../project/discover.js";
import { globTest } from "../../../project/globs.js";
import type { WeaveContext } from "../context.js";
import { latexPlan } from "./latex.js";
import type { Plan, Planned } from "./planned.js";
import { mdBookPlan, mkDocsPlan } from "./tools.js";

/** The folders that may hold another tool's settings, outermost first. */
function foldersOf({ project: { root }, documents }: WeaveContext): string[] {
  const own = new Set(documents.map((document) => path.dirname(document.path)));
  const above = [...own].flatMap((folder) => [...upwardFrom(folder)].filter((one) => isInside(root, one)));
  const all = new Set([root, ...above, path.join(root, "doc"), path.join(root, "docs")]);
  return [...all].sort((a, b) => a.split(path.sep).length - b.split(path.sep).length);
}

function linesOfSetting({ project, documents, warnings }: WeaveContext): Planned[] | undefined {
  const { root, named, settings } = project;
  const all = documents.map((document) => document.path);
  return settings.weave?.order?.flatMap(({ glob, place }) => {
    const whole = path.resolve(root, glob);
    const within = all.filter((file) => isInside(whole, file));
    const isMatch = globTest([glob]);
    const files = within.length > 0 ? within : sorted(all.filter((file) => isMatch(relativePath(root, file))));
    if (files.length === 0 && named.length === 0)
      warnings.push(warning(`${glob} in "weave.order" does not match any document`, place));
    return files.map((file) => ({ depth: 0, file }));
  });
}

/** The `weave` setting comes first, then the order of named documents, then MkDocs's, mdBook's or a LaTeX book's. */
export function readPlan(context: WeaveContext): Plan {
  const { named, settings } = context.project;
  const folders = foldersOf(context);
  const woven = new Set(context.documents.map((document) => document.path));
  const plans = [mkDocsPlan, mdBookPlan, latexPlan].flatMap((read) =>
    folders.flatMap((folder) => read(context, folder)),
  );
  const found = plans.find(({ lines }) => lines.some(({ file }) => file !== undefined && woven.has(file)));
  const title =
    settings.weave?.title ?? (found ?? plans.find(({ master, lines }) => !master && lines.length === 0))?.title;
  const isAsNamed = named.length > 1 && !settings.documents;
  const lines = linesOfSetting(context) ?? (isAsNamed ? [] : undefined);
  return {
    title,
    master: found?.master,
    lines: lines ?? found?.lines ?? [],
    isStrict: isAsNamed || (lines?.length ?? 0) > 0,
  };
}
