import fs from "node:fs";
import path from "node:path";
import { env } from "./measure.js";

/** Gives the measured commands a cache of their own in `folder`, and returns a function that deletes its types and sites. */
export function ownWeaveCache(folder) {
  const temporary = path.join(folder, ".tmp");
  fs.mkdirSync(temporary);
  env.TMPDIR = temporary;
  return () => {
    const files = fs.readdirSync(temporary, { recursive: true }).map((name) => path.join(temporary, name));
    // An entry starts with its key. Earlier builds, which `BEFORE` may name, have it in the file's name.
    const isOfWeave = (file) =>
      /weave-\w{32}$/.test(file) || /^\[".*?","(?:site|types) /.test(fs.readFileSync(file).toString("latin1", 0, 300));
    for (const file of files) if (fs.statSync(file).isFile() && isOfWeave(file)) fs.rmSync(file);
  };
}
