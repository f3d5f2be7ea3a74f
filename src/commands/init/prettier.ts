import { isMap, isSeq, parseDocument } from "yaml";
import { PRETTIER_PLUGIN } from "../../project/prettier-config.js";

/** A YAML configuration with the plugin added, and its comments kept. Undefined if it is of the wrong shape. */
export function yamlWithPlugin(text: string): string | undefined {
  const document = parseDocument(text);
  const plugins = isMap(document.contents) ? document.get("plugins") : undefined;
  if (document.errors.length > 0 || !(document.contents === null || isMap(document.contents))) return undefined;
  if (isSeq(plugins)) plugins.add(document.createNode(PRETTIER_PLUGIN));
  else if (plugins === undefined) document.set("plugins", [PRETTIER_PLUGIN]);
  else return undefined;
  const edited = document.toString({ lineWidth: 0 });
  return text.includes("\r\n") ? edited.replaceAll("\n", "\r\n") : edited;
}
