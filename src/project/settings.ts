import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Place } from "../../tangle/document.js";
import type { Dialect } from "../../tangle/syntax.js";

/** A path or a glob, relative to the root, and where the configuration gives it. */
export interface Pattern {
  readonly glob: string;
  readonly place: Place;
}

/** What a configuration file says. A key that it does not set is absent. */
export interface Settings {
  readonly documents?: { readonly include: readonly Pattern[]; readonly exclude: readonly string[] };
  readonly scope?: "project" | "document";
  readonly dialect?: Dialect;
}

export interface SettingsReading {
  readonly settings: Settings;
  readonly diagnostics: Diagnostic[];
}
