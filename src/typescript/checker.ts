import { type Diagnostic, firstOfEach, sortDiagnostics } from "../../tangle/diagnostic.js";
import { append } from "../platform/lists.js";
import { withForwardSlashes } from "../platform/paths.js";
import { drawsOnChosen, isChosen, isInStage, type Project } from "../project/project.js";
import type { ExampleModule, VirtualModule } from "../workspace/modules.js";
import type { Workspace } from "../workspace/workspace.js";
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

/**
 * The files of a unit that a call is about. With documents named, those are their modules and all that these import.
 * The same holds for the modules of an earlier stage, since plain files are written for the last.
 */
export function chosenFiles(types: Programs, project: Project, unit: Compilation): Script[] {
  if (unit.config.isOfExamples) {
    const examples = unit.config.others.filter((file) => {
      const { chunk, script } = (types.moduleAt(file) as ExampleModule).example;
      return script !== undefined || (isChosen(project, chunk) && isInStage(project, chunk.header));
    });
    return examples.flatMap((file) => unit.fileAt(file) ?? []);
  }
  const isLast = project.program.stage === project.program.stages.at(-1);
  if (project.chosen === undefined && isLast) return unit.ownFiles();
  const folders = (isLast ? project.named : []).map((name) => `${withForwardSlashes(name)}/`);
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

  /** The project's own diagnostics and TypeScript's, sorted. Each is given once, with the first stage that has it. */
  check(stages: readonly Workspace[]): Diagnostic[] {
    this.count = 0;
    this.hasCode = false;
    this.modules.clear();
    const lists = stages.map((workspace) => {
      const project = this.#types.update(workspace);
      const found = this.#checkStage(project, this.#options.isIncremental || stages.length > 1);
      const stage = stages.length > 1 ? project.program.stage?.name : undefined;
      return found.map((one) => (stage !== undefined && one.code ? { ...one, stage } : one));
    });
    const { project } = stages.at(-1) as Workspace;
    return sortDiagnostics(firstOfEach([project.diagnostics, ...lists]));
  }

  #checkStage(project: Project, isIncremental: boolean): Diagnostic[] {
    const findings = new Findings(this.#types);
    for (const unit of this.#types.units) {
      const sources = chosenFiles(this.#types, project, unit);
      if (sources.length === 0 && project.chosen !== undefined) continue;
      for (const module of sources.flatMap(({ fileName }) => this.#types.moduleAt(fileName) ?? []))
        this.modules.add(module);
      this.hasCode ||= sources.length > 0;
      this.#checkUnit(unit, sources, findings, isIncremental);
    }
    return findings.finish(project);
  }

  /** As in tsc, each step runs only if those before it found nothing: a syntax error makes a hundred others. */
  #checkUnit(unit: Compilation, sources: readonly Script[], findings: Findings, isIncremental: boolean): void {
    const { config, job } = unit;
    const { remarksFor } = this.#options;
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
