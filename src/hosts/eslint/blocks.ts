// Which outputs ESLint is given for one document, and in what order.

import { reachedFrom } from "../../../tangle/chunk.js";
import type { Document } from "../../../tangle/document.js";
import { isScript } from "../../../tangle/script/kind.js";
import { isInStage, type Project } from "../../project/project.js";
import type { SystemOverlay } from "../../typescript/system.js";
import { modulesOf, type VirtualModule } from "../../workspace/modules.js";
import type { Linted } from "./fixes.js";

export interface Blocks {
  readonly blocks: readonly VirtualModule[];
  /** Each with the index in `blocks` of its first output. */
  readonly stages: readonly (Linted & { readonly firstBlock: number })[];
}

function outputsOf(project: Project): VirtualModule[] {
  return [...modulesOf(project).values()].filter(({ kind }) => kind === "output");
}

/** The outputs that have a part which is in a document, and is seen in the project's stage. */
export function outputsWith(project: Project, document: Document): VirtualModule[] {
  return outputsOf(project).filter(({ roots }) =>
    [...reachedFrom(roots)].some(({ parts }) =>
      parts.some((part) => part.document === document && isInStage(project, part)),
    ),
  );
}

/**
 * For rules that use types, TypeScript keeps the text that each file was last linted with. So the files that differ at
 * an earlier stage are first linted only to give it their text, and at the end once more as `overlay` has them.
 */
export function arrangeBlocks(linted: readonly Linted[], overlay: SystemOverlay | undefined): Blocks {
  const blocks: VirtualModule[] = [];
  const shown = new Map<string, VirtualModule>();
  function show(module: VirtualModule | undefined): void {
    const known = module && (shown.get(module.file) ?? overlay?.moduleAt(module.file));
    if (!module || !known || module.errors.length > 0 || known.expansion.text === module.expansion.text) return;
    blocks.push(module);
    shown.set(module.file, module);
  }
  const stages = linted.map((one) => {
    const differs = one.project.stage !== undefined || shown.size > 0;
    for (const module of differs ? outputsOf(one.project) : []) if (isScript(module.file)) show(module);
    return { ...one, firstBlock: blocks.push(...one.outputs) - one.outputs.length };
  });
  for (const file of shown.keys()) show(overlay?.moduleAt(file));
  return { blocks, stages };
}
