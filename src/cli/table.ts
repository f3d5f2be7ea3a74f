export interface Listed {
  readonly summary: string;
  /** Of its bundle. CommonJS starts sooner, but an ES module can load its large libraries only when it needs them. */
  readonly format: "cjs" | "js";
}

/** Each has a module of its name in `commands/`, which the build makes into `dist/command-NAME`. */
export const COMMANDS: ReadonlyMap<string, Listed> = new Map<string, Listed>([
  ["init", { format: "js", summary: "Set up a project, with a first document" }],
  ["run", { format: "cjs", summary: "Run the program in a document" }],
  ["test", { format: "cjs", summary: "Run the tests in documents and test files" }],
  ["debug", { format: "js", summary: "Debug a program in the terminal" }],
  ["check", { format: "js", summary: "Report type errors and mistakes in documents" }],
  ["build", { format: "js", summary: "Compile to JavaScript, with type declarations and source maps" }],
  ["weave", { format: "js", summary: "Generate a website for reading the documents" }],
  ["tangle", { format: "cjs", summary: "Generate source files from documents" }],
  ["stitch", { format: "cjs", summary: "Copy edits in generated files back into the documents" }],
  ["exec", { format: "cjs", summary: "Run any tool, such as a linter, on the code in documents" }],
  ["diff", { format: "cjs", summary: "Show how the program differs from that of a git revision" }],
  ["adopt", { format: "cjs", summary: "Turn existing source files into a document" }],
  ["eject", { format: "cjs", summary: "Turn generated files back into plain source files" }],
  ["undo", { format: "cjs", summary: "Take back the last change that litmap made to your files" }],
  ["trace", { format: "cjs", summary: "Rewrite the file positions in a log to point to the documents" }],
  ["locate", { format: "cjs", summary: "Find a line of generated code in its document, or the reverse" }],
  ["roots", { format: "cjs", summary: "List the chunks that generate a file or that nothing refers to" }],
  ["map", { format: "cjs", summary: "Create a source map from a file's //#line markers" }],
  ["lsp", { format: "js", summary: "Start the language server for an editor" }],
  ["notangle", { format: "cjs", summary: "Print a chunk, like noweb's notangle command" }],
  ["noweave", { format: "cjs", summary: "Print LaTeX, like noweb's noweave command" }],
]);
