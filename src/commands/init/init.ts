import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import type { JSONPath, ParseError } from "jsonc-parser";
import { type Diagnostic, warning } from "../../../tangle/diagnostic.js";
import { Document, placeOfFile } from "../../../tangle/document.js";
import { isScript } from "../../../tangle/script/kind.js";
import { readIfPresent, writeAtomically } from "../../platform/files.js";
import { library } from "../../platform/libraries.js";
import { exists, realPath } from "../../platform/paths.js";
import { CONFIG_FILES } from "../../project/config.js";
import { filesUnder } from "../../project/discover.js";
import { howToAddPlugin, PRETTIER_PLUGIN, prettierUseIn } from "../../project/prettier-config.js";
import type { Project } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import { Workspace } from "../../workspace/workspace.js";
import { yamlWithPlugin } from "./prettier.js";
import { configuration, firstDocument, LAUNCHES } from "./templates.js";

export interface Change {
  readonly action: "wrote" | "added to" | "kept";
  readonly file: string;
  /** The text of a file that was added to. */
  readonly before?: string | undefined;
}

export interface Initialised {
  readonly changes: readonly Change[];
  /** The first document, if one was written. */
  readonly document: string | undefined;
  readonly hasSource: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** Values to add to a file of settings, each at a path, given what it holds. Undefined if it is of the wrong shape. */
type Additions = (settings: Record<string, unknown>) => [JSONPath, unknown][] | undefined;

const launchAdditions: Additions = ({ version, configurations = [] }) => {
  if (!Array.isArray(configurations)) return undefined;
  const missing = LAUNCHES.filter(({ name }) => !configurations.some((known) => known?.name === name));
  const additions = missing.map((launch): [JSONPath, unknown] => [["configurations", -1], launch]);
  return version === undefined ? [[["version"], "0.2.0"], ...additions] : additions;
};

/** Without an extension that says so, VS Code takes no breakpoint in a document. */
const BREAKPOINTS = "debug.allowBreakpointsEverywhere";
const settingsAdditions: Additions = (settings) => (BREAKPOINTS in settings ? [] : [[[BREAKPOINTS], true]]);

function create(file: string, text: string): Change {
  fs.writeFileSync(file, text, { flag: "wx" });
  return { action: "wrote", file };
}

/** jsonc-parser gives each item a line, but Prettier and Biome keep a short list of strings on one, except in `package.json`. */
function withShortLists(json: string): string {
  return json.replace(
    /\[\s+("[^"\n]*"(?:,\s+"[^"\n]*")?)\s+\]/g,
    (_, items: string) => `[${items.replace(/\r?\n\s*/, " ")}]`,
  );
}

function indentOf(json: string | undefined): string | undefined {
  return /^[ \t]+(?=")/m.exec(json ?? "")?.[0];
}

/** Adds to JSON with comments, and leaves all that it holds, in whatever encoding, as it is. */
function merge(file: string, additionsTo: Additions, diagnostics: Diagnostic[], usualIndent = "  "): Change {
  const { parse, modify, applyEdits } = library("jsonc-parser");
  const before = readIfPresent(file)?.toString("latin1");
  const mark = before?.startsWith("\xef\xbb\xbf") ? before.slice(0, 3) : "";
  let text = before?.slice(mark.length) ?? "";
  if (text.trim() === "") text = "{}\n";
  const errors: ParseError[] = [];
  const settings: unknown = parse(text, errors, { allowTrailingComma: true });
  const isObject = errors.length === 0 && Object(settings) === settings && !Array.isArray(settings);
  const additions = isObject ? additionsTo(settings as Record<string, unknown>) : undefined;
  if (additions === undefined) {
    const start = errors[0]?.offset ?? 0;
    const place = { document: new Document(file, text), start, end: start };
    const fix = "fix the file, and run litmap init again";
    diagnostics.push(
      warning("this file does not contain valid settings, so litmap's settings were not added", place, { fix }),
    );
  }
  if (!additions?.length) return { action: "kept", file };
  const indent = indentOf(text) ?? usualIndent;
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  for (const [at, value] of additions) {
    const edits = modify(text, at, value, { formattingOptions });
    text = applyEdits(
      text,
      edits.map((edit) => ({
        ...edit,
        content: path.basename(file) === "package.json" ? edit.content : withShortLists(edit.content),
      })),
    );
  }
  writeAtomically(realPath(file), [Buffer.from(mark + text, "latin1")]);
  return {
    action: before === undefined ? "wrote" : "added to",
    file,
    before: before && Buffer.from(before, "latin1").toString(),
  };
}

/** Adds the plugin to Prettier's settings, which lie at a path in their file. */
function pluginAdditions(at: readonly string[]): Additions {
  return (all) => {
    const settings = at[0] === undefined ? all : all[at[0]];
    if (Object(settings) !== settings) return undefined;
    const { plugins } = settings as { plugins?: unknown };
    if (plugins === undefined) return [[[...at, "plugins"], [PRETTIER_PLUGIN]]];
    return Array.isArray(plugins) ? [[[...at, "plugins", -1], PRETTIER_PLUGIN]] : undefined;
  };
}

function addPlugin(config: string): Change {
  const name = path.basename(config);
  const bytes = readIfPresent(config) ?? Buffer.alloc(0);
  if (name.endsWith(".json") || (name === ".prettierrc" && /^\s*(?:\{|$)/.test(bytes.toString())))
    return merge(config, pluginAdditions(name === "package.json" ? ["prettier"] : []), []);
  const text = /(?:rc|\.ya?ml)$/.test(name) && isUtf8(bytes) ? yamlWithPlugin(bytes.toString()) : undefined;
  if (text !== undefined) writeAtomically(realPath(config), [Buffer.from(text)]);
  return { action: text === undefined ? "kept" : "added to", file: config, before: bytes.toString() };
}

/** Without the plugin, Prettier may change what chunks mean. A configuration outside the folder is not ours to edit. */
function protectFromPrettier(root: string, diagnostics: Diagnostic[]): Change[] {
  const use = prettierUseIn(root);
  if (use === undefined || use.hasPlugin) return [];
  const { config = path.join(root, ".prettierrc") } = use;
  const change: Change = path.dirname(config) === root ? addPlugin(config) : { action: "kept", file: config };
  if (change.action === "kept") {
    const message = "without litmap's plugin, Prettier can change the meaning of the code in chunks";
    diagnostics.push(warning(message, placeOfFile(config), { fix: howToAddPlugin(config) }));
  }
  return [change];
}

/** A name that neither a document nor its output has taken. Undefined if the project has its documents already. */
function nameOfFirstDocument({ root, settings, program }: Project): string | undefined {
  if (settings.documents || program.graph.count > 0) return undefined;
  const isFree = (name: string): boolean =>
    ["md", "ts", "js"].every((type) => !exists(path.join(root, `${name}.${type}`)));
  return ["hello", "hello-litmap"].find(isFree);
}

/** Makes a folder a project. Nothing that is there is lost. */
export function init(root: string): Initialised {
  const diagnostics: Diagnostic[] = [];
  const { project } = new Workspace({ root, named: [] });
  const isSource = (file: string): boolean =>
    !modulesOf(project).has(file) && !/^\.|\.config\./.test(path.basename(file));
  const hasSource = filesUnder(root, root, isScript).some(isSource);
  const manifest = readIfPresent(path.join(root, "package.json"))?.toString();
  const indent = indentOf(manifest) ?? "  ";
  // The first document's output would be one more file for a package's own checks.
  const name = hasSource && manifest ? undefined : nameOfFirstDocument(project);
  const document = name === undefined ? [] : [create(path.join(root, `${name}.md`), firstDocument(name))];
  const existing = CONFIG_FILES.map((file) => path.join(root, file)).findLast(exists);
  const changes: Change[] = [
    ...document,
    existing
      ? { action: "kept", file: existing }
      : create(path.join(root, "litmap.json"), configuration(hasSource, indent)),
    merge(path.join(root, ".vscode", "launch.json"), launchAdditions, diagnostics, indent),
    merge(path.join(root, ".vscode", "settings.json"), settingsAdditions, diagnostics, indent),
    ...protectFromPrettier(root, diagnostics),
  ];
  return { changes, document: document[0]?.file, hasSource, diagnostics };
}
