import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { hashOf, hashOfAll } from "../../platform/hash.js";
import { BUNDLES_URL } from "../../platform/installation.js";
import { realPath } from "../../platform/paths.js";
import type { Product } from "../../write/products.js";
import { lazyContent, Spool, type Spooled } from "../../write/spool.js";
import { MERMAID_FILE, RECEIVER } from "./data.js";
import type { Html } from "./html.js";
import { OWN } from "./site.js";

/** The last line of a page, a script or a style sheet: the hash of all before it. */
const SEAL = /(?:<!--|\/\*) litmap (\w{32}) (?:-->|\*\/)\n$/;

const PIECE = 100_000;

export function isSealed(_file: string, bytes: Buffer): boolean {
  const plain = bytes.includes("\r\n") ? Buffer.from(bytes.toString().replaceAll("\r\n", "\n")) : bytes;
  const seal = SEAL.exec(plain.subarray(-60).toString("latin1"));
  return seal !== null && hashOf(plain.subarray(0, -seal[0].length)) === seal[1];
}

/** The files of a site. Names are paths from its folder. */
export class SiteFiles {
  readonly products: Product[] = [];
  readonly spool = new Spool();
  readonly #outDir: string;

  constructor(outDir: string) {
    this.#outDir = outDir;
  }

  /** Takes text as it is made, and holds little of it at a time. */
  async spooled(texts: AsyncIterable<Html> | Iterable<Html>, pause: () => unknown): Promise<Spooled[]> {
    const pieces: Spooled[] = [];
    let pending = "";
    for await (const { markup } of texts) {
      pending += markup;
      if (pending.length < PIECE) continue;
      pieces.push(this.spool.add(Buffer.from(pending)));
      pending = "";
      await pause();
    }
    return [...pieces, this.spool.add(Buffer.from(pending))];
  }

  addText(name: string, ...texts: readonly (string | readonly Spooled[])[]): void {
    const pieces = texts.flatMap((text) => (typeof text === "string" ? this.spool.add(Buffer.from(text)) : text));
    const [open, close] = name.endsWith(".html") ? ["<!--", "-->"] : ["/*", "*/"];
    const seal = Buffer.from(`${open} litmap ${hashOfAll(lazyContent(pieces))} ${close}\n`);
    this.products.push({
      file: path.join(this.#outDir, name),
      content: lazyContent([...pieces, this.spool.add(seal)]),
    });
  }

  addData(name: string, value: unknown): void {
    this.addText(name, `${RECEIVER}(${JSON.stringify(value)});\n`);
  }

  /** The same for a long array or object, whose items or members are turned into JSON one by one. */
  async addLongData<Item>(
    name: string,
    [open, close]: "[]" | "{}",
    items: Iterable<Item>,
    jsonOf: (item: Item) => string,
  ): Promise<void> {
    function* texts(): Generator<{ markup: string }> {
      let count = 0;
      for (const item of items) yield { markup: (count++ === 0 ? "" : ",") + jsonOf(item) };
    }
    this.addText(name, `${RECEIVER}(${open}`, await this.spooled(texts(), () => {}), `${close});\n`);
  }

  /** A site that is woven among its sources has their pictures already, and must never take them for its own. */
  addCopy(name: string, file: string): void {
    if (realPath(path.join(this.#outDir, name)) === realPath(file)) return;
    this.addBytes(name, fs.readFileSync(file));
  }

  addBytes(name: string, bytes: Uint8Array): void {
    this.products.push({ file: path.join(this.#outDir, name), content: lazyContent([this.spool.add(bytes)]) });
  }

  addDiagrams(): void {
    const script = createRequire(BUNDLES_URL).resolve("@mermaid-js/tiny/dist/mermaid.tiny.js");
    this.addText(`${OWN}/${MERMAID_FILE}`, fs.readFileSync(script, "utf8"), "\n");
    this.addCopy(`${OWN}/${path.posix.dirname(MERMAID_FILE)}/LICENSE`, path.join(script, "../../LICENSE"));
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
