// What must be settled before LaTeX is parsed: text that is no LaTeX, and the files that a document reads.
import path from "node:path";
import type { Document, Place } from "../../../../../tangle/document.js";
import { expand } from "../../../../../tangle/expand.js";
import { MIB } from "../../../../../tangle/limits.js";
import { documentBehind, mayPublish, readPublished, type WeaveContext, warnOnce } from "../../context.js";
import { placeOfText, type Role } from "../places.js";
import { TOKEN_START } from "../slots.js";

/** minted's options may start on the next line, since its language must still follow. Other code may start with `[`. */
const OPTIONS = /(?:(?:[ \t]*|(?<=\{minted\})\s*)\[(?<options>(?:[^\]{]|\{[^}]*\})*)\])?/.source;
const VERBATIM = "minted|lstlisting|[BL]?Verbatim\\*?|verbatim\\*?|comment|py(?:code|block|verbatim)";
/** What is skipped comes first: a comment, `\verb`, and an escaped character. */
const NEXT = new RegExp(
  `%.*|\\\\verb\\*?([^a-zA-Z\\s]).*?\\1|\\\\[^a-zA-Z]|\\\\(?:begin\\{(?<environment>${VERBATIM})\\}|(?<macro>mintinline|mint|lstinline|inputminted|lstinputlisting|[Vv]erbatim[Ii]nput|input|include|subfile)(?![a-zA-Z@]))${OPTIONS}`,
  "g",
);
const GROUP = /\s*\{([^{}]*)\}/y;
const DELIMITED = /\{((?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]*\})*\})*)\}|([^\s{])(.*?)\2/y;
const BARE_NAME = /[ \t]+([\w./-]+)/y;
/** Files that input each other twice over would fill any memory. */
const MAX_INCLUDED = 32 * MIB;

/** A macro of ours, whose arguments no parser can misread. */
function sealed(macro: string, ...texts: readonly string[]): string {
  return `\\litmap${macro}${texts.map((text) => `{${Buffer.from(text).toString("hex")}}`).join("")}`;
}

export function unsealed(argument: string): string {
  return Buffer.from(argument, "hex").toString();
}

function option(options: string, name: string): string | undefined {
  return new RegExp(`\\b${name}\\s*=\\s*\\{?(?:\\[\\w*\\])?([\\w+#-]+)`).exec(options)?.[1];
}

export class LatexSources {
  readonly #context: WeaveContext;
  /** The document, and all that it has read. */
  readonly #read: Document[];
  /** Where relative names start. LaTeX runs in the folder of the main file. */
  readonly #folders: string[];
  #included = 0;

  constructor(context: WeaveContext, document: Document, master: string | undefined) {
    this.#context = context;
    this.#read = [document];
    this.#folders = [
      ...new Set([document.path, master ?? document.path].map((file) => path.dirname(file))),
      context.project.root,
    ];
  }

  /** For `placeOf`. */
  alsoSearch(document: Document): void {
    this.#read.push(document);
  }

  /** Where a macro or an argument is first written: in the file `likely`, if it is there. */
  placeOf(role: Role, text: string, likely?: string): Place {
    return placeOfText([...this.#read.filter((one) => one.path === likely), ...this.#read], role, text);
  }

  /** The first file of the project that a name stands for, with one of these endings. */
  find(name: string, endings: readonly string[], folders: readonly string[] = [""]): string | undefined {
    const stems = folders.flatMap((folder) => this.#folders.map((base) => path.resolve(base, folder, name)));
    return stems
      .flatMap((stem) => endings.map((ending) => stem + ending))
      .find((file) => mayPublish(this.#context, file));
  }

  read(name: string, endings: readonly string[]): Document | undefined {
    const file = this.find(name, endings);
    const document = file === undefined ? undefined : readPublished(this.#context, file);
    if (document) this.#read.push(document);
    else this.#warn(`cannot find a text file named ${name} in the project, so it is not included`, name);
    return document;
  }

  /** A link to a file of the project. */
  urlOf(file: string): string {
    return `/${this.#context.site.nameOf(file).split("/").map(encodeURIComponent).join("/")}`;
  }

  /** LaTeX with its code sealed, and with the text of the files that it inputs. `within` are those that it is part of. */
  prepare(source: string, within: readonly string[] = []): string {
    let prepared = "";
    let done = 0;
    const next = new RegExp(NEXT);
    const take = (pattern: RegExp): string | undefined => {
      pattern.lastIndex = next.lastIndex;
      const match = pattern.exec(source);
      if (match) next.lastIndex = pattern.lastIndex;
      return match?.[3] ?? match?.[1];
    };
    for (let match = next.exec(source); match; match = next.exec(source)) {
      const { environment, macro, options = "" } = match.groups ?? {};
      const name = environment ?? macro;
      if (name === undefined) continue;
      const language = /mint/.test(name) ? take(GROUP) : name.startsWith("py") ? "python" : option(options, "language");
      let made: string | undefined;
      if (environment) {
        const code = take(new RegExp(`([^]*?)\\\\end\\{${environment.replace("*", "\\*")}\\}`, "y"));
        // The parser knows these two, and brackets after them are no options.
        if (code !== undefined && !/^(?:verbatim|comment)/.test(environment))
          made = sealed("block", language ?? "", code);
      } else if (/inline|^mint$/.test(name)) {
        const code = take(DELIMITED);
        if (code !== undefined) made = sealed(name === "mint" ? "block" : "code", language ?? "", code);
      } else {
        const file = (take(GROUP) ?? (name === "input" ? take(BARE_NAME) : undefined))?.trim();
        if (file !== undefined && !/[#\\]/.test(file))
          made = /^(?:input|include|subfile)$/.test(name)
            ? this.#input(file, within)
            : this.#listing(file, language, options);
      }
      if (made === undefined) continue;
      prepared += source.slice(done, match.index) + made;
      done = next.lastIndex;
    }
    return prepared + source.slice(done);
  }

  #input(name: string, within: readonly string[]): string {
    const stems = this.#folders.map((base) => path.resolve(base, name.replace(/\.(?:tex|nw)$/, "")));
    const chapter = stems.map((stem) => documentBehind(this.#context, `${stem}.tex`)).find(Boolean);
    if (chapter) return sealed("chapter", this.urlOf(chapter.path));
    // noweb's own macros for plain TeX.
    const document = name === "nwmac" ? undefined : this.read(name, [".tex", ""]);
    if (document === undefined) return "";
    this.#included += document.text.length + 1000;
    if (within.includes(document.path) || this.#included > MAX_INCLUDED) {
      const reason = within.includes(document.path)
        ? "includes itself"
        : `would bring the included text to more than ${MAX_INCLUDED / MIB} MiB`;
      this.#warn(`the file ${name} ${reason}, so it is skipped here`, name, within.at(-1));
      return "";
    }
    const text = document.text.replace(/^\\endinput\b.*/ms, "").replaceAll(TOKEN_START, "\ufffd");
    return `${this.prepare(text.replace(/\n$/, ""), [...within, document.path])}${/%.*\n?$/.test(text) ? "\n" : " "}`;
  }

  #listing(name: string, language: string | undefined, options: string): string {
    const output = this.#folders.map((base) => this.#context.outputs.get(path.resolve(base, name))).find(Boolean);
    const text = output ? expand(output).text : this.read(name, [""])?.text;
    const [first, last] = ["firstline", "lastline"].map((key) => Number(option(options, key)) || undefined);
    const lines = text
      ?.replaceAll(TOKEN_START, "\ufffd")
      .split("\n")
      .slice((first ?? 1) - 1, last);
    return lines ? sealed("block", language ?? path.extname(name).slice(1), lines.join("\n")) : "";
  }

  #warn(message: string, name: string, likely?: string): void {
    warnOnce(this.#context, message, () => this.placeOf("argument", name, likely));
  }
}
