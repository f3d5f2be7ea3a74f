import fs from "node:fs";
import path from "node:path";
import { isScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { unlessSystemError } from "../../platform/errors.js";
import { hashOf } from "../../platform/hash.js";
import { isInside, statOf } from "../../platform/paths.js";
import { Inputs, stampFrom } from "../../platform/stamps.js";
import { filesUnder, isSkippedFolder } from "../../project/discover.js";

function isSource(name: string): boolean {
  return isScript(name) || isDocument(name) || /\.(?:json|tex)$/.test(name);
}

/** An input of a site is a path, `listing PATH` for the sources and folders in it, or `tree PATH` for all sources below. */
export function siteInputs(root: string, outDir: string): Inputs {
  // The site's own scripts are no input.
  const woven = isInside(outDir, root) ? path.join(outDir, "litmap") : outDir;
  return new Inputs((input) => {
    const [, question, file = input] = /^(listing|tree) (.*)/s.exec(input) ?? [];
    const stat = statOf(file);
    if (!stat?.isDirectory()) return stampFrom(stat);
    if (question === undefined) return "folder";
    const listed = (): string[] =>
      fs
        .readdirSync(file, { withFileTypes: true })
        .filter((entry) => (entry.isFile() ? isSource(entry.name) : !isSkippedFolder(entry.name)))
        .map(({ name }) => path.join(file, name));
    const files = question === "tree" ? filesUnder(file, root, isSource) : (unlessSystemError(listed) ?? []);
    const others = files.filter((one) => !isInside(woven, one));
    return others.length === 0 ? "" : hashOf(others.sort().join("\0"));
  });
}
