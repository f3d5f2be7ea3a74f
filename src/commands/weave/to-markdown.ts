// `weave --format markdown`: writes each document, and its images, at the same path below a folder.

import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, error, sortDiagnostics, warning } from "../../../tangle/diagnostic.js";
import { placeOfFile, placeOfLine } from "../../../tangle/document.js";
import type { ProseLanguage } from "../../../tangle/noweb/prose-marks.js";
import { isRecoded, readText } from "../../platform/decode.js";
import { UsageError } from "../../platform/errors.js";
import { hashOf } from "../../platform/hash.js";
import { isInside, relativePath, showPath } from "../../platform/paths.js";
import { WOVEN_LIST } from "../../project/discover.js";
import { Links } from "../../publish/links.js";
import { wovenText } from "../../publish/markdown.js";
import { Declarations } from "../../workspace/prose/declarations.js";
import { proseWarnings } from "../../workspace/prose/prose.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { WriteResult } from "../../write/commit.js";
import { deliver } from "../../write/products.js";
import { decoded, isPublic, PICTURES } from "./site.js";

interface Options {
  /** Canonical. */
  readonly outDir: string;
  readonly prose: ProseLanguage | undefined;
  readonly force: boolean;
}

const LIST_HEADING = "# litmap wove these files, and looks for no documents in this folder.\n";
/** The target of a link, a definition or an attribute, in angle brackets or not. */
const IMAGE = new RegExp(
  String.raw`(?:\]\(|\]:|\b(?:src|srcset|href|image)[=:])\s*(?:[<"']([^<>"'\n]+?|)|([^\s<>"'()]+?))(\.(?:${PICTURES.join("|")}|pdf))\b`,
  "gi",
);

function imagesOf(root: string, file: string, text: string): string[] {
  return Array.from(text.matchAll(IMAGE), ([, quoted, bare, extension]) => decoded(`${quoted ?? bare}${extension}`))
    .map((name) => path.join(name.startsWith("/") ? root : path.dirname(file), name))
    .filter((image) => isPublic(root, image));
}

export function weaveToMarkdown({ project, projects }: Workspace, { outDir, prose, force }: Options): WriteResult {
  const { root, program } = project;
  const own = program.readings.find(({ document, parts }) => parts.count > 0 && isInside(outDir, document.path));
  if (own || isInside(outDir, root))
    throw new UsageError(
      `${showPath(outDir)} holds ${own ? showPath(own.document.path) : "the project"}; use --out-dir to give the woven Markdown its own folder`,
    );
  const [links, declarations] = [new Links(project, prose), new Declarations(projects)];
  const files = new Map<string, Buffer>();
  const images = new Set<string>();
  for (const reading of program.readings) {
    const { document } = reading;
    const file = links.files.get(document);
    if (file === undefined || isInside(outDir, file)) continue;
    const written =
      isRecoded(document) || document.text === "" ? document.text : fs.readFileSync(document.path, "utf8");
    files.set(file, Buffer.from(wovenText({ project, links, declarations }, reading, written)));
    for (const image of imagesOf(root, file, document.text)) if (!isInside(outDir, image)) images.add(image);
  }
  const problems: Diagnostic[] = [
    ...project.diagnostics,
    ...proseWarnings(declarations, project),
    ...links.leftOut.map((document) =>
      warning("this document is left out, because its prose is not Markdown", placeOfLine(document, 0), {
        fix: "if it is, pass --prose markdown",
      }),
    ),
  ];
  if (files.size === 0)
    return {
      done: [],
      diagnostics: [...problems, error("found no documents to weave", placeOfFile(project.named[0] ?? root))],
    };
  for (const image of images) files.set(image, fs.readFileSync(image));

  // The list tells a fresh clone which files are unedited, as the seal at the end of a page does for a site.
  const list = path.join(outDir, WOVEN_LIST);
  const listed = new Map(
    Array.from(readText(list).document?.text.matchAll(/^(\w+) (.+)/gm) ?? [], ([, hash, name]) => [name, hash]),
  );
  const named = Array.from(
    files,
    ([file, bytes]) => [relativePath(root, file).replace(/(?<=^|\/)\.\.(?=\/)/g, "up"), bytes] as const,
  );
  const kept = project.named.length > 0 ? [...listed] : [];
  const lines = new Map([...kept, ...named.map(([name, bytes]) => [name, hashOf(bytes)] as const)]);
  const products = [
    ...named.map(([name, bytes]) => ({ file: path.join(outDir, name), content: [bytes] })),
    {
      file: list,
      content: [Buffer.from(LIST_HEADING + Array.from(lines, ([name, hash]) => `${hash} ${name}\n`).join(""))],
    },
  ];
  const isSealed = (file: string, bytes: Buffer): boolean =>
    file === list || listed.get(relativePath(outDir, file)) === hashOf(bytes);
  const { done, diagnostics } = deliver(project, {
    command: "weave-markdown",
    outDir,
    products,
    inputs: [...images],
    force,
    isSealed,
  });
  return { done, diagnostics: sortDiagnostics([...problems, ...diagnostics]) };
}
