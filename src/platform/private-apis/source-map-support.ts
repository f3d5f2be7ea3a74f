// The name of a function inside source-map-support, by which its hook is told from others.
// Guarded by test/hosts/node/stack-traces.test.js

export function isSourceMapSupport(prepareStackTrace: unknown): boolean {
  return String(prepareStackTrace).includes("wrapCallSite");
}
