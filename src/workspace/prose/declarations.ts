// The one index of declarations, for `check`, `weave` and the editor.

import { cleanText, Document, type Place } from "../../../tangle/document.js";
import { rangeToDocument } from "../../../tangle/mapping/ranges.js";
import { isDeclaration, isScript } from "../../../tangle/script/kind.js";
import { readText } from "../../platform/decode.js";
import { append, lazy, memoized } from "../../platform/lists.js";
import { settledStampOf } from "../../platform/stamps.js";
import { filesUnder } from "../../project/discover.js";
import type { Listing, Project } from "../../project/project.js";
import { modulesOf, type VirtualModule } from "../modules.js";
import type { Projects } from "../projects.js";
import { type Declaration, type Outline, outlineOf } from "./outline.js";

/** An output without markers, or a plain file. It may be in any language. */
export interface SourceFile {
  /** Its path and its text. */
  readonly document: Document;
  readonly module: VirtualModule | undefined;
  outline(): Outline;
}

export interface Declared {
  readonly source: SourceFile;
  readonly declaration: Declaration;
}

const NO_OUTLINE: Outline = { declarations: new Map(), imported: new Set(), isBroken: false };

/** A build, a bundle or a copy of an output would declare every name a second time. */
function isGenerated({ text }: Document): boolean {
  return /^\/\/# sourceMappingURL=|^\/\/#line \d|^.{5000}/m.test(text);
}

/** Where a declaration's name is written. Undefined if it is put together from two chunks. */
export function placeOfDeclared({ source: { document, module }, declaration }: Declared): Place | undefined {
  const start = declaration.nameStart;
  const end = start + (declaration.name.split(".").at(-1) as string).length;
  return module ? rangeToDocument(module.expansion, start, end) : { document, start, end };
}

/** What one stage of a project has: its outputs, and the project's plain files. */
export interface DeclarationIndex {
  /** Undefined if there is no such file, or if it is not text. */
  fileAt(file: string): SourceFile | undefined;
  /** The paths of the outputs. */
  readonly outputs: ReadonlyMap<string, VirtualModule>;
  /** The JavaScript and TypeScript files that people wrote. */
  scripts(): readonly SourceFile[];
  /** By name. A name that is only an export's alias counts if nothing else has it. */
  topLevel(): ReadonlyMap<string, readonly Declared[]>;
}

/** Makes indexes. It reads and parses a file only when that is needed, and again only once the file has changed. */
export class Declarations {
  /** The plain files that have been read, each with its stamp. */
  readonly stamps = new Map<string, string | undefined>();
  readonly at: (project: Project) => DeclarationIndex = memoized((project) => this.#indexOf(project));
  readonly #projects: Projects;
  readonly #unsaved: (file: string) => string | undefined;
  readonly #plain = new Map<string, SourceFile | undefined>();
  readonly #outlines = new Map<string, { text: string; outline: () => Outline }>();
  readonly #listed = new WeakMap<Listing, string[]>();

  /** `unsaved` gives an editor's text for a plain file. */
  constructor(projects: Projects, unsaved: (file: string) => string | undefined = () => undefined) {
    this.#projects = projects;
    this.#unsaved = unsaved;
  }

  #sourceOf(document: Document, module?: VirtualModule): SourceFile {
    const { path: file, text } = document;
    const known = this.#outlines.get(file);
    const outline =
      known?.text === text ? known.outline : lazy(() => (isScript(file) ? outlineOf(file, text) : NO_OUTLINE));
    this.#outlines.set(file, { text, outline });
    return { document, module, outline };
  }

  #plainAt(file: string): SourceFile | undefined {
    const unsaved = this.#unsaved(file);
    if (unsaved !== undefined) return this.#sourceOf(new Document(file, cleanText(unsaved)));
    const stamp = settledStampOf(file);
    if (stamp === undefined || stamp !== this.stamps.get(file)) {
      const [{ document }, known] = [readText(file), this.#plain.get(file)];
      if (document?.text !== known?.document.text) this.#plain.set(file, document && this.#sourceOf(document));
    }
    this.stamps.set(file, stamp);
    return this.#plain.get(file);
  }

  #indexOf(project: Project): DeclarationIndex {
    const { root, listing, stage } = project;
    // Documents that are read alone may still speak of the rest of their project.
    const whole = project.named.length > 0 ? this.#projects.open({ root, named: [] }) : project;
    const outputsOf = (one: Project): [string, VirtualModule][] => {
      const all = [...modulesOf(one)].filter(([, { kind }]) => kind === "output");
      const fitting = new Set(one.program.expandable(all.map(([, { chunk }]) => chunk)));
      return all.filter(([, { chunk }]) => fitting.has(chunk));
    };
    const outputs = new Map([...new Set([whole.at(stage), project])].flatMap(outputsOf));
    const onDisk = modulesOf(whole.at(undefined));
    const fileAt = memoized((file: string): SourceFile | undefined => {
      const module = outputs.get(file);
      if (module) return this.#sourceOf(new Document(file, module.expansion.text), module);
      return onDisk.has(file) ? undefined : this.#plainAt(file);
    });
    const scripts = lazy(() => {
      const plain = this.#listed.get(listing) ?? filesUnder(root, root, isScript);
      this.#listed.set(listing, plain);
      const all = new Set([...outputs.keys(), ...plain].filter(isScript));
      // A declaration file beside its JavaScript, or beside its source, describes the same things.
      const isTwin = (file: string): boolean =>
        isDeclaration(file) && ["$1js", "$1ts"].some((ending) => all.has(file.replace(/d\.([cm]?)ts$/, ending)));
      const sources = [...all].flatMap((file) => (isTwin(file) ? undefined : fileAt(file)) ?? []);
      return sources.filter(({ document, module }) => module || !isGenerated(document));
    });
    const topLevel = lazy(() => {
      const [own, aliases] = [new Map<string, Declared[]>(), new Map<string, Declared[]>()];
      for (const source of scripts())
        for (const [name, declaration] of source.outline().declarations)
          if (!name.includes(".") && name !== "default")
            append(declaration.isAlias ? aliases : own, name, { source, declaration });
      return new Map([...aliases, ...own]);
    });
    return { fileAt, outputs, scripts, topLevel };
  }
}
