import path from "node:path";
import { fileURLToPath } from "node:url";

/** The oldest Node that litmap supports, and each later line. */
export const VERSIONS = ["20.19.0", "22", "24", "26"];

/** The package in which the npm package `node` keeps this platform's binary. */
export const PACKAGE = `node-${process.platform}-${process.arch}`;

export function folderOf(version) {
  return fileURLToPath(new URL(`../../.cache/node-${version}`, import.meta.url));
}

export function binaryOf(version) {
  return path.join(folderOf(version), "node_modules", PACKAGE, "bin/node");
}
