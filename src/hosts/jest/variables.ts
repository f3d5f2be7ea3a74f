// How the preset, in Jest's main process, speaks to the workers.

/** Changes whenever the documents may have. */
export const REVISION_VARIABLE = "LITMAP_JEST_REVISION";
/** The folder in which each test file leaves its inline snapshots. */
export const SNAPSHOTS_VARIABLE = "LITMAP_JEST_SNAPSHOTS";
