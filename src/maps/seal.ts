import path from "node:path";
import { type MapData, openMapJson } from "../../tangle/source-map.js";
import { hashOf } from "../platform/hash.js";

/**
 * A map that we write ends in a seal: the hash of the map before it, and of the output that it was made for.
 * With it, an unedited output is known for ours in a fresh clone, where there is no stored state.
 */
const SEAL = /,"x_litmap":\{"version":1,"map":"(\w+)"(?:,"output":"(\w+)")?\}\}\s*$/;
const LONGEST_SEAL = 200;
/** The last field of the map of a file that `adopt` took over. It tells other clones never to delete that file. */
export const ADOPTED = { x_litmap_adopted: true };

/** The pieces of a map file. Without an `output` hash, the seal vouches for the map alone. */
export function sealedMap(file: string, map: MapData, output?: string, fields?: Record<string, unknown>): Uint8Array[] {
  const pieces = openMapJson(path.basename(file), map, fields);
  return [...pieces, Buffer.from(`,"x_litmap":${JSON.stringify({ version: 1, map: hashOf(...pieces), output })}}\n`)];
}

/** Undefined unless this is a map that we wrote, and that nobody has changed. */
export function readSeal(map: Buffer): { output: string | undefined; wasAdopted: boolean } | undefined {
  const tailStart = Math.max(0, map.length - LONGEST_SEAL);
  const seal = SEAL.exec(map.toString("latin1", tailStart));
  if (!seal || hashOf(map.subarray(0, tailStart + seal.index)) !== seal[1]) return undefined;
  return { output: seal[2], wasAdopted: seal.input.endsWith(JSON.stringify(ADOPTED).slice(1, -1), seal.index) };
}
