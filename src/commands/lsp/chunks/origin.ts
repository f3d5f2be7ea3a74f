import { Alignment } from "../../../../tangle/diff/alignment.js";
import type { Place } from "../../../../tangle/document.js";
import { skipBlanks } from "../../../../tangle/lines.js";
import { errorRangeToDocument } from "../../../../tangle/mapping/ranges.js";
import type { VirtualModule } from "../../../workspace/modules.js";

/** Where the code at an offset of an output's file was written. From a marker or an edit, it goes on to the next code. */
export function originOf(module: VirtualModule, text: string, offset: number): Place {
  if (module.errors.length > 0) return module.chunk.header;
  const { expansion } = module;
  const { newEnd } = Alignment.between(text, expansion.text).gapAt(skipBlanks(text, offset, text.length));
  const place = errorRangeToDocument(expansion, newEnd, newEnd + 1);
  return place ? { ...place, end: place.start } : module.chunk.header;
}
