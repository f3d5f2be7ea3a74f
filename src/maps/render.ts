import path from "node:path";
import type { Chunk } from "../../tangle/chunk.js";
import { expand } from "../../tangle/expand.js";
import type { Expansion } from "../../tangle/mapping/spans.js";
import { Markers, markedBytes, markedExpansion } from "../../tangle/markers.js";
import { placeMarkers } from "../../tangle/place-markers.js";
import { isScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { type MapData, wordMappings } from "../../tangle/source-map.js";
import { lazy } from "../platform/lists.js";
import { relativePath, urlFrom } from "../platform/paths.js";

/** An output, from which each form that it is wanted in can be made. */
export interface Rendering {
  /** Without markers. */
  readonly bare: Expansion;
  /** As it is written, less the map's comment. */
  bytes(): Uint8Array;
  /** The same as text, with its spans. */
  expansion(): Expansion;
  map(): MapData;
}

/** A chunk as the output at `file`, with markers if they are asked for and it is a script. */
export function render(chunk: Chunk, file: string, hasMarkers: boolean): Rendering {
  const bare = expand(chunk);
  const markers = lazy(() => (hasMarkers && isScript(file) ? placeMarkers(bare, mayHoldJsx(file)) : new Markers()));
  const paths = (): string[] => bare.spans.documents.map((document) => relativePath(path.dirname(file), document.path));
  return {
    bare,
    bytes: () => markedBytes(bare, markers(), paths()),
    expansion: () => markedExpansion(bare, markers(), paths()),
    map: () => ({
      sources: bare.spans.documents.map((document) => urlFrom(path.dirname(file), document.path)),
      mappings: wordMappings(bare, markers()),
    }),
  };
}
