import type { Node, ParseError } from "jsonc-parser";
import { type Diagnostic, error, warning } from "../../tangle/diagnostic.js";
import type { Document, Place } from "../../tangle/document.js";
import { nearest } from "../../tangle/spelling.js";
import { library } from "../platform/libraries.js";
import {
  MAP_STYLES,
  type Pattern,
  type Patterns,
  SEARCH_SUFFIX,
  type Settings,
  type SettingsReading,
  type WeaveSettings,
} from "./settings.js";

/** The settings that take one of a few values. */
const CHOICES: Record<string, readonly unknown[]> = {
  scope: ["project", "document"],
  sync: [true, false],
  markers: [true, false],
  map: MAP_STYLES,
  outputBase: ["root", "document"],
};
const LISTS = {
  documents: { holds: "paths or globs", example: "docs/**/*.md" },
  stages: { holds: "paths or globs", example: "chapters/*.md" },
  examples: { holds: "paths or globs", example: "README.md" },
  tests: { holds: "paths or globs", example: "test/**/*.ts" },
  order: { holds: "paths", example: "preface.md" },
};
const KEYS = ["documents", "stages", ...Object.keys(CHOICES), "tests", "examples", "weave"];

function inWords(values: readonly unknown[], last: string): string {
  const words = values.map((value) => JSON.stringify(value));
  return `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}`;
}

function placeOfNode(document: Document, { offset, length }: Pick<Node, "offset" | "length">): Place {
  return { document, start: offset, end: offset + length };
}

/** Undefined after an error. */
function readList(
  document: Document,
  name: keyof typeof LISTS,
  list: Node,
  diagnostics: Diagnostic[],
): Pattern[] | undefined {
  const items = list.children ?? [];
  const wrong = list.type === "array" ? items.find((item) => item.type !== "string" || item.value === "") : list;
  if (wrong) {
    const { holds, example } = LISTS[name];
    const fix = `for example: "${name}": ["${example}"]`;
    diagnostics.push(error(`"${name}" must be a list of ${holds}`, placeOfNode(document, wrong), { fix }));
    return undefined;
  }
  return items.map((item) => ({ glob: String(item.value).replaceAll("\\", "/"), place: placeOfNode(document, item) }));
}

function patternsOf(list: readonly Pattern[]): Patterns {
  const exclude = list.filter(({ glob }) => glob.startsWith("!")).map(({ glob }) => glob.slice(1));
  return { include: list.filter(({ glob }) => !glob.startsWith("!")), exclude };
}

function unknownSetting(document: Document, key: Node, known: readonly string[]): Diagnostic {
  const meant = nearest(key.value, [...known, "$schema"], 2);
  const fix = meant ? `did you mean "${meant}"?` : `the valid settings are ${inWords(known, "and")}`;
  return warning(`unknown setting "${key.value}" is ignored`, placeOfNode(document, key), { fix });
}

function readWeave(document: Document, object: Node, diagnostics: Diagnostic[]): WeaveSettings {
  if (object.type !== "object") {
    const fix = 'for example: "weave": { "title": "My book" }';
    diagnostics.push(error('"weave" must be an object', placeOfNode(document, object), { fix }));
    return {};
  }
  const weave: WeaveSettings = {};
  for (const { children: [key, value] = [] } of object.children ?? []) {
    if (!key || !value) continue;
    if (key.value === "order") Object.assign(weave, { order: readList(document, "order", value, diagnostics) ?? [] });
    else if (key.value !== "title") diagnostics.push(unknownSetting(document, key, ["title", "order"]));
    else if (value.type === "string") Object.assign(weave, { title: value.value });
    else diagnostics.push(error('"title" must be a string', placeOfNode(document, value)));
  }
  return weave;
}

function readSetting(document: Document, key: Node, value: Node, diagnostics: Diagnostic[]): Settings {
  if (key.value === "weave") return { weave: readWeave(document, value, diagnostics) };
  if (key.value === "documents" || key.value === "stages" || key.value === "examples" || key.value === "tests") {
    const list = readList(document, key.value, value, diagnostics);
    return list ? { [key.value]: patternsOf(list) } : {};
  }
  if (Object.hasOwn(CHOICES, key.value)) {
    const choices = CHOICES[key.value] ?? [];
    if (choices.includes(value.value)) return { [key.value]: value.value };
    diagnostics.push(error(`"${key.value}" must be ${inWords(choices, "or")}`, placeOfNode(document, value)));
  } else if (key.value !== "$schema") diagnostics.push(unknownSetting(document, key, KEYS));
  return {};
}

/** Reads `litmap.json`. Comments and trailing commas are allowed, as in `tsconfig.json`. */
export function readLitmapJson(document: Document): SettingsReading {
  const { parseTree, printParseErrorCode } = library("jsonc-parser");
  const errors: ParseError[] = [];
  const tree = parseTree(document.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const settings: Settings = {};
  const diagnostics: Diagnostic[] = [];
  if (errors[0]) {
    const reason = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z][a-z]/g, " $&")
      .toLowerCase();
    diagnostics.push(error(`invalid JSON: ${reason}`, placeOfNode(document, errors[0])));
  } else if (tree !== undefined && tree.type !== "object") {
    diagnostics.push(error("the configuration must be a JSON object", placeOfNode(document, tree)));
  } else {
    for (const { children: [key, value] = [] } of tree?.children ?? []) {
      if (key && value) Object.assign(settings, readSetting(document, key, value, diagnostics));
    }
  }
  // A chapter cannot be read without those before it, so stages bring a list of documents with them.
  const place = settings.stages?.include[0]?.place;
  const documents = place && { include: [{ glob: `.${SEARCH_SUFFIX}`, place }], exclude: [] };
  return { settings: documents ? { documents, ...settings } : settings, diagnostics };
}
