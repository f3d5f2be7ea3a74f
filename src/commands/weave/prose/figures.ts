import { spawnSync } from "node:child_process";
import type { Element } from "hast";
import { h } from "hastscript";
import type { WeaveContext } from "../context.js";

const TIMEOUT_MS = 30_000;

/** No browser shows a PDF as a picture. Poppler's drawing of it is one; without Poppler, the browser's viewer shows it. */
export function pdfFigure({ site, parses, inputs }: WeaveContext, page: string, file: string, alt: string): Element {
  const name = site.pathOfPicture(file);
  const href = site.href(page, { page: name });
  const { status, stdout } = parses.get(`figure ${file} ${inputs.note(file)}`, () =>
    spawnSync("pdftocairo", ["-svg", "-f", "1", "-l", "1", file, "-"], { timeout: TIMEOUT_MS, maxBuffer: 2 ** 27 }),
  ) as { status: number | null; stdout: Buffer };
  const label = alt || site.nameOf(file);
  if (status !== 0)
    return h(
      "object",
      { type: "application/pdf", data: `${href}#toolbar=0&view=Fit`, ariaLabel: label },
      h("a", { href }, label),
    );
  return h(
    "a",
    { href },
    h("img.drawing", { src: site.href(page, { page: site.pathOfDrawing(file, stdout) }), alt: label }),
  );
}
