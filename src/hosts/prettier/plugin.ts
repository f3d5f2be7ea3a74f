import type { Parser, Plugin, Printer } from "prettier";
import { builders } from "prettier/doc";
import { parsers as builtIn } from "prettier/plugins/markdown";
import { lazy } from "../../platform/lists.js";
import { PolledProjects } from "../../workspace/open-document.js";
import { formatFile } from "./format.js";
import { namesOfOutputs } from "./outputs.js";

/** All the work is done in parsing, so the tree is one node. */
interface Formatted {
  readonly type: "root";
  readonly text: string;
  readonly length: number;
}

const projects = new PolledProjects();
const outputNames = lazy(() => namesOfOutputs(projects.saved));

const parser: Parser<Formatted> = {
  astFormat: "litmap",
  parse: async (text, options) => ({
    type: "root",
    text: await formatFile(projects, text, options),
    length: text.length,
  }),
  locStart: () => 0,
  locEnd: ({ length }) => length,
};

const printer: Printer<Formatted> = {
  // `--debug-check` compares the trees before and after formatting.
  massageAstNode: ({ type, text }) => ({ type, text }),
  // Markdown within another file must take that file's indentation.
  print: ({ node: { text } }, { parentParser }) =>
    parentParser === undefined ? text : builders.join(builders.hardline, text.split("\n")),
};

const { hasPragma, hasIgnorePragma } = builtIn.markdown;
const markdown: Parser<Formatted> = { ...parser, hasPragma, hasIgnorePragma };

const mdx: Parser<Formatted> = {
  ...parser,
  hasPragma: builtIn.mdx.hasPragma,
  hasIgnorePragma: builtIn.mdx.hasIgnorePragma,
};

const plugin: Plugin = {
  languages: [
    { name: "noweb", extensions: [".nw", ".noweb"], parsers: ["litmap"], vscodeLanguageIds: ["noweb"] },
    {
      name: "litmap output",
      parsers: ["litmap"],
      get filenames() {
        return outputNames();
      },
    },
  ],
  parsers: { litmap: parser, markdown, remark: markdown, mdx },
  printers: { litmap: printer },
};

/** A Prettier plugin that formats each chunk as a part of its program. */
const published: object = plugin;
export default published;
