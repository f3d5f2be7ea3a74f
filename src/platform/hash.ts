/** The first half of a SHA-256. `node:crypto` takes milliseconds to load, and many runs need no hash. */
export function hashOf(...pieces: readonly (string | Uint8Array)[]): string {
  return hashOfAll(pieces);
}

/** The same for pieces that are read on demand. Spreading those would hold them all in memory at once. */
export function hashOfAll(pieces: Iterable<string | Uint8Array>): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return hash.digest("hex").slice(0, 32);
}

/** A cheap 32-bit hash, for where a collision does no harm. */
export function quickHash(text: string, start = 0, end = text.length): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}
