import path from "node:path";
import type ts from "typescript";
import { isDeclaration } from "../../../tangle/script/kind.js";
import { compose, encodeMap } from "../../maps/compose.js";
import { mapComment, mapUrlOf } from "../../maps/map-file.js";
import { originsOfExpansion } from "../../maps/origins.js";
import { readSeal, sealedMap } from "../../maps/seal.js";
import { readIfPresent } from "../../platform/files.js";
import { hashOf } from "../../platform/hash.js";
import { urlFrom } from "../../platform/paths.js";
import type { VirtualModule } from "../../workspace/modules.js";
import type { Product } from "../../write/products.js";

/** What TypeScript made of a source: JavaScript or declarations, and its own map of them. */
export interface Emitted {
  readonly file: string;
  readonly text: string;
  readonly map: string;
}

/** An emitted file, and its one map, which leads straight to what people wrote. */
export function withComposedMap(
  { file, text, map }: Emitted,
  source: ts.SourceFile,
  module: VirtualModule | undefined,
  embeds: boolean,
): Product[] {
  const code = text.replace(/^\ufeff|\/\/# sourceMappingURL=.*\s*$/g, "");
  const origins = module && originsOfExpansion(module.expansion);
  const input = { file: path.resolve(source.fileName), text: source.text, origins };
  const { files, documents, mappings } = encodeMap(compose(input, code, JSON.parse(map).mappings));
  const sources = files.map((one) => urlFrom(path.dirname(file), one));
  // TypeScript ignores a declaration's map that embeds its sources.
  const content = embeds &&
    !isDeclaration(file) && { sourcesContent: documents.map((document) => document?.text ?? null) };
  const bytes = Buffer.from(code + mapComment(mapUrlOf(file)));
  const mode = isDeclaration(file) ? undefined : module?.chunk.parts.find((part) => part.mode !== undefined)?.mode;
  return [
    { file, content: [bytes], mode },
    {
      file: `${file}.map`,
      content: sealedMap(file, { sources, mappings }, hashOf(bytes), { ...content, x_litmap_built: true }),
    },
  ];
}

/** A map vouches for itself, and for the file that it was made for. */
export function isSealed(file: string, bytes: Buffer): boolean {
  if (file.endsWith(".map")) return bytes.includes('"x_litmap_built":true') && readSeal(bytes) !== undefined;
  const map = readIfPresent(`${file}.map`);
  return map !== undefined && readSeal(map)?.output === hashOf(bytes.toString().replaceAll("\r\n", "\n"));
}
