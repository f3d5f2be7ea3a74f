export interface Listed {
  readonly summary: string;
  /** Of its bundle. CommonJS starts sooner, but an ES module can load its large libraries only when it needs them. */
  readonly format: "cjs" | "js";
}

/** Each has a module of its name in `commands/`, which the build makes into `dist/command-NAME`. */
export const COMMANDS: ReadonlyMap<string, Listed> = new Map<string, Listed>([
  ["init", { format: "cjs", summary: "Start a project, with a first document" }],
  ["run", { format: "cjs", summary: "Run a document, or one of its outputs" }],
  ["test", { format: "cjs", summary: "Run the tests in documents" }],
  ["debug", { format: "js", summary: "Debug a document in the terminal" }],
  ["check", { format: "js", summary: "Check types" }],
  ["build", { format: "js", summary: "Compile to JavaScript, declarations and maps" }],
  ["weave", { format: "js", summary: "Make a site to read the documents in" }],
  ["tangle", { format: "cjs", summary: "Write the outputs of documents" }],
  ["stitch", { format: "cjs", summary: "Write the edits made to outputs back into the documents" }],
  ["exec", { format: "cjs", summary: "Run any tool on the outputs, with positions and edits in the documents" }],
  ["adopt", { format: "cjs", summary: "Turn existing files into a document" }],
  ["trace", { format: "cjs", summary: "Rewrite the positions in a log to the documents'" }],
  ["locate", { format: "cjs", summary: "Go from an output to its document, or back" }],
  ["roots", { format: "cjs", summary: "List the root chunks" }],
  ["map", { format: "cjs", summary: "Turn any tool's //#line markers into a map" }],
  ["lsp", { format: "js", summary: "Serve an editor, by the Language Server Protocol" }],
  ["notangle", { format: "cjs", summary: "Stand in for noweb's notangle" }],
  ["noweave", { format: "cjs", summary: "Stand in for noweb's noweave, for LaTeX" }],
]);
