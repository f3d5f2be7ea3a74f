import { setImmediate } from "node:timers/promises";
import type { Diagnostic } from "../../../../tangle/diagnostic.js";
import type { Project } from "../../../project/project.js";
import { Findings } from "../../../typescript/findings.js";
import type { TypeService } from "../../../typescript/service.js";

/**
 * The errors of the modules that some documents feed, at the stage of `project`. It lets requests in between modules,
 * and gives up once `isStale`.
 */
export async function check(
  types: TypeService,
  project: Project,
  files: readonly string[],
  isStale: () => boolean,
): Promise<Diagnostic[] | undefined> {
  const findings = new Findings(types);
  const { workspace } = types;
  for (const [index, unit] of types.units.entries()) {
    const modules = unit.job.roots.flatMap((file) => types.moduleAt(file) ?? []);
    const fed = modules.filter(
      ({ kind, expansion }) => kind !== "draft" && expansion.spans.documents.some(({ path }) => files.includes(path)),
    );
    if (fed.length > 0)
      findings.add(
        unit.config.errors.filter(({ code }) => !unit.job.ignoredCodes?.includes(code)),
        types.root,
      );
    for (const { posixPath: file } of fed) {
      await setImmediate();
      if (isStale()) return undefined;
      types.update(workspace);
      const { program } = types.units[index] ?? unit;
      const source = program.getSourceFile(file);
      if (source === undefined) continue;
      findings.addSyntax(source, program.getSyntacticDiagnostics(source));
      const semantic = program
        .getSemanticDiagnostics(source)
        .filter(({ code }) => !unit.job.ignoredCodes?.includes(code));
      const isDeclared =
        semantic.length === 0 && unit.job.options.declaration && types.moduleAt(file)?.kind === "output";
      findings.add(isDeclared ? program.getDeclarationDiagnostics(source) : semantic, file);
    }
  }
  return findings.finish(project);
}
