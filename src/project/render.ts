import path from "node:path";
import type { Document } from "../../tangle/document.js";
import { expand } from "../../tangle/expand.js";
import { addMarkers } from "../../tangle/markers.js";
import type { Chunk } from "../../tangle/model.js";
import { isScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { type MapData, relativeUrl, wordMappings } from "../../tangle/source-map.js";
import type { Expansion } from "../../tangle/spans.js";
import { relativePath } from "./paths.js";

function wayFrom(file: string): (document: Document) => string {
  return (document) => relativePath(path.dirname(file), document.path);
}

/** The code of the output at `file`, with markers if they are asked for and it is a script. */
export function renderCode(chunk: Chunk, file: string, markers: boolean): Expansion {
  const bare = expand(chunk);
  return markers && isScript(file) ? addMarkers(bare, mayHoldJsx(file), wayFrom(file)) : bare;
}

export function renderMap(code: Expansion, file: string): MapData {
  return { sources: code.spans.documents.map(wayFrom(file)).map(relativeUrl), mappings: wordMappings(code) };
}
