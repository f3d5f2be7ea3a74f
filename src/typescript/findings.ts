import type ts from "typescript";
import { type Diagnostic, isError, type Note, sortDiagnostics } from "../../tangle/diagnostic.js";
import { type Place, placeOfFile, type Range } from "../../tangle/document.js";
import { toOutput, useAt } from "../../tangle/mapping/positions.js";
import { errorRangeToDocument, type UsedPlace } from "../../tangle/mapping/ranges.js";
import type { Use } from "../../tangle/mapping/spans.js";
import type { Project } from "../project/project.js";
import { adviceOnUndefined, isFragment } from "../workspace/examples/module.js";
import { exampleWarnings } from "../workspace/examples/warnings.js";
import { ExampleModule, type VirtualModule } from "../workspace/modules.js";
import { isOpener, loneBracket } from "./brackets.js";
import type { Programs } from "./programs.js";
import { documentOf } from "./source-documents.js";
import { linesOf, type Script, type TsDiagnostic } from "./ts-diagnostic.js";

/** A diagnostic of our own, at a range of a script. */
export type Remark = Range & Pick<Diagnostic, "severity" | "message" | "fix">;

/** One error as people see it, and the copies of its chunk that it holds in. */
interface Finding {
  readonly diagnostic: Diagnostic;
  readonly isUnused: boolean;
  readonly copies: Map<VirtualModule, Set<Use | undefined>>;
}

/** A string, a template, a comment or a pattern that never ends hides brackets, and TypeScript places it well. */
const UNTERMINATED = [1002, 1010, 1160, 1161];
const UNDEFINED_NAME = [2304, 2552];
const MAX_CHAINS = 3;

/** An implicit `any`, or the `unknown` of a `catch`, which JavaScript has no way to declare. */
function asksForTypes(code: number): boolean {
  return (code >= 7005 && code <= 7053 && (code < 7027 || code > 7030)) || code === 18046 || code === 2683;
}

function lineOf({ document, start }: Place): string {
  return `${document.lines.lineAt(start)} ${document.path}`;
}

function chainOf(use: Use | undefined): Place[] {
  return use ? [use.reference, ...chainOf(use.outer)] : [];
}

/** The references that lead to each use, from the inside out. Those in a set-up are the same for every test. */
function notesOnUses(uses: readonly (Use | undefined)[]): Note[] {
  const keyOf = (chain: readonly Place[]): string => chain.map(({ document, start }) => document.path + start).join();
  const chains = [...new Map(uses.map(chainOf).map((chain) => [keyOf(chain), chain])).values()];
  const first =
    chains.length === 1
      ? "this happens only where the chunk is used here"
      : "this happens where the chunk is used here, but not in every use";
  return chains
    .slice(0, MAX_CHAINS)
    .flatMap((chain) =>
      chain.map((place, depth) => ({ message: depth === 0 ? first : "which is included from here", place })),
    );
}

/** Turns TypeScript's diagnostics into the documents', each error once however often its chunk is used. */
export class Findings {
  readonly #types: Programs;
  readonly #findings = new Map<string, Finding>();
  readonly #checked = new Set<VirtualModule>();

  constructor(types: Programs) {
    this.#types = types;
  }

  /** `home` takes the blame for an error that has no file. */
  add(diagnostics: readonly TsDiagnostic[], home: string): void {
    for (const found of diagnostics) {
      const module = found.file && this.#types.moduleAt(found.file.fileName);
      const place: UsedPlace | undefined = found.file ? this.#locate(found) : placeOfFile(home);
      // An error in our own code around a test is not the author's.
      const isOurs = place === undefined || place.anchor?.isWrapper || (place.anchor && found.reportsUnnecessary);
      if (module?.kind === "test" && isOurs) continue;
      const example = module instanceof ExampleModule ? module.example : undefined;
      // A fragment has one error of ours, which says how to skip it.
      if (example && (isFragment(example) || (/js/.test(example.extension) && asksForTypes(found.code)))) continue;
      const fix = example && UNDEFINED_NAME.includes(found.code) ? { fix: adviceOnUndefined(example) } : {};
      const [message = "", ...reasons] = linesOf(found.messageText);
      const severity = found.category === (1 satisfies ts.DiagnosticCategory.Error) ? "error" : "warning";
      const notes = this.#notesOf(found.relatedInformation ?? []);
      const diagnostic = { severity, code: `TS${found.code}`, message, reasons, notes, ...fix } as const;
      this.#note(
        { ...diagnostic, place: place ?? (module as VirtualModule).chunk.header },
        module,
        place?.use,
        Boolean(found.reportsUnnecessary),
      );
    }
  }

  /** The syntax errors of one file. Those that follow from a lone bracket become one, at the bracket. Each file that is checked must come here. */
  addSyntax(source: Script, diagnostics: readonly TsDiagnostic[]): void {
    const module = this.#types.moduleAt(source.fileName);
    if (module) this.#checked.add(module);
    if (module instanceof ExampleModule && isFragment(module.example)) return;
    const isClear = diagnostics.length === 0 || diagnostics.some(({ code }) => UNTERMINATED.includes(code));
    const bracket = module && !isClear ? loneBracket(this.#types.compiler, source, module.expansion) : undefined;
    const noticed = bracket && diagnostics.find(({ start = 0 }) => start >= bracket.offset);
    this.add(noticed ? diagnostics.filter(({ start = 0 }) => start < bracket.offset) : diagnostics, source.fileName);
    if (noticed === undefined || bracket === undefined) return;
    const message = `this ${bracket.mark} ${isOpener(bracket) ? "is never closed" : "has no matching opening bracket"}`;
    const notes = this.#notesOf([noticed]).map((note) => ({
      ...note,
      message: `TypeScript reports it here: ${note.message}`,
    }));
    const diagnostic = { severity: "error", code: `TS${noticed.code}`, message, place: bracket.place, notes } as const;
    this.#note(diagnostic, module, bracket.place.use, false);
  }

  /** One that lies in code of ours, and in no document, is dropped. */
  addRemarks(source: Script, remarks: readonly Remark[]): void {
    for (const { start, end, ...remark } of remarks) {
      const place = this.#locate({ file: source, start, length: end - start });
      if (place && !place.anchor?.isWrapper)
        this.#note({ ...remark, place }, this.#types.moduleAt(source.fileName), place.use, false);
    }
  }

  /** With the project's own diagnostics, and sorted. */
  finish(project: Project): Diagnostic[] {
    const ofTests = [...this.#checked]
      .flatMap(({ text }) => text.errors)
      .map((one) => [lineOf(one.place) + one.message, one] as const);
    // Where a reference gives nothing, the code around it is bound to be wrong.
    const broken = new Set(project.diagnostics.filter(isError).map(({ place }) => lineOf(place)));
    const found = this.#withUses().filter(({ place }) => !broken.has(lineOf(place)));
    return sortDiagnostics([
      ...project.diagnostics,
      ...exampleWarnings(this.#types.workspace),
      ...new Map(ofTests).values(),
      ...found,
    ]);
  }

  #withUses(): Diagnostic[] {
    return [...this.#findings.values()].flatMap(({ diagnostic, isUnused, copies }) => {
      const uses = [...copies.values()].flatMap((some) => [...some]);
      const [first] = copies.keys();
      const isShared = first?.kind === "test" || uses.some((use) => use !== undefined);
      if (!isShared || this.#countCopies(diagnostic.place) <= uses.length) return [diagnostic];
      // The set-up is in the module of each test, and need not serve them all.
      if (isUnused && first?.kind === "test" && uses[0] === undefined) return [];
      return [{ ...diagnostic, notes: [...(diagnostic.notes ?? []), ...notesOnUses(uses)] }];
    });
  }

  #note(diagnostic: Diagnostic, module: VirtualModule | undefined, use: Use | undefined, isUnused: boolean): void {
    const { place, code, message } = diagnostic;
    const key = [place.document.path, place.start, code, message].join("\0");
    const finding = this.#findings.get(key) ?? { diagnostic, isUnused, copies: new Map() };
    this.#findings.set(key, finding);
    if (module) finding.copies.set(module, (finding.copies.get(module) ?? new Set()).add(use));
  }

  #locate({ file, start = 0, length = 0 }: Pick<TsDiagnostic, "file" | "start" | "length">): UsedPlace | undefined {
    const module = file && this.#types.moduleAt(file.fileName);
    if (module) return errorRangeToDocument(module.expansion, start, start + length);
    return file && { document: documentOf(file), start, end: start + length };
  }

  #notesOf(related: readonly TsDiagnostic[]): Note[] {
    return related.flatMap((one) => {
      const place = this.#locate(one);
      return place ? [{ message: linesOf(one.messageText).join(" "), place }] : [];
    });
  }

  #countCopies({ document, start: offset }: Place): number {
    let count = 0;
    for (const {
      expansion: { spans },
    } of this.#checked) {
      if (spans.documents.includes(document))
        count += new Set(toOutput(spans, { document, offset }).map((copy) => useAt(spans, copy))).size;
    }
    return count;
  }
}
