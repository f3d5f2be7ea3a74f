import path from "node:path";
import { warning } from "../../../../tangle/diagnostic.js";
import { library } from "../../../platform/libraries.js";
import { isInside, upwardFrom } from "../../../platform/paths.js";
import { sorted } from "../../../project/discover.js";
import type { Weaving } from "../weaving.js";
import { latexPlan } from "./latex.js";
import type { Plan, Planned } from "./planned.js";
import { mdBookPlan, mkDocsPlan } from "./tools.js";

/** The folders that may hold another tool's settings, outermost first. */
function foldersOf({ project: { root }, documents }: Weaving): string[] {
  const own = new Set(documents.map((document) => path.dirname(document.path)));
  const above = [...own].flatMap((folder) => [...upwardFrom(folder)].filter((one) => isInside(root, one)));
  const all = new Set([root, ...above, path.join(root, "doc"), path.join(root, "docs")]);
  return [...all].sort((a, b) => a.split(path.sep).length - b.split(path.sep).length);
}

function linesOfSetting({ project, documents, warnings }: Weaving): Planned[] | undefined {
  const { root, named, settings } = project;
  const all = documents.map((document) => document.path);
  return settings.weave?.order?.flatMap(({ glob, place }) => {
    const whole = path.resolve(root, glob);
    const within = all.filter((file) => isInside(whole, file));
    const matching = (): string[] =>
      sorted(
        library("tinyglobby")
          .globSync(glob, { cwd: root, ignore: ["**/node_modules"] })
          .map((name) => path.resolve(root, name)),
      );
    const files = within.length > 0 ? within : matching().filter((file) => all.includes(file));
    if (files.length === 0 && named.length === 0)
      warnings.push(warning(`${glob} in "weave.order" does not match any document`, place));
    return files.map((file) => ({ depth: 0, file }));
  });
}

/** The `weave` setting comes first, then the order of named documents, then MkDocs's, mdBook's or a LaTeX book's. */
export function readPlan(weaving: Weaving): Plan {
  const { named, settings } = weaving.project;
  const folders = foldersOf(weaving);
  const woven = new Set(weaving.documents.map((document) => document.path));
  const plans = [mkDocsPlan, mdBookPlan, latexPlan].flatMap((read) =>
    folders.flatMap((folder) => read(weaving, folder)),
  );
  const found = plans.find(({ lines }) => lines.some(({ file }) => file !== undefined && woven.has(file)));
  const title =
    settings.weave?.title ?? (found ?? plans.find(({ master, lines }) => !master && lines.length === 0))?.title;
  const isAsNamed = named.length > 1 && !settings.documents;
  const lines = linesOfSetting(weaving) ?? (isAsNamed ? [] : undefined);
  return {
    title,
    master: found?.master,
    lines: lines ?? found?.lines ?? [],
    isStrict: isAsNamed || (lines?.length ?? 0) > 0,
  };
}
