import type { Node, ParseError } from "jsonc-parser";
import { type Diagnostic, error, warning } from "../../tangle/diagnostic.js";
import type { Document, Place } from "../../tangle/document.js";
import { nearest } from "../../tangle/spelling.js";
import { library } from "../platform/libraries.js";
import { MAP_STYLES, type Settings, type SettingsReading } from "./settings.js";

/** The settings that take one of a few values. */
const CHOICES: Record<string, readonly unknown[]> = {
  scope: ["project", "document"],
  sync: [true, false],
  markers: [true, false],
  map: MAP_STYLES,
  outputBase: ["root", "document"],
};
const KEYS = ["documents", ...Object.keys(CHOICES)];

function inWords(values: readonly unknown[], last: string): string {
  const words = values.map((value) => JSON.stringify(value));
  return `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}`;
}

function placeOfNode(document: Document, { offset, length }: Pick<Node, "offset" | "length">): Place {
  return { document, start: offset, end: offset + length };
}

function readDocuments(document: Document, list: Node, diagnostics: Diagnostic[]): Settings {
  const items = list.children ?? [];
  const wrong = list.type === "array" ? items.find((item) => item.type !== "string" || item.value === "") : list;
  if (wrong) {
    const fix = 'write, for instance, "documents": ["docs/**/*.md"]';
    diagnostics.push(error('"documents" must be a list of paths or globs', placeOfNode(document, wrong), { fix }));
    return {};
  }
  const patterns = items.map((item) => ({
    glob: String(item.value).replaceAll("\\", "/"),
    place: placeOfNode(document, item),
  }));
  const exclude = patterns.filter(({ glob }) => glob.startsWith("!")).map(({ glob }) => glob.slice(1));
  return { documents: { include: patterns.filter(({ glob }) => !glob.startsWith("!")), exclude } };
}

function readSetting(document: Document, key: Node, value: Node, diagnostics: Diagnostic[]): Settings {
  if (key.value === "documents") return readDocuments(document, value, diagnostics);
  if (Object.hasOwn(CHOICES, key.value)) {
    const choices = CHOICES[key.value] ?? [];
    if (choices.includes(value.value)) return { [key.value]: value.value };
    diagnostics.push(error(`"${key.value}" must be ${inWords(choices, "or")}`, placeOfNode(document, value)));
  } else if (key.value !== "$schema") {
    const meant = nearest(key.value, [...KEYS, "$schema"], 2);
    const fix = meant ? `did you mean "${meant}"?` : `the settings are ${inWords(KEYS, "and")}`;
    diagnostics.push(warning(`unknown setting "${key.value}" is ignored`, placeOfNode(document, key), { fix }));
  }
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
  return { settings, diagnostics };
}
