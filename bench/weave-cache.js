import fs from "node:fs";
import path from "node:path";
import { env } from "./measure.js";

/** Gives the measured commands a cache of their own in `folder`, and returns a function that deletes its types and sites. */
export function ownWeaveCache(folder) {
  const temporary = path.join(folder, ".tmp");
  fs.mkdirSync(temporary);
  env.TMPDIR = temporary;
  return () => {
    for (const name of fs.readdirSync(temporary, { recursive: true }))
      if (/^weave-\w{32}$/.test(path.basename(name))) fs.rmSync(path.join(temporary, name));
  };
}
