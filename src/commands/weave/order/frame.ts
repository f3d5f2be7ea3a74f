import path from "node:path";
import type { WeaveContext } from "../context.js";
import type { Chapter, Frame } from "../pages/layout.js";
import type { Prose } from "../prose/read.js";
import type { Plan } from "./planned.js";

/** With more documents than this, those that nothing orders are grouped by folder. */
const MAX_UNGROUPED = 40;

function isFront({ page }: Prose): boolean {
  return /^(?:.*\/)?(?:index|readme)\.html$/i.test(page);
}

function depthOf({ page }: Prose): number {
  return page.split("/").length;
}

function unordered(rest: readonly Prose[], hasGroups: boolean): Chapter[] {
  const folders = rest.map(({ page }) => (hasGroups ? path.posix.dirname(page) : "."));
  return rest.flatMap((prose, index): Chapter[] => {
    const folder = folders[index] as string;
    const chapter = { label: prose.title, depth: folder === "." ? 0 : 1, prose };
    return folder === "." || folder === folders[index - 1]
      ? [chapter]
      : [{ label: folder, depth: 0, prose: undefined }, chapter];
  });
}

/** Puts every document in its place, once. `all` has their prose, by path. */
export function frameOf(
  { site, project }: WeaveContext,
  plan: Plan,
  all: ReadonlyMap<string, Prose>,
): Omit<Frame, "allowsHtml"> {
  const rest = new Set(all.values());
  const planned = plan.lines.flatMap(({ label, depth, file }): Chapter[] => {
    if (file === undefined) return [{ label: label ?? "", depth, prose: undefined }];
    const prose = all.get(file);
    return prose && rest.delete(prose) ? [{ label: label || prose.title, depth, prose }] : [];
  });
  const hasMembers = ({ depth }: Chapter, index: number): boolean => {
    const next = planned.slice(index + 1).find((other) => other.prose || other.depth <= depth);
    return next?.prose !== undefined && next.depth >= depth;
  };
  const listed = planned.filter((chapter, index) => chapter.prose || hasMembers(chapter, index));
  const [front] = plan.isStrict ? [] : [...all.values()].filter(isFront).sort((a, b) => depthOf(a) - depthOf(b));
  const isAbove = front && listed.every(({ prose }) => !prose || (!isFront(prose) && depthOf(prose) >= depthOf(front)));
  const first = isAbove && rest.delete(front) ? [{ label: front.title, depth: 0, prose: front }] : [];
  const chapters = [...first, ...listed, ...unordered([...rest], all.size > MAX_UNGROUPED)];
  const documents = chapters.flatMap(({ prose }) => prose ?? []);
  const [opening] = documents as [Prose];
  const title =
    plan.title ?? (documents.length === 1 || isFront(opening) ? opening.title : path.basename(project.root));
  return { site, title, documents, chapters };
}
