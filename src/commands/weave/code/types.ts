import { withOptions } from "../../../platform/private-apis/typescript.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import { basisOf, unaffected } from "./affected.js";
import { type Bases, type Basis, type ModuleFacts, typedIn } from "./facts.js";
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
function survey(types: TypeService, unit: Unit, roots: readonly string[], before: Bases): [Basis, Set<string>] {
  // A type is then spelled the same, whichever files were read before it.
  unit.job = { ...unit.job, options: withOptions(unit.job.options, { stableTypeOrdering: true }) };
  const { program } = unit;
  const basis = basisOf(
    types,
    unit,
    roots.filter((file) => program.getSourceFile(file)),
  );
  return [basis, unaffected(unit, before.get(unit.config.file), basis)];
}

/** The types and definitions of the names in all JavaScript and TypeScript, as they are in the whole program. */
export function readTypes(types: TypeService, before: Bases, onProgress: (done: number, total: number) => void): Found {
  const { modules: wanted, key, length: total } = typedIn(types.update());
  const textOf = (file: string): string => wanted.get(file)?.expansion.text ?? "";
  const bases = new Map<string | undefined, Basis>();
  const modules = new Map<string, ModuleFacts | undefined>();
  let done = 0;
  let next = 0;
  const report = (reached: number): void => {
    if (reached < next) return;
    next = reached + STRIDE;
    onProgress(reached, total);
  };
  for (const unit of types.units) {
    const roots = unit.job.roots.filter((file) => wanted.has(file) && !modules.has(file));
    if (roots.length === 0) continue;
    const [basis, kept] = survey(types, unit, roots, before);
    bases.set(unit.config.file, basis);
    for (const file of basis.typed) {
      modules.set(file, kept.has(file) ? undefined : readNames(types, unit, file, (offset) => report(done + offset)));
      done += textOf(file).length;
    }
  }
  return { key, bases, modules };
}
