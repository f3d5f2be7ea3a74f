import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { hashOf } from "../../platform/hash.js";
import { BUNDLES_URL } from "../../platform/installation.js";
import { realPath } from "../../platform/paths.js";
import type { Product } from "../../write/products.js";
import { RECEIVER } from "./data.js";
import { OWN } from "./site.js";

/** The last line of a page, a script or a style sheet: the hash of all before it. */
const SEAL = /(?:<!--|\/\*) litmap (\w{32}) (?:-->|\*\/)\n$/;

export function isSealed(_file: string, bytes: Buffer): boolean {
  const text = bytes.toString().replaceAll("\r\n", "\n");
  const seal = SEAL.exec(text.slice(-60));
  return seal !== null && hashOf(text.slice(0, -seal[0].length)) === seal[1];
}

/** The files of a site. Names are paths from its folder. */
export class SiteFiles {
  readonly products: Product[] = [];
  readonly #outDir: string;

  constructor(outDir: string) {
    this.#outDir = outDir;
  }

  addText(name: string, text: string): void {
    const bytes = Buffer.from(text);
    const [open, close] = name.endsWith(".html") ? ["<!--", "-->"] : ["/*", "*/"];
    this.products.push({
      file: path.join(this.#outDir, name),
      content: [bytes, Buffer.from(`${open} litmap ${hashOf(bytes)} ${close}\n`)],
    });
  }

  addData(name: string, value: unknown): void {
    this.addText(name, `${RECEIVER}(${JSON.stringify(value)});\n`);
  }

  /** A site that is woven among its sources has their pictures already, and must never take them for its own. */
  addCopy(name: string, file: string): void {
    if (realPath(path.join(this.#outDir, name)) === realPath(file)) return;
    this.products.push({ file: path.join(this.#outDir, name), content: [fs.readFileSync(file)] });
  }

  addStyleAndScript(): void {
    for (const name of ["site.css", "site.js"])
      this.addText(`${OWN}/${name}`, fs.readFileSync(new URL(name, BUNDLES_URL), "utf8"));
  }

  /** KaTeX's style sheet and its licence, with only the kind of font that every browser reads. */
  addMaths(): void {
    const sheet = createRequire(BUNDLES_URL).resolve("katex/dist/katex.min.css");
    const style = fs.readFileSync(sheet, "utf8").replace(/,url\([^)]*\.(?:woff|ttf)\) format\("\w+"\)/g, "");
    this.addText(`${OWN}/katex/katex.css`, style);
    this.addCopy(`${OWN}/katex/LICENSE`, path.join(sheet, "../../LICENSE"));
    for (const [font] of style.matchAll(/fonts\/[\w-]+\.woff2/g))
      this.addCopy(`${OWN}/katex/${font}`, path.join(sheet, "..", font));
  }
}
