import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { error } from "../../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../../tangle/document.js";
import { DiagnosticError } from "../../../platform/errors.js";
import { writeAtomically } from "../../../platform/files.js";
import { realPath, statOf } from "../../../platform/paths.js";
import { DRAWN } from "../data.js";
import { type Book, BookPage } from "./book.js";
import { Chrome, findChrome } from "./chrome.js";

/** A line of the book has room for so many ems of a formula. */
const FORMULA_EMS = 39;
/** Makes a formula smaller if one of its pieces, which cannot be broken, is wider than a line. */
const SHRINK_FORMULAS = `for (const formula of document.querySelectorAll(".katex")) {
  const widths = Array.from(formula.querySelectorAll(".katex-html > *"), (piece) => piece.offsetWidth);
  const ems = Math.max(0, ...widths) / parseFloat(getComputedStyle(formula).fontSize);
  if (ems > ${FORMULA_EMS}) formula.style.zoom = ${FORMULA_EMS} / ems;
}`;

/** The page of each place that a link leads to, from 1. Chrome writes the objects that say so without compression. */
function pageNumbers(pdf: Buffer): Record<string, number> {
  const text = pdf.toString("latin1");
  const kids = new Map<string, string[]>();
  for (const [, id = "", list = ""] of text.matchAll(/^(\d+) 0 obj\s*<<\/Type \/Pages\b[^[]*\[([^\]]*)\]/gm))
    kids.set(id, list.match(/\d+(?= 0 R)/g) ?? []);
  const leaves = (id: string): string[] => kids.get(id)?.flatMap(leaves) ?? [id];
  const root = /\/Type \/Catalog\s+\/Pages (\d+)/.exec(text)?.[1] ?? "";
  const pages = new Map(leaves(root).map((id, index) => [id, index + 1]));
  return Object.fromEntries(
    Array.from(text.matchAll(/\/(a\d+) \[(\d+) 0 R \/XYZ/g), ([, name, id = ""]) => [name, pages.get(id)]),
  );
}

async function printed(chrome: Chrome): Promise<Buffer> {
  const options = {
    preferCSSPageSize: true,
    printBackground: true,
    generateTaggedPDF: true,
    generateDocumentOutline: true,
  };
  const { stream: handle } = await chrome.call<{ stream: string }>("Page.printToPDF", {
    ...options,
    transferMode: "ReturnAsStream",
  });
  const pieces: Buffer[] = [];
  for (;;) {
    const { data, base64Encoded, eof } = await chrome.call<{ data: string; base64Encoded: boolean; eof: boolean }>(
      "IO.read",
      { handle, size: 2 ** 22 },
    );
    pieces.push(Buffer.from(data, base64Encoded ? "base64" : "utf8"));
    if (eof) return Buffer.concat(pieces);
  }
}

/** Checks that a book can be printed to `file`, before any work is done, and gives the function that prints it from a site. */
export function printerFor(file: string, force: boolean): (outDir: string, book: Book) => Promise<void> {
  const refuse = (message: string, fix: string): never => {
    throw new DiagnosticError([error(message, placeOfFile(file), { fix })]);
  };
  const stat = statOf(file);
  if (stat && !stat.isFile())
    refuse(
      "cannot write the PDF here, because this path is not a regular file",
      "pass a file name to --pdf, such as book.pdf",
    );
  if (stat?.size && !force && fs.readFileSync(file).toString("latin1", 0, 5) !== "%PDF-")
    refuse(
      "this file already exists and is not a PDF",
      "pass a different file name to --pdf, or use --force to overwrite it",
    );
  const command =
    findChrome() ??
    refuse(
      process.env.CHROME_PATH
        ? `CHROME_PATH is set to ${process.env.CHROME_PATH}, which is not a file`
        : "--pdf needs Chrome, Chromium or Edge, but none of them was found",
      "install Chrome or Chromium (apt install chromium, brew install --cask google-chrome, or https://www.google.com/chrome), or set CHROME_PATH to its executable",
    );

  return async (outDir, book) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-pdf-"));
    const page = path.join(folder, "book.html");
    const chrome = new Chrome(command, path.join(folder, "profile"), file);
    try {
      fs.writeFileSync(page, new BookPage(outDir, book).markup());
      await chrome.open(pathToFileURL(page).href);
      await chrome.evaluate(`for (const details of document.querySelectorAll("details")) details.open = true;
        Promise.all([window.${DRAWN}, document.fonts.ready])`);
      await chrome.evaluate(SHRINK_FORMULAS);
      // The contents keep room for the numbers, so filling them in moves nothing.
      await chrome.evaluate(`{ const numbers = ${JSON.stringify(pageNumbers(await printed(chrome)))};
        for (const folio of document.querySelectorAll(".folio")) folio.textContent = numbers[folio.parentNode.hash.slice(1)]; }`);
      writeAtomically(realPath(file), [await printed(chrome)]);
    } finally {
      await chrome.close();
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    }
  };
}
