import { Document } from "../../../tangle/document.js";
import { errorRangeToDocument } from "../../../tangle/mapping/ranges.js";
import { readText } from "../../platform/decode.js";
import { importsIn } from "../../platform/imports.js";
import { relativePath } from "../../platform/paths.js";
import type { TestFile } from "./find.js";
import { type FileResult, locationOf } from "./results.js";

/** The failure of a test file that only Playwright's own runner can run. Undefined for any other. */
export function playwrightFailure({ workspace, module, file }: TestFile): FileResult | undefined {
  const output = workspace.moduleAt(module);
  if (output && (output.kind !== "output" || output.errors.length > 0)) return undefined;
  const text = output?.expansion.text ?? readText(module).document?.text ?? "";
  const imports = text.includes("playwright/test") ? importsIn(module, text) : [];
  const found = imports.find(({ specifier, kind }) => kind !== "type" && /^@?playwright\/test$/.test(specifier));
  // Its `expect` alone works under any runner.
  if (found === undefined || imports.some(({ specifier }) => specifier === "node:test")) return undefined;
  const [start, end] = [text.lastIndexOf("\n", found.start) + 1, found.end];
  const place = (output && errorRangeToDocument(output.expansion, start, end)) ?? {
    document: new Document(module, text),
    start,
    end,
  };
  const name = relativePath(workspace.selection.root, module);
  const pattern = JSON.stringify(`!${/^(?:e2e|playwright)\//.test(name) ? name.replace(/\/.*/, "/**") : name}`);
  const message = [
    "This is a Playwright spec, which litmap test cannot run.",
    `To exclude it, add ${pattern} to "tests" in litmap.json, as in "tests": [${pattern}].`,
    "To run it, use litmap exec -- playwright test.",
  ].join("\n");
  const failure = { message, frames: [] };
  const test = {
    names: ["loading the file"],
    status: "failed",
    location: locationOf(place),
    milliseconds: 0,
    failure,
  } as const;
  return { file, tests: [test], output: "", warnings: [] };
}
