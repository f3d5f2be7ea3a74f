/** A line of a table of contents: a document, or else the heading of a group. */
export interface Planned {
  readonly label?: string | undefined;
  readonly depth: number;
  readonly file?: string | undefined;
}

/** What a project says of its book. Documents may be missing from `lines`, and other files may be there. */
export interface Plan {
  readonly title?: string | undefined;
  readonly lines: readonly Planned[];
  /** The LaTeX file that inputs the documents. */
  readonly master?: string | undefined;
  /** The lines are the `weave` setting's, and nothing goes before them. */
  readonly isStrict?: boolean;
}
