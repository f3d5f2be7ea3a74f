// `check --since`: names in ordinary backticks that a change has left behind.

import path from "node:path";
import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import type { ProseName } from "../../../tangle/prose-names.js";
import { isScript } from "../../../tangle/script/kind.js";
import { nearest } from "../../../tangle/spelling.js";
import { decode } from "../../platform/decode.js";
import { isInPackage, relativePath, showPath } from "../../platform/paths.js";
import { findRoot } from "../../project/config.js";
import { isSkippedFolder } from "../../project/discover.js";
import { allStagesOf, type Project } from "../../project/project.js";
import { modulesOf } from "../modules.js";
import type { Revision } from "../past.js";
import type { Declarations } from "./declarations.js";
import { namesIn, splitMention } from "./mentions.js";
import { outlineOf } from "./outline.js";
import { proseReadings } from "./prose.js";

/** These documents name what is gone on purpose. */
const HISTORY =
  /(?:^|[/_. -])(?:change-?log|changes(?:ets?)?|history|news|releases?|migrat\w+|upgrad\w+|deprecat\w+|previous|legacy)(?:[/_. -]|$)/i;

/** Tests declare everyday names, such as `input`, that the prose does not mean. */
const TESTS = /(?:^|[/.])(?:test|tests|test-d|__tests__|spec)[/.]/i;

/** A name that links to another site may be another library's, as in a table that compares the two. */
function linksToSite({ document, written }: ProseName): boolean {
  return /^\]\(<?https?:/.test(document.text.slice(written.end, written.end + 9));
}

/** For each name that the changed files declared at the revision: the first file that did. */
function pastNames(project: Project, { repository, commit, project: past }: Revision): Map<string, string> {
  const { root } = project;
  const isOwn = (file: string): boolean =>
    !isInPackage(file) &&
    !relativePath(root, file).split("/").some(isSkippedFolder) &&
    (findRoot(path.dirname(file)) ?? root).length <= root.length;
  const changed = repository.changedSince(commit, root).filter((file) => isScript(file) && isOwn(file));
  const contents = repository.read(changed.map((file) => [commit, file]));
  const plain = changed.map(
    (file, index) => [file, contents[index] && decode(file, contents[index]).document?.text] as const,
  );
  const outputs = allStagesOf(past)
    .flatMap((stage) => [...modulesOf(stage).values()])
    .filter(({ kind, file, errors }) => kind === "output" && isScript(file) && errors.length === 0)
    .map(({ file, expansion }) => [file, expansion.text] as const);
  const names = new Map<string, string>();
  const seen = new Set<string>();
  for (const [file, text] of [...outputs, ...plain]) {
    if (text === undefined || TESTS.test(relativePath(root, file)) || seen.size === seen.add(text).size) continue;
    for (const name of outlineOf(file, text).declarations.keys()) if (!names.has(name)) names.set(name, file);
  }
  return names;
}

/** A name may now be a member, an import or a global. The prose may well mean that, so it gets no warning. */
export function removedNameWarnings(declarations: Declarations, project: Project, revision: Revision): Diagnostic[] {
  const before = pastNames(project, revision);
  const candidates = proseReadings(project, project.chosen)
    .filter(({ document }) => !HISTORY.test(relativePath(project.root, document.path)))
    .flatMap((reading) => namesIn(reading).filter((name) => !name.isMention && !linksToSite(name)))
    .map((place) => ({ place, name: splitMention(place.text).words.join(".") }))
    .filter(({ name }) => before.has(name) && name !== "default" && !(name in globalThis));
  if (candidates.length === 0) return [];
  const scripts = allStagesOf(project).flatMap((stage) => declarations.at(stage).scripts());
  const now = new Set<string>();
  for (const { declarations: own, imported } of new Set(scripts.map((one) => one.outline())))
    for (const name of [...own.keys(), ...imported]) now.add(name).add(name.replace(/.*\./, ""));
  const isInherited = (name: string): boolean =>
    name.includes(".") &&
    now.has(name.replace(/.*\./, "")) &&
    scripts.some((one) => one.outline().declarations.get(name.replace(/\.[^.]*$/, ""))?.bases.length);
  return candidates.flatMap(({ place, name }) => {
    const file = before.get(name) as string;
    const outline = scripts.findLast(({ document }) => document.path === file)?.outline();
    if (now.has(name) || outline?.isBroken || isInherited(name)) return [];
    const added = [...(outline?.declarations.keys() ?? [])].filter((one) => !before.has(one));
    const near = nearest(name, added, Math.ceil(name.length / 2));
    const message = `the text names ${name}, which ${showPath(file)} declared at ${revision.name} and is now gone`;
    return warning(message, place, { fix: near && `did you mean ${near}?` });
  });
}
