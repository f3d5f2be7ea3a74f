import { withForwardSlashes } from "../../../platform/paths.js";
import { withOptions } from "../../../platform/private-apis/typescript.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import { basisOf, unaffected } from "./affected.js";
import { type Bases, type Basis, keyAt, keyOfTypes, type ModuleFacts, typedIn } from "./facts.js";
import { readNames } from "./names.js";

export interface Found {
  readonly key: string;
  readonly bases: Bases;
  /** Undefined for a module whose earlier facts still hold. */
  readonly modules: ReadonlyMap<string, ModuleFacts | undefined>;
}

/** Characters between two reports of progress. */
const STRIDE = 4000;

/** Notes what a unit's types depend on, and gives the modules whose earlier facts still hold. */
function survey(
  types: TypeService,
  unit: Unit,
  roots: readonly string[],
  before: Basis | undefined,
): [Basis, Set<string>] {
  // A type is then spelled the same, whichever files were read before it.
  unit.job = { ...unit.job, options: withOptions(unit.job.options, { stableTypeOrdering: true }) };
  const { program } = unit;
  const basis = basisOf(
    types,
    unit,
    roots.filter((file) => program.getSourceFile(file)),
  );
  return [basis, unaffected(unit, before, basis)];
}

/** The types and definitions of the names in all JavaScript and TypeScript, as they are in the whole program. */
export function readTypes(
  types: TypeService,
  before: Bases,
  onProgress: (done: number, total: number) => void,
  plain: readonly string[] = [],
): Found {
  const { modules: wanted, length: total } = typedIn(types.workspace.project);
  const key = keyOfTypes(types.workspace.project, plain);
  const bases = new Map<string, Basis>();
  const modules = new Map<string, ModuleFacts | undefined>();
  let done = 0;
  let next = 0;
  const report = (reached: number): void => {
    if (reached < next) return;
    next = reached + STRIDE;
    onProgress(reached, total);
  };
  const typed = new Set(Array.from(wanted.values(), ({ project }) => project));
  if (plain.length > 0) typed.add(types.workspace.project);
  for (const workspace of types.workspace.stages.filter(({ project }) => typed.has(project))) {
    const project = types.update(workspace);
    const at = (path: string | undefined): string => keyAt(project, path);
    for (const unit of types.units) {
      const own = project.stage === undefined ? plain.map(withForwardSlashes) : [];
      const roots = [...unit.job.roots.filter((file) => wanted.has(at(file))), ...own].filter(
        (file) => !modules.has(at(file)),
      );
      if (roots.length === 0) continue;
      const [basis, kept] = survey(types, unit, roots, before.get(at(unit.config.file)));
      bases.set(at(unit.config.file), basis);
      for (const file of basis.typed) {
        const onOffset = (offset: number): void => report(Math.min(done + offset, total));
        modules.set(at(file), kept.has(file) ? undefined : readNames(types, unit, file, onOffset));
        done += wanted.get(at(file))?.expansion.text.length ?? 0;
      }
    }
  }
  return { key, bases, modules };
}
