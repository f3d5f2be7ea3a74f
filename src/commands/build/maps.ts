import path from "node:path";
import { isDeclaration } from "../../../tangle/script/kind.js";
import { compose, encodeMap } from "../../maps/compose.js";
import type { MappedCode } from "../../maps/edit-code.js";
import { mapComment, mapUrlOf } from "../../maps/map-file.js";
import { originsOfExpansion } from "../../maps/origins.js";
import { readSeal, sealedMap } from "../../maps/seal.js";
import { readIfPresent } from "../../platform/files.js";
import { hashOf } from "../../platform/hash.js";
import { urlFrom } from "../../platform/paths.js";
import type { Script } from "../../typescript/ts-diagnostic.js";
import type { VirtualModule } from "../../workspace/modules.js";
import type { Product } from "../../write/products.js";

/** Takes a file as TypeScript emits it, and TypeScript's own map of it. */
export function codeOf(text: string, map: string): MappedCode {
  return { code: text.replace(/^\ufeff|\/\/# sourceMappingURL=.*\s*$/g, ""), mappings: JSON.parse(map).mappings };
}

/** An emitted file, and its one map, which leads straight to what people wrote. */
export function withComposedMap(
  file: string,
  emitted: MappedCode,
  source: Script,
  module: VirtualModule | undefined,
  embeds: boolean,
): Product[] {
  const origins = module && originsOfExpansion(module.expansion);
  const input = { file: path.resolve(source.fileName), text: source.text, origins };
  const { files, documents, mappings } = encodeMap(compose(input, emitted.code, emitted.mappings));
  const sources = files.map((one) => urlFrom(path.dirname(file), one));
  // TypeScript ignores a declaration's map that embeds its sources.
  const content = embeds &&
    !isDeclaration(file) && { sourcesContent: documents.map((document) => document?.text ?? null) };
  const bytes = Buffer.from(emitted.code + mapComment(mapUrlOf(file)));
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
