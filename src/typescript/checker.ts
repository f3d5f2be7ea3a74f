import ts from "typescript";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import { withForwardSlashes } from "../platform/paths.js";
import { drawsOnChosen, isChosen, type Project } from "../project/project.js";
import type { VirtualModule } from "../workspace/modules.js";
import { keepCompilerCode } from "./compiler.js";
import { Findings } from "./findings.js";
import type { TypeService } from "./service.js";
import type { Unit } from "./unit.js";

/** The files of a unit that a call is about: with documents named, their modules and all that these import. */
export function chosenFiles(types: TypeService, project: Project, unit: Unit): ts.SourceFile[] {
  if (unit.config.isOfExamples) {
    const examples = unit.config.others.filter((file) =>
      isChosen(project, (types.moduleAt(file) as VirtualModule).chunk),
    );
    return examples.flatMap((file) => unit.program.getSourceFile(file) ?? []);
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

/** Finds the faults of a project. One that is `incremental` checks again only the files that an edit can affect. */
export class Checker {
  /** How many files the last check looked into. */
  count = 0;
  /** Whether the last check was about any file. An incremental one may have had to look into none of them. */
  hasCode = false;
  /** The modules of the documents that the last check was about. */
  readonly modules = new Set<VirtualModule>();
  readonly #types: TypeService;
  readonly #builders: WeakMap<Unit, ts.SemanticDiagnosticsBuilderProgram> | undefined;

  constructor(types: TypeService, isIncremental = false) {
    this.#types = types;
    this.#builders = isIncremental ? new WeakMap() : undefined;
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
    if (this.count > 0) keepCompilerCode();
    return findings.finish(project);
  }

  /** As in tsc, each stage runs only if those before it found nothing: a syntax error makes a hundred others. */
  #checkUnit(unit: Unit, sources: readonly ts.SourceFile[], findings: Findings): void {
    const { program, config } = unit;
    const home = config.file ?? this.#types.root;
    const syntax = sources.map((source) => [source, program.getSyntacticDiagnostics(source)] as const);
    findings.add(config.errors, home);
    for (const [source, errors] of syntax) findings.addSyntax(source, errors);
    if (!config.isOfExamples && syntax.some(([, errors]) => errors.length > 0)) return;
    const general = [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()];
    findings.add(general, home);
    if (general.length > 0) return;
    const checker = this.#checkerOf(unit, sources);
    const semantic = sources.flatMap((source) => checker.getSemanticDiagnostics(source));
    findings.add(semantic, home);
    if (semantic.length > 0 || !unit.job.options.declaration) return;
    const emitted = sources.filter(({ fileName }) => this.#types.moduleAt(fileName)?.kind !== "test");
    findings.add(
      emitted.flatMap((source) => program.getDeclarationDiagnostics(source)),
      home,
    );
  }

  #checkerOf(unit: Unit, sources: readonly ts.SourceFile[]): Pick<ts.Program, "getSemanticDiagnostics"> {
    if (this.#builders === undefined) {
      this.count += sources.length;
      return unit.program;
    }
    const wanted = new Set(sources);
    const builder = ts.createSemanticDiagnosticsBuilderProgram(
      unit.program,
      { createHash: ts.sys.createHash },
      this.#builders.get(unit),
    );
    this.#builders.set(unit, builder);
    const isIgnored = (source: ts.SourceFile): boolean => !wanted.has(source);
    while (builder.getSemanticDiagnosticsOfNextAffectedFile(undefined, isIgnored)) this.count++;
    return builder;
  }
}
