// What `litmap test --update` and the tests that it runs tell each other.

/** Names the file that the tests add an `Observation` to, as a line of JSON, for each value that they compare. */
export const OBSERVATIONS_VARIABLE = "LITMAP_OBSERVATIONS";

/** Where an expected value is written: a range of a chunk's expansion. */
export interface Site {
  readonly document: string;
  readonly chunk: string;
  /** The chunk is an ordinary block, and none of the project's. */
  readonly isBlock: boolean;
  readonly start: number;
  readonly end: number;
}

export interface Observation {
  readonly site: Site;
  /** What should be written there. Absent if the expected value was right. */
  readonly text?: string | undefined;
  /** The site is in a comment, and not a whole block. */
  readonly isComment: boolean;
}
