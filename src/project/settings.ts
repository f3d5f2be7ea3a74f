import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Place } from "../../tangle/document.js";
import type { Dialect } from "../../tangle/syntax.js";

/** A path or a glob, relative to the root, and where the configuration gives it. */
export interface Pattern {
  readonly glob: string;
  readonly place: Place;
}

export const MAP_STYLES = ["file", "inline", "none"] as const;

/** Patterns that take files in, and those that start with `!`, which leave files out. */
export interface Patterns {
  readonly include: readonly Pattern[];
  readonly exclude: readonly string[];
}

export interface WeaveSettings {
  readonly title?: string;
  /** Paths from the root. */
  readonly order?: readonly Pattern[];
}

/** What a configuration file says. A key that it does not set is absent. */
export interface Settings {
  readonly documents?: Patterns;
  readonly stages?: Patterns;
  readonly examples?: Patterns;
  readonly tests?: Patterns;
  readonly weave?: WeaveSettings;
  readonly scope?: "project" | "document";
  readonly sync?: boolean;
  readonly markers?: boolean;
  readonly map?: (typeof MAP_STYLES)[number];
  readonly outputBase?: "root" | "document";
  readonly dialect?: Dialect;
}

/** Ends a pattern that stands for all the documents that a search of a folder finds. */
export const SEARCH_SUFFIX = "/...";

export interface SettingsReading {
  readonly settings: Settings;
  readonly diagnostics: Diagnostic[];
}
