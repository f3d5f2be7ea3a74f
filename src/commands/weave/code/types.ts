import { withOptions } from "../../../platform/private-apis/typescript.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import { basisOf, unaffected } from "./affected.js";
import { type Bases, type Basis, LARGE_CODE, type ModuleFacts, typedIn } from "./facts.js";
import { Gathered, NameReader } from "./names.js";
import { hideBodies, type Window, windowsOf } from "./windows.js";

export interface Found {
  readonly key: string;
  readonly bases: Bases;
  /** Undefined for a module whose earlier facts still hold. */
  readonly modules: ReadonlyMap<string, ModuleFacts | undefined>;
}

/** Characters between two reports of progress. */
const STRIDE = 4000;

/** The windows that the smallest of large programs is read in. */
const WINDOWS = 4;

/** Notes what a unit's types depend on, and gives the modules whose earlier facts still hold. */
function survey(types: TypeService, unit: Unit, roots: readonly string[], before: Bases): [Basis, Set<string>] {
  // A type is then spelled the same, whichever files were read before it.
  unit.job = { ...unit.job, options: withOptions(unit.job.options, { stableTypeOrdering: true }) };
  const { program } = unit;
  const basis = basisOf(
    types,
    program,
    roots.filter((file) => program.getSourceFile(file)),
  );
  return [basis, unaffected(program, before.get(unit.config.file), basis)];
}

/** The types and definitions of the names in all JavaScript and TypeScript, as they are in the whole program. */
export function readTypes(
  types: TypeService,
  before: Bases,
  onProgress: (done: number, total: number) => void,
  large = LARGE_CODE,
): Found {
  const { modules: wanted, key, length: total } = typedIn(types.update());
  const textOf = (file: string): string => wanted.get(file)?.expansion.text ?? "";
  const programFor = total > large ? hideBodies(types, wanted) : undefined;
  const bases = new Map<string | undefined, Basis>();
  const modules = new Map<string, ModuleFacts | undefined>();
  let done = 0;
  let next = 0;
  const report = (reached: number): void => {
    if (reached < next) return;
    next = reached + STRIDE;
    onProgress(reached, total);
  };
  const readWindow = (unit: Unit, window: Window, gathered: ReadonlyMap<string, Gathered>): void => {
    const reader = new NameReader(types, programFor?.(unit, window) ?? unit.program);
    for (const [file, [start, end]] of window) {
      reader.read(file, [start, end], gathered.get(file) as Gathered, (offset) => report(done + offset - start));
      done += end - start;
    }
  };
  for (const unit of types.units) {
    const roots = unit.job.roots.filter((file) => wanted.has(file) && !modules.has(file));
    if (roots.length === 0) continue;
    const [basis, kept] = survey(types, unit, roots, before);
    bases.set(unit.config.file, basis);
    const stale = [...basis.typed].filter((file) => !kept.has(file));
    const gathered = new Map(stale.map((file) => [file, new Gathered()]));
    const lengths = new Map(stale.map((file) => [file, textOf(file).length]));
    for (const window of windowsOf(lengths, programFor ? Math.ceil(large / WINDOWS) : total))
      readWindow(unit, window, gathered);
    for (const file of basis.typed) modules.set(file, gathered.get(file)?.factsOf(textOf(file)));
  }
  return { key, bases, modules };
}
