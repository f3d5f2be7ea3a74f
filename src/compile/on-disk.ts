// Some tools are given an output's text, but also read or name its file. For them, the two must have the same lines.

import type { Expansion } from "../../tangle/mapping/spans.js";
import { originsOfExpansion, type Source } from "../maps/origins.js";
import { render } from "../maps/render.js";
import type { VirtualModule } from "../workspace/modules.js";
import { sourceOf } from "../workspace/source.js";
import type { Workspace } from "../workspace/workspace.js";

/** A module's text with the markers that sync writes, if it writes any. */
export function expansionOnDisk(module: VirtualModule): Expansion {
  const { sync, markers = true } = module.project.settings;
  return module.kind === "output" && sync && markers
    ? render(module.chunk, module.file, true).expansion()
    : module.expansion;
}

/** Like `sourceOf`, with that text for an output. */
export function sourceOnDisk(workspace: Workspace, file: string): Source {
  const [source, module] = [sourceOf(workspace, file), workspace.moduleAt(file)];
  const expansion = module && expansionOnDisk(module);
  return expansion ? { ...source, text: expansion.text, origins: originsOfExpansion(expansion) } : source;
}
