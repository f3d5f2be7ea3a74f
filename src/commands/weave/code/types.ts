import type ts from "typescript";
import { withOptions } from "../../../platform/private-apis/typescript.js";
import { keepCompilerCode } from "../../../typescript/compiler.js";
import type { TypeService } from "../../../typescript/service.js";
import { basisOf, unaffected } from "./affected.js";
import { type Bases, type Basis, type ModuleFacts, typedIn } from "./facts.js";
import { NameReader } from "./names.js";

export interface Found {
  readonly key: string;
  readonly bases: Bases;
  /** Undefined for a module whose earlier facts still hold. */
  readonly modules: ReadonlyMap<string, ModuleFacts | undefined>;
}

/** Characters between two reports of progress. */
const STRIDE = 4000;

/** The types and definitions of the names in all JavaScript and TypeScript, as they are in the whole program. */
export function readTypes(types: TypeService, before: Bases, onProgress: (done: number, total: number) => void): Found {
  const { modules: wanted, key } = typedIn(types.update());
  const total = [...wanted.values()].reduce((sum, { expansion }) => sum + expansion.text.length, 0);
  const bases = new Map<string | undefined, Basis>();
  const modules = new Map<string, ModuleFacts | undefined>();
  let done = 0;
  let next = 0;
  const onOffset = (offset: number): void => {
    if (done + offset < next) return;
    next = done + offset + STRIDE;
    onProgress(done + offset, total);
  };
  for (const unit of types.units) {
    const roots = unit.job.roots.filter((file) => wanted.has(file) && !modules.has(file));
    if (roots.length === 0) continue;
    // A type is then spelled the same, whichever files were read before it.
    unit.job = { ...unit.job, options: withOptions(unit.job.options, { stableTypeOrdering: true }) };
    const { program, config } = unit;
    const files = roots.filter((file) => program.getSourceFile(file));
    const basis = basisOf(types, program, files);
    const kept = unaffected(program, before.get(config.file), basis);
    const reader = new NameReader(types, program);
    bases.set(config.file, basis);
    for (const file of files) {
      const source = program.getSourceFile(file) as ts.SourceFile;
      modules.set(file, kept.has(file) ? undefined : reader.read(source, onOffset));
      done += source.text.length;
    }
  }
  keepCompilerCode();
  return { key, bases, modules };
}
