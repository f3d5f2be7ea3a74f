// Calls the project's Prettier from within a call of it.

import type { Options, ParserOptions, Plugin } from "prettier";
import { isScript } from "../../../tangle/script/kind.js";
import { memoized } from "../../platform/lists.js";
import type { Prettier } from "../../platform/project-prettier.js";
import type { Format } from "./chunks.js";

/** These say what to do with one file, and are not part of a style. */
const PER_FILE = new Set(["parser", "plugins", "filepath", "cursorOffset", "rangeStart", "rangeEnd", "endOfLine"]);
const NO_PRAGMAS = { insertPragma: false, requirePragma: false, checkIgnorePragma: false };

export class Caller {
  readonly #prettier: Prettier;
  readonly #options: ParserOptions;
  readonly #plugins: Plugin[];

  /** `options` are those of the outer call. The inner ones run without this plugin. */
  constructor(prettier: Prettier, options: ParserOptions) {
    this.#prettier = prettier;
    this.#options = options;
    this.#plugins = (options.plugins as Plugin[]).filter(({ parsers = {} }) => !Object.hasOwn(parsers, "litmap"));
  }

  /** Formats a text as the outer call would have without this plugin. */
  async formatPlain(text: string, parser?: string): Promise<string> {
    const { filepath } = this.#options;
    const style = Object.fromEntries((await this.#style()).map(({ name, value }) => [name, value]));
    const known = parser ?? (await this.#parserOf(filepath, this.#plugins));
    const options = { ...style, parser: known, filepath, plugins: this.#plugins, endOfLine: "lf" } as const;
    return known === undefined ? text : this.#prettier.format(text, options);
  }

  /** Formats outputs by the settings for their own paths. What the command line has set goes before those. */
  async forOutputs(document: string): Promise<Format> {
    const own = await this.#configOf(document);
    const flags = (await this.#style()).filter(({ name, value, standard }) => !isEqual(value, own[name] ?? standard));
    const optionsOf = memoized(async (file: string): Promise<Options> => {
      const config = await this.#configOf(file);
      const added = (config.plugins ?? []).filter((plugin) => !own.plugins?.includes(plugin));
      const plugins = [...this.#plugins, ...added];
      return {
        ...config,
        ...Object.fromEntries(flags.map(({ name, value }) => [name, value])),
        ...NO_PRAGMAS,
        // Prettier would otherwise rewrite the CSS, HTML and GraphQL in template literals.
        ...(isScript(file) && { embeddedLanguageFormatting: "off" }),
        parser: config.parser ?? (await this.#parserOf(file, plugins)),
        filepath: file,
        plugins,
        endOfLine: "lf",
      };
    });
    const formatterOf = memoized((file: string) =>
      memoized(async (text: string) => {
        const options = await optionsOf(file);
        return options.parser === undefined ? undefined : this.#prettier.format(text, options);
      }),
    );
    return (file, text) => formatterOf(file)(text);
  }

  async #configOf(file: string): Promise<Options> {
    return (await this.#prettier.resolveConfig(file, { editorconfig: true })) ?? {};
  }

  async #parserOf(file: string, plugins: (Plugin | string | URL)[]): Promise<string | undefined> {
    return (await this.#prettier.getFileInfo(file, { plugins, resolveConfig: false })).inferredParser ?? undefined;
  }

  async #style(): Promise<{ name: string; value: unknown; standard: unknown }[]> {
    const { options } = await this.#prettier.getSupportInfo({ plugins: this.#plugins });
    return options.flatMap(({ name = "", default: standard }) =>
      PER_FILE.has(name) || this.#options[name] === undefined ? [] : { name, value: this.#options[name], standard },
    );
  }
}

function isEqual(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
