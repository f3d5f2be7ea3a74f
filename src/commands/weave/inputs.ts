import fs from "node:fs";
import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { unlessSystemError } from "../../platform/errors.js";
import { hashOf } from "../../platform/hash.js";
import { isInside, statOf } from "../../platform/paths.js";
import { stampFrom } from "../../platform/stamps.js";
import { filesUnder, isSkippedFolder } from "../../project/discover.js";

/** What was asked of a path: what is there, the sources and folders in it, or the sources at any depth. */
type Question = "file" | "listing" | "tree";

/** The answer to each question, by `QUESTION PATH`. */
export type Stamps = ReadonlyMap<string, string>;

function isSource(name: string): boolean {
  return isScript(name) || isDocument(name) || /\.(?:json|tex)$/.test(name);
}

/** Notes what a result was made from on disk, so that a later run can tell whether it still holds. */
export class Inputs {
  readonly stamps = new Map<string, string>();
  readonly #root: string;
  readonly #outDir: string;

  constructor(root: string, outDir: string) {
    this.#root = root;
    this.#outDir = outDir;
  }

  /** Call this before reading, so that a change in between counts as one. */
  note(file: string, question: Question = "file"): void {
    const key = `${question} ${file}`;
    if (!this.stamps.has(key)) this.stamps.set(key, this.#answer(key));
  }

  stillHold(stamps: Stamps): boolean {
    return [...stamps].every(([key, stamp]) => this.#answer(key) === stamp);
  }

  /** The site's own scripts are no input. */
  #isWoven(file: string): boolean {
    return isInside(isInside(this.#outDir, this.#root) ? path.join(this.#outDir, "litmap") : this.#outDir, file);
  }

  #answer(key: string): string {
    const file = key.slice(key.indexOf(" ") + 1);
    const stat = statOf(file);
    if (!stat?.isDirectory()) return stampFrom(stat);
    if (key.startsWith("file")) return "folder";
    const listed = (): string[] =>
      fs
        .readdirSync(file, { withFileTypes: true })
        .filter((entry) => (entry.isFile() ? isSource(entry.name) : !isSkippedFolder(entry.name)))
        .map(({ name }) => path.join(file, name));
    const files = key.startsWith("tree") ? filesUnder(file, this.#root, isSource) : (unlessSystemError(listed) ?? []);
    const others = files.filter((one) => !this.#isWoven(one));
    return others.length === 0 ? "" : hashOf(others.sort().join("\0"));
  }
}
