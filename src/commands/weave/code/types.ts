import { withOptions } from "../../../platform/private-apis/typescript.js";
import { keepCompilerCode } from "../../../typescript/compiler.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import { basisOf, unaffected } from "./affected.js";
import { type Bases, type Basis, type ModuleFacts, typedIn } from "./facts.js";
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

/** Characters of code that are read at a time, if there are more than four times as many. */
const WINDOW = 500_000;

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
  windowSize = WINDOW,
): Found {
  const { modules: wanted, key } = typedIn(types.update());
  const textOf = (file: string): string => wanted.get(file)?.expansion.text ?? "";
  const total = [...wanted.keys()].reduce((sum, file) => sum + textOf(file).length, 0);
  const show = total > 4 * windowSize ? hideBodies(types, wanted) : undefined;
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
    show?.(window);
    const reader = new NameReader(types, unit.program);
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
    for (const window of windowsOf(lengths, show ? windowSize : total)) readWindow(unit, window, gathered);
    for (const file of basis.typed) modules.set(file, gathered.get(file)?.factsOf(textOf(file)));
  }
  keepCompilerCode();
  return { key, bases, modules };
}
