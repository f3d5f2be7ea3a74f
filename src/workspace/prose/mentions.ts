// What the names in prose mean.

import path from "node:path";
import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import type { Place } from "../../../tangle/document.js";
import { namesInProse, type ProseName } from "../../../tangle/prose-names.js";
import { nearest } from "../../../tangle/spelling.js";
import type { Reading } from "../../../tangle/syntax.js";
import { memoized } from "../../platform/lists.js";
import { isInside, relativePath, statOf } from "../../platform/paths.js";
import { type Project, seenFrom } from "../../project/project.js";
import { type DeclarationIndex, type Declarations, type Declared, placeOfDeclared } from "./declarations.js";

/** A file, or a declaration after each of its owners. The words that only a type could explain have no declaration. */
export interface Meaning {
  readonly file: string;
  readonly chain: readonly Declared[];
}

/** A mention names one thing, or has a warning and perhaps some texts that were meant. */
export type Resolution =
  | { readonly meaning: Meaning; readonly warning?: undefined }
  | { readonly meaning?: undefined; readonly warning: Diagnostic; readonly meant: readonly string[] };

const FILE_NAME = /\/|\.(?:[cm]?[jt]sx?|jsonc?|mdx?|nw|ya?ml|toml|css|html|txt|py|sh|sql|lock)$/;
const MAX_NOTES = 5;
/** A class that extends itself must not be followed for ever. */
const MAX_BASES = 20;

export const namesIn: (reading: Reading) => readonly ProseName[] = memoized(namesInProse);

export function mentionsIn(reading: Reading): ProseName[] {
  return reading.document.text.includes("[`") ? namesIn(reading).filter(({ isMention }) => isMention) : [];
}

/** `src/a.ts#Parser.next()` has a path and two words. In `Parser#next`, the sign only separates words. */
export function splitMention(text: string): { path: string | undefined; words: string[] } {
  const [first = "", ...rest] = text.replace(/\(\)$/, "").split(/(?<!\.)#/);
  const hasPath = rest.length > 0 && /[./]/.test(first);
  return { path: hasPath ? first : undefined, words: [...(hasPath ? [] : [first]), ...rest].join(".").split(".") };
}

/** The declarations of an owner's members, as far as they can be told. Undefined if one is sure not to exist. */
function follow(index: DeclarationIndex, owner: Declared, words: readonly string[], depth = 0): Declared[] | undefined {
  const [word, ...rest] = words;
  if (word === undefined) return [];
  const { source, declaration } = owner;
  const { declarations } = source.outline();
  const own = declarations.get(`${declaration.name}.${word}`);
  if (own) {
    const inner = follow(index, { source, declaration: own }, rest);
    return inner && [{ source, declaration: own }, ...inner];
  }
  const inherited = (depth < MAX_BASES ? declaration.bases : []).map((name) => {
    const local = declarations.get(name);
    const [base, other] = local ? [{ source, declaration: local }] : (index.topLevel().get(name) ?? []);
    return base && !other ? follow(index, base, words, depth + 1) : [];
  });
  const isOpen = declaration.isOpen || word === "prototype";
  return inherited.find((found) => found?.length) ?? inherited.find(Boolean) ?? (isOpen ? [] : undefined);
}

/** A path starts from the root, or else from the document. */
function fileNamed({ root }: Project, index: DeclarationIndex, { document }: Place, name: string): string | undefined {
  const folders = name.startsWith(".") ? [path.dirname(document.path), root] : [root, path.dirname(document.path)];
  const exists = (file: string): boolean =>
    index.outputs.has(file) ||
    statOf(file)?.isDirectory() ||
    [...index.outputs.keys()].some((output) => isInside(file, output)) ||
    index.fileAt(file) !== undefined ||
    (statOf(file) !== undefined && !FILE_NAME.test(path.basename(file)));
  return folders.map((folder) => path.join(folder, name).replace(/[\\/]$/, "")).find(exists);
}

function missingFile(project: Project, index: DeclarationIndex, name: ProseName, written: string): Resolution {
  const files = [...index.outputs.keys(), ...index.scripts().map(({ document }) => document.path)];
  const names = files.map((file) => relativePath(project.root, file));
  const near = names.find((one) => path.basename(one) === path.basename(written)) ?? nearest(written, names, 3);
  return unresolved(
    name,
    `but there is no file ${written}`,
    near === undefined ? [] : [name.text.replace(written, near)],
  );
}

function unresolved(
  name: ProseName,
  reason: string,
  meant: readonly string[],
  notes?: Diagnostic["notes"],
): Resolution {
  const choices = meant.map((text) => `[\`${text}\`]`).join(" or ");
  const fix = choices
    ? `did you mean ${choices}?`
    : "correct the name, or remove the brackets if it is not code of this project";
  return { warning: warning(`the text mentions ${name.text}, ${reason}`, name, { fix, notes }), meant };
}

export function resolveMention(declarations: Declarations, whole: Project, name: ProseName): Resolution {
  const project = seenFrom(whole, name.document, name.start);
  const index = declarations.at(project);
  const { path: written, words } = splitMention(name.text);
  const [first = "", ...rest] = words;
  const file = written === undefined ? undefined : fileNamed(project, index, name, written);
  if (written !== undefined && file === undefined) return missingFile(project, index, name, written);
  const source = file === undefined ? undefined : index.fileAt(file);
  const declaration = source?.outline().declarations.get(first);
  const owners =
    file === undefined ? (index.topLevel().get(first) ?? []) : source && declaration ? [{ source, declaration }] : [];
  const all = owners.flatMap((owner) => {
    const members = follow(index, owner, rest);
    return members ? [[owner, ...members]] : [];
  });
  const exact = all.filter(({ length }) => length === words.length);
  if (exact.length === 0 && written === undefined) {
    const whole = fileNamed(project, index, name, name.text);
    if (whole !== undefined && /[./]/.test(name.text)) return { meaning: { file: whole, chain: [] } };
    if (FILE_NAME.test(name.text)) return missingFile(project, index, name, name.text);
  }
  const chains = exact.length > 0 ? exact : all;
  const [only, other] = chains;
  if (only && !other) return { meaning: { file: (only.at(-1) as Declared).source.document.path, chain: only } };
  if (other) {
    const shown = chains.slice(0, MAX_NOTES).map(([owner]) => owner as Declared);
    const notes = shown
      .flatMap((owner) => placeOfDeclared(owner) ?? [])
      .map((place) => ({ message: "declared here", place, excerpt: [] }));
    const meant = shown.map((owner) => `${relativePath(project.root, owner.source.document.path)}#${name.text}`);
    return unresolved(name, `which is declared in ${chains.length} files`, meant, notes);
  }
  if (!index.topLevel().has(first) && declarations.at(whole.at(undefined)).topLevel().has(first))
    return unresolved(name, "which only a later stage declares", []);
  const wanted = words.join(".");
  const known = (source ? [source] : index.scripts()).flatMap((one) => [...one.outline().declarations.keys()]);
  const siblings =
    rest.length > 0 && owners.length > 0 ? known.filter((one) => one.startsWith(`${first}.`)) : undefined;
  const near =
    known.find((one) => one.endsWith(`.${wanted}`)) ??
    nearest(wanted, siblings ?? known, siblings ? wanted.length : Math.min(4, Math.ceil(wanted.length / 3)));
  const prefix = written === undefined ? "" : `${written}#`;
  return unresolved(
    name,
    `which ${written ?? "the project"} does not declare`,
    near === undefined ? [] : [prefix + near],
  );
}

/** A name in ordinary backticks means something only if exactly one top-level declaration has it. */
export function meaningOf(declarations: Declarations, project: Project, name: ProseName): Meaning | undefined {
  if (name.isMention) return resolveMention(declarations, project, name).meaning;
  const index = declarations.at(seenFrom(project, name.document, name.start));
  const [only, other] = index.topLevel().get(name.text.replace(/\(\)$/, "")) ?? [];
  return only && !other ? { file: only.source.document.path, chain: [only] } : undefined;
}

/** Each word of a mention, or of a quotation's source, with the declaration that it names. */
export function wordsOf({ document, end }: Place, text: string, chain: readonly Declared[]): [Place, Declared][] {
  const { words } = splitMention(text);
  let start = end - (text.endsWith("()") ? 2 : 0) - words.join(".").length;
  return chain.map((declared, index) => {
    const place = { document, start, end: start + (words[index] as string).length };
    start = place.end + 1;
    return [place, declared];
  });
}
