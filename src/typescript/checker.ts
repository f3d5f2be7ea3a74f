import type { Diagnostic } from "../../tangle/diagnostic.js";
import { append } from "../platform/lists.js";
import { withForwardSlashes } from "../platform/paths.js";
import { drawsOnChosen, isChosen, type Project } from "../project/project.js";
import type { VirtualModule } from "../workspace/modules.js";
import type { Compilation } from "./compilation.js";
import { Findings, type Remark } from "./findings.js";
import type { Programs } from "./programs.js";
import type { Script, TsDiagnostic } from "./ts-diagnostic.js";

export interface CheckerOptions {
  /** Check again only the files that an edit can affect, where the release can tell which those are. */
  readonly isIncremental?: boolean | undefined;
  /** Finds more to say about the files of a program. It is asked once the program has no syntax error. */
  readonly remarksFor?: (unit: Compilation) => (source: Script) => readonly Remark[];
}

/** The files of a unit that a call is about: with documents named, their modules and all that these import. */
export function chosenFiles(types: Programs, project: Project, unit: Compilation): Script[] {
  if (unit.config.isOfExamples) {
    const examples = unit.config.others.filter((file) =>
      isChosen(project, (types.moduleAt(file) as VirtualModule).chunk),
    );
    return examples.flatMap((file) => unit.fileAt(file) ?? []);
  }
  if (project.chosen === undefined) return unit.ownFiles();
  const folders = project.named.map((name) => `${withForwardSlashes(name)}/`);
  const isWanted = (file: string): boolean => {
    const module = types.moduleAt(file);
    if (module === undefined) return folders.some((folder) => file.startsWith(folder));
    return module.project === project && drawsOnChosen(project, module.roots);
  };
  return unit.ownFiles(unit.job.roots.filter(isWanted));
}

/** Finds the errors of a project. */
export class Checker {
  /** How many files the last check looked into. */
  count = 0;
  /** Whether the last check was about any file. An incremental one may have had to look into none of them. */
  hasCode = false;
  /** The modules of the documents that the last check was about. */
  readonly modules = new Set<VirtualModule>();
  readonly #types: Programs;
  readonly #options: CheckerOptions;

  constructor(types: Programs, options: CheckerOptions = {}) {
    this.#types = types;
    this.#options = options;
  }

  /** The project's own diagnostics and TypeScript's, sorted. */
  check(project: Project): Diagnostic[] {
    const findings = new Findings(this.#types);
    this.count = 0;
    this.hasCode = false;
    this.modules.clear();
    for (const unit of this.#types.units) {
      const sources = chosenFiles(this.#types, project, unit);
      if (sources.length === 0 && project.chosen !== undefined) continue;
      for (const module of sources.flatMap(({ fileName }) => this.#types.moduleAt(fileName) ?? []))
        this.modules.add(module);
      this.hasCode ||= sources.length > 0;
      this.#checkUnit(unit, sources, findings);
    }
    return findings.finish(project);
  }

  /** As in tsc, each stage runs only if those before it found nothing: a syntax error makes a hundred others. */
  #checkUnit(unit: Compilation, sources: readonly Script[], findings: Findings): void {
    const { config, job } = unit;
    const { isIncremental = false, remarksFor } = this.#options;
    const home = config.file ?? this.#types.root;
    /** Says whether there was anything to report. */
    const report = (reported: readonly TsDiagnostic[]): boolean => {
      const heeded = reported.filter(({ code }) => !job.ignoredCodes?.includes(code));
      findings.add(heeded, home);
      return heeded.length > 0;
    };
    report(config.errors);
    const syntax = new Map<string | undefined, TsDiagnostic[]>();
    for (const one of unit.syntaxErrors(sources)) append(syntax, one.file?.fileName, one);
    for (const source of sources) findings.addSyntax(source, syntax.get(source.fileName) ?? []);
    if (syntax.size > 0 && !config.isOfExamples) return;
    const remarksOn = config.isOfExamples ? undefined : remarksFor?.(unit);
    if (remarksOn) for (const source of sources) findings.addRemarks(source, remarksOn(source));
    if (report(unit.generalErrors())) return;
    const { diagnostics, count } = unit.typeErrors(sources, isIncremental);
    this.count += count;
    if (report(diagnostics) || !job.options.declaration) return;
    report(unit.declarationErrors(sources.filter(({ fileName }) => this.#types.moduleAt(fileName)?.kind !== "test")));
  }
}
