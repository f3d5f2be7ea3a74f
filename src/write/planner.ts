import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error, type Note } from "../../tangle/diagnostic.js";
import type { Place } from "../../tangle/document.js";
import { pathKey, reservedFolder } from "../../tangle/outputs.js";
import { reasonOf } from "../platform/errors.js";
import { type Content, hasContent, readIfPresent } from "../platform/files.js";
import {
  allowsName,
  isFile,
  isInside,
  realPathsOnce,
  relativePath,
  showPath,
  statOf,
  upwardFrom,
} from "../platform/paths.js";
import { CONFIG_FILES } from "../project/config.js";
import type { Plan, Step } from "./plan.js";
import { type OutputRecord, Records } from "./state.js";

/** What a command's policy makes of a file on disk. */
export interface Verdict {
  /** Why the file is not ours to change. `--force` overrules it, unless it `isFinal`. */
  readonly refusal?: Diagnostic | undefined;
  readonly isFinal?: boolean;
  /** The hash by which to know its present content as ours. */
  readonly hash?: string | undefined;
  readonly isCosmetic?: boolean;
  /** Only its line ends differ. Git may have converted them, and would list the file as modified if they changed. */
  readonly isCurrent?: boolean;
  /** It may have something that cannot be generated again, although it may be replaced. */
  readonly isPrecious?: boolean;
}

/** What a plan does to a file. */
export interface Outcome {
  readonly before: Buffer | undefined;
  /** Undefined if there is no file, or it already has the wanted content. */
  readonly verdict: Verdict | undefined;
  readonly isWritten: boolean;
}

/** A file that a command wants on disk. */
export interface WantedFile extends Pick<Step, "file" | "mode" | "place" | "isCosmetic" | "key" | "isMap"> {
  readonly content: Content;
  /** What to remember of it under its `key`. A file that vouches for itself needs no record. */
  record?(outcome: Outcome, known: OutputRecord | undefined): OutputRecord;
  /** The ownership policy. It is asked about a file that holds something else. */
  judge(before: Buffer, record: OutputRecord | undefined): Verdict;
}

export interface PlannerOptions {
  readonly root: string;
  /** Canonical. */
  readonly outDir: string;
  /** The name of the command's state file. */
  readonly state?: string;
  readonly force: boolean;
  /** The files that nothing may replace, each with what to call it. */
  readonly sources?: Iterable<readonly [file: string, name: string]>;
}

/** Git keeps only the owner's execute bit, and Windows not even that. */
function modeDifference(file: string, mode: number | undefined): number {
  return mode === undefined || process.platform === "win32" ? 0 : (fs.statSync(file).mode & 0o777) ^ mode;
}

function isPrecious({ refusal, isPrecious }: Verdict): boolean {
  return refusal !== undefined || isPrecious === true;
}

/** Whether a file was there before litmap first wrote it. What `--force` replaces is given up. */
export function originOf(
  { before, verdict }: Outcome,
  known: OutputRecord | undefined,
  isGenerated: (before: Buffer) => boolean,
): OutputRecord["origin"] {
  if (before === undefined || (verdict?.refusal && known?.origin !== "adopted" && known?.origin !== "unknown"))
    return undefined;
  return known ? known.origin : isGenerated(before) ? undefined : "found";
}

function obstacle(real: string): string | undefined {
  for (const at of upwardFrom(real)) {
    const stat = statOf(at);
    if (stat === undefined) continue;
    if (at === real) return stat.isFile() ? undefined : "exists, and is not a file";
    return stat.isDirectory() ? undefined : `needs ${showPath(at)} to be a folder, but that is a file`;
  }
  return undefined;
}

/** Works out what a command would change. It reads files, and changes none. */
export class Planner {
  readonly plan: Plan;
  readonly #force: boolean;
  readonly #sources: ReadonlyMap<string, string>;
  readonly #realPath = realPathsOnce();
  readonly #claims = new Map<string, Note>();

  constructor({ root, outDir, state, force, sources = [] }: PlannerOptions) {
    const records = new Records(root, state);
    this.plan = { root, outDir, steps: [], records, forgotten: [], refusals: [], warnings: [], documents: [] };
    this.#force = force;
    const configs = CONFIG_FILES.map((name) => [path.join(root, name), "the project's configuration"] as const);
    this.#sources = new Map([...sources, ...configs].map(([file, name]) => [pathKey(this.#realPath(file)), name]));
  }

  /** Reserves a file, and gives its path with links followed. Undefined where nothing may be written, even by force. */
  claim(file: string, subject: string, place: Place): string | undefined {
    const real = this.#realPath(file);
    const other = this.#claims.get(pathKey(real));
    this.#claims.set(pathKey(real), { message: `${subject} is written to the same file`, place });
    const refusal = this.#offLimits(real) ?? obstacle(real) ?? (other && "would be written twice");
    if (refusal === undefined) return real;
    this.plan.refusals.push(error(`${subject} ${refusal}`, place, { notes: other ? [other] : [] }));
    return undefined;
  }

  write({ file, content, mode, place, key, isMap, record, judge, isCosmetic }: WantedFile): void {
    const { steps, records } = this.plan;
    const known = key === undefined ? undefined : records.stored.get(key);
    this.#reading(file, place, () => {
      const before = readIfPresent(file);
      const verdict = before && !hasContent(before, content) ? this.#heed(judge(before, known)) : undefined;
      const isSame = before !== undefined && (verdict === undefined || verdict.isCurrent === true);
      const modes = isSame ? modeDifference(file, mode) : 0;
      const isWritten = !isSame || modes !== 0;
      if (isWritten)
        steps.push({
          ...{ file, content, mode, before, place, key, isMap },
          isCosmetic: isSame ? !(modes & 0o100) : isCosmetic || verdict?.isCosmetic,
          isPrecious: verdict && isPrecious(verdict),
        });
      if (record && key !== undefined) records.set(key, record({ before, verdict, isWritten }, known));
    });
  }

  isClaimed(file: string): boolean {
    return this.#claims.has(pathKey(file)) || this.#claims.has(pathKey(this.#realPath(file)));
  }

  /** The recorded files of this folder that nothing has claimed. Those that are `isOver` are forgotten. */
  leftovers(isOver: (record: OutputRecord) => boolean): { file: string; record: OutputRecord }[] {
    const { root, outDir, records, forgotten } = this.plan;
    return [...records.stored].flatMap(([key, record]) => {
      const file = path.resolve(root, key);
      if (path.resolve(root, record.outDir) !== outDir || this.isClaimed(file) || !isOver(record)) return [];
      forgotten.push(key);
      return { file, record };
    });
  }

  /** Removes a file, if it is there. A policy that gives no verdict leaves it alone. */
  remove(named: string, place: Place, judge: (before: Buffer) => Verdict | undefined, key?: string): void {
    const file = this.#realPath(named);
    if (!isFile(file) || this.#offLimits(file)) return;
    this.#reading(named, place, () => {
      const before = fs.readFileSync(file);
      const verdict = this.#heed(judge(before));
      if (verdict)
        this.plan.steps.push({ file, content: undefined, before, place, key, isPrecious: isPrecious(verdict) });
    });
  }

  #heed(verdict: Verdict | undefined): Verdict | undefined {
    if (verdict?.refusal && (verdict.isFinal || !this.#force)) this.plan.refusals.push(verdict.refusal);
    return verdict;
  }

  #offLimits(real: string): string | undefined {
    const { root, outDir } = this.plan;
    if (!isInside(outDir, real))
      return `is outside ${outDir === root ? "the project root" : "--out-dir"} once symbolic links are followed`;
    if (!relativePath(outDir, real).split("/").every(allowsName)) return "has a name that Windows does not allow";
    const reserved = reservedFolder(relativePath(root, real).replace(/^(?:\.\.\/)+/, ""));
    const source = this.#sources.get(pathKey(real));
    return reserved ? `is in ${reserved}` : source && `would overwrite ${source}`;
  }

  #reading(file: string, place: Place, read: () => void): void {
    try {
      read();
    } catch (thrown) {
      this.plan.refusals.push(error(`cannot read ${showPath(file)}: ${reasonOf(thrown)}`, place));
    }
  }
}
