// What `litmap test` and the tests that it runs tell each other.

/** Names the file that the tests add an `Observation` to, as a line of JSON, for each value that they compare. */
export const OBSERVATIONS_VARIABLE = "LITMAP_OBSERVATIONS";

/** Where an expected value is written: a range of a chunk's expansion. */
export interface Site {
  /** For a doc comment, this is the JavaScript or TypeScript file. */
  readonly document: string;
  readonly chunk: string;
  /** The chunk is an ordinary block, and none of the project's. */
  readonly isBlock: boolean;
  readonly start: number;
  readonly end: number;
  /** As `path:line:column`. */
  readonly place: string;
}

export interface Observation {
  readonly site: Site;
  /** What should be written there. Absent if the expected value was right. */
  readonly text?: string | undefined;
  /** The site is in a comment, and not a whole block. */
  readonly isComment: boolean;
}

/** The diagnostics channel on which the tests publish a `Tally`. */
export const TALLY_CHANNEL = "litmap:tally";

export type Tally =
  /** The value at this place was compared. */
  | { readonly kind: "compared"; readonly place: string }
  /** A test passed, and has assertion comments at these places. `calls` counts its uses of `assert` and `expect`. */
  | { readonly kind: "passed"; readonly places: readonly string[]; readonly calls: number };

/** Holds the `ConsoleSettings` as JSON. */
export const CONSOLE_SETTINGS_VARIABLE = "LITMAP_CONSOLE_SETTINGS";

export interface ConsoleSettings {
  /** For each command, in milliseconds. 0 means no limit. */
  readonly timeout: number;
  /** Where to make copies of the project. */
  readonly folder: string;
}

/** The project that console tests run in a copy of. */
export interface ConsoleProject {
  readonly root: string;
  readonly stage: string | undefined;
  /** These paths are from the root. The outputs are those that may be on disk. */
  readonly named: readonly string[];
  readonly outputs: readonly string[];
  readonly hasOutputs: boolean;
}

/** The commands of a console test find the root of their copy here, and then its stage, as a JSON array. */
export const COPY_VARIABLE = "LITMAP_CONSOLE_COPY";

/** Undefined unless this process is a command of a console test, and `root` is that of its copy of the project. */
export function consoleCopyAt(root: string): { stage: string | undefined } | undefined {
  const [copy, stage] = JSON.parse(process.env[COPY_VARIABLE] ?? "[]") as (string | null)[];
  return copy === root ? { stage: stage ?? undefined } : undefined;
}
