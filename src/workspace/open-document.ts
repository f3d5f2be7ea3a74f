// For the tools that hand over one file at a time, and never say when another has changed.

import os from "node:os";
import path from "node:path";
import { isError } from "../../tangle/diagnostic.js";
import { cleanText, Document } from "../../tangle/document.js";
import { readDocument } from "../../tangle/program.js";
import type { Dialect, Reading } from "../../tangle/syntax.js";
import { OWN_CODE } from "../platform/installation.js";
import { canonicalPath, currentFolder, isInside, realPath } from "../platform/paths.js";
import { findRoot, readConfig } from "../project/config.js";
import { documentIn, type Project } from "../project/project.js";
import { cachingReader } from "../project/readings.js";
import { Projects } from "./projects.js";
import { Workspace } from "./workspace.js";

export interface OpenDocument {
  readonly reading: Reading;
  readonly dialect: Dialect;
  /** Undefined if it has no chunks, or if the project's list leaves it out. */
  readonly project: Project | undefined;
}

/** What has been read is trusted for this long, and until the tool next waits for something. */
const FRESH_MS = 1000;

/** The root of a project without a configuration. An editor may start a tool in a folder that is far too large to search. */
export function defaultRoot(): string | undefined {
  const start = currentFolder();
  return path.dirname(start) === start || start === realPath(os.homedir()) ? undefined : start;
}

/** Whether another document refers to a chunk of this one, and has no chunk of that name itself. */
function isUsedByOthers(project: Project, file: string): boolean {
  const { fullGraph: graph } = project.program;
  const own = documentIn(project, file);
  for (let id = 0; id < graph.count; id++) {
    for (const { piece, target } of graph.chunk(id).references()) {
      const isIn = (document: Document | undefined): boolean => target.parts.some((part) => part.document === document);
      if (isIn(own) && !isIn(graph.pieces.document(piece))) return true;
    }
  }
  return false;
}

export class PolledProjects {
  readonly #read = cachingReader();
  readonly #workspace = new Workspace(
    { root: defaultRoot() ?? OWN_CODE, named: [] },
    { projects: new Projects(this.#read) },
  );
  #isFresh = false;

  /** The projects as they are on disk. */
  get saved(): Workspace {
    if (!this.#isFresh) {
      this.#workspace.projects.invalidate();
      this.#isFresh = true;
      setTimeout(() => {
        this.#isFresh = false;
      }, FRESH_MS).unref();
    }
    return this.#workspace;
  }

  /** A document with a text that may be unsaved, among the others as they are on disk. With `evenWithoutChunks`, any document has a project. */
  open(name: string, text: string, evenWithoutChunks = false): OpenDocument {
    const file = canonicalPath(name);
    const configured = findRoot(path.dirname(file));
    const { dialect, documents } = configured === undefined ? {} : readConfig(configured).settings;
    const readAs = (spelling: string): Reading => readDocument(new Document(spelling, cleanText(text)), dialect);
    const own = readAs(file);
    if (own.parts.count === 0 && !evenWithoutChunks) return { reading: own, dialect, project: undefined };
    const target = realPath(file);
    const projects = new Projects((other, rules) => {
      if (other === file) return own;
      return realPath(other) === target ? readAs(other) : this.#read(other, rules);
    });
    const start = defaultRoot();
    const root = configured ?? (start !== undefined && isInside(start, file) ? start : undefined);
    const whole = root === undefined ? undefined : projects.open({ root, named: [] });
    const candidates = whole && documentIn(whole, file) ? [whole] : [];
    const isSound = ({ diagnostics }: Project): boolean => !diagnostics.some(isError);
    // Without a list, a document that has errors among its neighbors may be meant to be read alone.
    if (!documents && !candidates.some((one) => isSound(one) || isUsedByOthers(one, file)))
      candidates.push(projects.open({ root: root ?? path.dirname(file), named: [file] }));
    const isComplete = (one: Project): boolean => isSound(one) && one.program.outputs.length > 0;
    const project = candidates.find(isComplete) ?? candidates[0];
    const document = project && documentIn(project, file);
    const reading = project?.program.readings.find((one) => one.document === document);
    return reading ? { reading, dialect, project } : { reading: own, dialect, project: undefined };
  }
}
