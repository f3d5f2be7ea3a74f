import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { binaryOf, folderOf, PACKAGE, VERSIONS } from "./nodes.js";

for (const version of VERSIONS.filter((wanted) => !fs.existsSync(binaryOf(wanted)))) {
  fs.mkdirSync(folderOf(version), { recursive: true });
  execFileSync("npm", ["install", "--no-save", "--prefix", folderOf(version), `${PACKAGE}@${version}`], {
    stdio: "inherit",
  });
}
