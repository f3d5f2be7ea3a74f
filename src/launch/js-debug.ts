/** What a launch under js-debug needs, besides the loader. docs/debugging.md gives the reason for each. */
export const DEBUGGER_SETTINGS = {
  pauseForSourceMap: true,
  outFiles: [],
  resolveSourceMapLocations: ["**", "!**/node_modules/**"],
  skipFiles: ["<node_internals>/**", "**/node_modules/litmap/**"],
} as const;
